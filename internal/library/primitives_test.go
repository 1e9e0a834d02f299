package library_test

import (
	"bytes"
	"crypto/aes"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/refsim"
)

// primitives are the macros that this file tests.
var primitives = []string{"_AES_ENCRYPT", "_AES_DECRYPT", "_SHA256", "_SHA256_START", "_SHA256_ADD", "_SHA256_FINISH"}

// A caller runs some calls again and again on a list of bytes, b.
type caller struct {
	t       *testing.T
	machine *refsim.Machine
	b       []slxs.Word
}

func assembleCalls(code string) (*assembler.Result, error) {
	source := `_INCLUDE, "slxs/aes"; _INCLUDE, "slxs/sha256"; b: _RESERVE, 256; _main: ` + code
	return assembler.Assemble("calls.slxs", []byte(source), assembler.Options{})
}

func newCaller(t *testing.T, code string) *caller {
	t.Helper()
	result, err := assembleCalls(code)
	if err != nil {
		t.Fatal(err)
	}
	b, _ := result.Find("b")
	machine := refsim.New(result.Image)
	return &caller{t: t, machine: machine, b: b.In(&machine.Mem)}
}

// check runs on random bytes, of which the model changes those that the calls should. It returns the calls' cycles.
func (c *caller) check(runs int, model func(b []byte)) (seen measured) {
	c.t.Helper()
	random := rand.NewChaCha8([32]byte{2})
	for range runs {
		want := make([]byte, len(c.b))
		random.Read(want)
		for i, b := range want {
			c.b[i] = slxs.Word(b)
		}
		model(want)
		c.machine.PC, c.machine.Cycles = 0, 0
		halted, _ := c.machine.Run(c.t.Context(), 1<<20)
		if !halted || !slices.EqualFunc(c.b, want, func(w slxs.Word, b byte) bool { return w == slxs.Word(b) }) {
			c.t.Fatalf("halted: %t\n got %02x\nwant % x", halted, c.b, want)
		}
		seen.add(int(c.machine.Cycles) - 1) // without row 0
	}
	return seen
}

// checkFigures compares the numbers in the macro's cell of cycles.
func checkFigures(t *testing.T, name string, want ...int) {
	t.Helper()
	cell := findInManual(t, "(?m)^\\| `"+name+"[,;].* \\| (.*) \\| .* \\|$")[1]
	if !slices.Equal(numbersIn(strings.ReplaceAll(cell, ",", "")), want) {
		t.Errorf("the manual says %q of %s; measured %v", cell, name, want)
	}
}

func TestAESAgainstGo(t *testing.T) {
	for _, name := range []string{"_AES_ENCRYPT", "_AES_DECRYPT"} {
		for _, result := range []int{0, 16, 24, 32} { // over the key, over the block, and apart
			c := newCaller(t, fmt.Sprintf("%s, b(%d), b(0), b(16);", name, result))
			seen := c.check(100, func(b []byte) {
				cipher, _ := aes.NewCipher(b[:16])
				crypt := cipher.Encrypt
				if name == "_AES_DECRYPT" {
					crypt = cipher.Decrypt
				}
				crypt(b[result:], bytes.Clone(b[16:32]))
			})
			checkFigures(t, name, seen.cycles...)
		}
	}
}

func hashOf(length int) func(b []byte) {
	return func(b []byte) {
		sum := sha256.Sum256(b[:length])
		copy(b, sum[:])
	}
}

func TestSHA256Cycles(t *testing.T) {
	empty := newCaller(t, "_SHA256, b, b, 0;").check(2, hashOf(0))
	block := newCaller(t, "_SHA256, b, b, 64;").check(2, hashOf(64))
	checkFigures(t, "_SHA256", empty.most(), block.most()-empty.most(), sha256.BlockSize)
}

func TestSHA256InPieces(t *testing.T) {
	const abandoned = "_SHA256_START; _SHA256_ADD, b(7), 70; "
	for _, pieces := range [][]int{{}, {0, 1, 0}, {63, 1, 64}, {50, 6}, {1, 130, 60}} {
		code, length := abandoned+"_SHA256_START;", 0
		for _, piece := range pieces {
			code += fmt.Sprintf("_SHA256_ADD, b(%d), %d;", length, piece)
			length += piece
		}
		newCaller(t, code+"_SHA256_FINISH, b;").check(2, hashOf(length))
	}
}

func TestPrimitivesRefuseShortLists(t *testing.T) {
	for code, reason := range map[string]string{
		"_AES_ENCRYPT, b(241), b, b;": "16 bytes each",
		"_AES_ENCRYPT, b, b(241), b;": "16 bytes each",
		"_AES_DECRYPT, b, b, b(241);": "16 bytes each",
		"_SHA256, b(225), b, 1;":      "has 32 bytes",
		"_SHA256, b, b, 257;":         "too short",
		"_SHA256_ADD, b, -1;":         "cannot be negative",
	} {
		if _, err := assembleCalls(code); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s should be refused with %q, and gives: %v", code, reason, err)
		}
	}
}

func TestPrimitivesTakeTheStatedMemory(t *testing.T) {
	for call, file := range map[string]string{
		"_AES_ENCRYPT, b, b, b;": "aes",
		"_AES_DECRYPT, b, b, b;": "aes",
		"_SHA256, b, b, 1;":      "sha256",
	} {
		once, err := assembleCalls(call)
		twice, errTwice := assembleCalls(call + call)
		if err != nil || errTwice != nil {
			t.Fatal(err, errTwice)
		}
		stated := findInManual(t, `(?s)## slxs/`+file+`.*?up to ([\d,]+) words`)[1]
		if more := len(twice.Image) - len(once.Image); more > numbersIn(strings.ReplaceAll(stated, ",", ""))[0] {
			t.Errorf("a second %s takes %d words, and the manual says up to %s", call, more, stated)
		}
	}
}
