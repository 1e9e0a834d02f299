package library_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/refsim"
)

const (
	asconTagBytes = 16
	asconRoom     = 80   // of each list
	asconFiller   = 0xa5 // what a list holds behind its bytes
	asconEncrypts = "_ASCON_ENCRYPT, out, key, nonce, ad, adLength, in, length"
	asconDecrypts = "_ASCON_DECRYPT, valid, out, key, nonce, ad, adLength, in, length"
)

// asconMacros are those that this file tests.
var asconMacros = []string{"_ASCON_PERMUTE", "_ASCON_HASH", "_ASCON_ENCRYPT", "_ASCON_DECRYPT"}

// Lengths around the ends of blocks.
var asconLengths = []int{0, 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 50}

func assembleAscon(code string) (*assembler.Result, error) {
	const declarations = `_INCLUDE, "slxs/ascon";
		key: _RESERVE, 16;  nonce: _RESERVE, 16;  ad: _RESERVE, 80;  in: _RESERVE, 80;  out: _RESERVE, 80;
		adLength: 0  length: 0  valid: 0
		_main: `
	return assembler.Assemble("rig.slxs", []byte(declarations+code+";"), assembler.Options{})
}

// An asconRig runs one call again and again, on the memory that its last run left.
type asconRig struct {
	t       *testing.T
	program *slxs.Program
	machine *refsim.Machine
	random  *rand.ChaCha8
}

func newAsconRig(t *testing.T, code string) *asconRig {
	t.Helper()
	result, err := assembleAscon(code)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Warnings) > 0 {
		t.Errorf("%s: %q", code, result.Warnings)
	}
	return &asconRig{t, &result.Program, refsim.New(result.Image), rand.NewChaCha8([32]byte{232})}
}

func (r *asconRig) words(name string) []slxs.Word {
	symbol, _ := r.program.Find(name)
	return symbol.In(&r.machine.Mem)
}

func (r *asconRig) noise(length int) []byte {
	data := make([]byte, length)
	r.random.Read(data)
	return data
}

func filledOut(data []byte, room int) (words []slxs.Word) {
	for _, b := range slices.Concat(data, bytes.Repeat([]byte{asconFiller}, room-len(data))) {
		words = append(words, slxs.Word(b))
	}
	return words
}

func (r *asconRig) set(name string, data []byte) {
	copy(r.words(name), filledOut(data, len(r.words(name))))
}

// want also fails if a word behind the data was written.
func (r *asconRig) want(name string, data []byte) {
	r.t.Helper()
	if got := r.words(name); !slices.Equal(got, filledOut(data, len(got))) {
		r.t.Fatalf("%s is %x, want %x and then %x", name, got, data, asconFiller)
	}
}

// run gives the call its input, and returns its cycles.
func (r *asconRig) run(in []byte, length int) int {
	r.t.Helper()
	r.set("in", in)
	r.set("out", nil)
	r.words("length")[0] = slxs.Word(length)
	r.machine.PC, r.machine.Cycles = 0, 0
	if halted, _ := r.machine.Run(r.t.Context(), 1<<20); !halted {
		r.t.Fatal("did not halt")
	}
	return int(r.machine.Cycles) - 1 // without row 0
}

// seal sets a random key, nonce and associated data, and returns a random plaintext with the model's ciphertext.
func (r *asconRig) seal(adLength, ptLength int) (pt, ct []byte) {
	key, nonce, ad := r.noise(16), r.noise(16), r.noise(adLength)
	r.set("key", key)
	r.set("nonce", nonce)
	r.set("ad", ad)
	r.words("adLength")[0] = slxs.Word(adLength)
	pt = r.noise(ptLength)
	return pt, asconEncrypt(key, nonce, ad, pt)
}

func (r *asconRig) wantValid(want slxs.Word) {
	r.t.Helper()
	if got := r.words("valid")[0]; got != want {
		r.t.Fatalf("valid is %d, want %d", got, want)
	}
}

func TestAsconPermutation(t *testing.T) {
	r := newAsconRig(t, "_ASCON_PERMUTE, in, length")
	for rounds := 1; rounds <= 16; rounds++ {
		for _, start := range [][]byte{r.noise(40), r.noise(40), make([]byte, 40), bytes.Repeat([]byte{0xff}, 40)} {
			state := asconState(start)
			state.permute(rounds)
			r.run(start, rounds)
			r.want("in", state[:])
		}
	}
}

func TestAsconHash(t *testing.T) {
	r := newAsconRig(t, "_ASCON_HASH, out, in, length")
	for length := range asconRoom + 1 {
		message := r.noise(length)
		r.run(message, length)
		r.want("out", asconHash(message))
		r.want("in", message)
	}
}

func TestAsconEncryptsAndDecrypts(t *testing.T) {
	encrypter, decrypter := newAsconRig(t, asconEncrypts), newAsconRig(t, asconDecrypts)
	for _, adLength := range asconLengths {
		for _, ptLength := range asconLengths {
			pt, ct := encrypter.seal(adLength, ptLength)
			encrypter.run(pt, len(pt))
			encrypter.want("out", ct)
			encrypter.want("in", pt)

			pt, ct = decrypter.seal(adLength, ptLength)
			decrypter.run(ct, len(ct))
			decrypter.wantValid(1)
			decrypter.want("out", pt)
			decrypter.want("in", ct)
		}
	}
}

func TestAsconWorksInPlace(t *testing.T) {
	r := newAsconRig(t, `_ASCON_ENCRYPT, in, key, nonce, ad, 3, in, 20;
		_ASCON_HASH, out, in, 36;
		_ASCON_HASH, out, out, 32;
		_ASCON_DECRYPT, valid, in, key, nonce, ad, 3, in, 36`)
	pt, ct := r.seal(3, 20)
	r.run(pt, 0)
	r.wantValid(1)
	r.want("out", asconHash(asconHash(ct)))
	r.want("in", slices.Concat(pt, ct[len(pt):]))
}

func TestAsconRefusesEveryChangedBitInTheSameTime(t *testing.T) {
	r := newAsconRig(t, asconDecrypts)
	pt, ct := r.seal(5, 18)
	cycles := r.run(ct, len(ct))
	for bit := range 8 * len(ct) {
		forged := slices.Clone(ct)
		forged[bit/8] ^= 1 << (bit % 8)
		if got := r.run(forged, len(forged)); got != cycles {
			t.Fatalf("a change of bit %d takes %d cycles, and none takes %d", bit, got, cycles)
		}
		r.wantValid(0)
		r.want("out", make([]byte, len(pt)))
	}
}

func TestAsconRefusesLessThanATag(t *testing.T) {
	r := newAsconRig(t, asconDecrypts)
	for length := range asconTagBytes {
		_, ct := r.seal(0, 0)
		r.run(ct, len(ct))
		r.wantValid(1)
		r.run(ct, length)
		r.wantValid(0)
		r.want("out", nil)
	}
}

// If the rest of memory is the same whatever was refused, then it holds no plaintext, key or right tag.
func TestAsconLeavesNothingAfterABadTag(t *testing.T) {
	r := newAsconRig(t, asconDecrypts)
	refuse := func() slxs.Memory {
		_, ct := r.seal(5, 21)
		ct[len(ct)-1] ^= 1 + r.noise(1)[0]%255
		r.run(ct, len(ct))
		for _, input := range []string{"key", "nonce", "ad", "in"} {
			clear(r.words(input))
		}
		return r.machine.Mem
	}
	first := refuse()
	for range 8 {
		for addr, word := range refuse() {
			if word != first[addr] {
				t.Fatalf("%s depends on what was refused", r.program.NameOf(slxs.Addr(addr)))
			}
		}
	}
}

// The manual gives the cycles for no input, and what each round or block adds.
func TestAsconCyclesAreAsStated(t *testing.T) {
	const mostForAHashBlock = 8000
	cycles := func(code string, length int) int { return newAsconRig(t, code).run(nil, length) }
	for _, test := range []struct {
		code        string
		least, step int // of the length
	}{
		{"_ASCON_PERMUTE, in, length", 1, 1},
		{"_ASCON_HASH, out, in, length", 0, 8},
		{asconEncrypts, 0, 16},
		{asconDecrypts, asconTagBytes, 16},
	} {
		name, _, _ := strings.Cut(test.code, ",")
		least := cycles(test.code, test.least)
		added := cycles(test.code, test.least+test.step) - least
		row := findInManual(t, "(?m)^\\| `"+name+`,.* \| ([\d,]+), and ([\d,]+) for each `)
		stated := numbersIn(strings.ReplaceAll(row[1]+" "+row[2], ",", ""))
		if !slices.Equal(stated, []int{least, added}) {
			t.Errorf("%s: the manual says %v; measured %d and %d", name, stated, least, added)
		}
		if name == "_ASCON_HASH" && added > mostForAHashBlock {
			t.Errorf("a block of the hash takes %d cycles, and may take %d", added, mostForAHashBlock)
		}
	}
}

func TestAsconTakesMemoryOnlyForCalls(t *testing.T) {
	const mostPerCall = 7000 // words, as the manual says
	for _, call := range []string{"_ASCON_PERMUTE, in, 8", "_ASCON_HASH, out, in, 8", asconEncrypts, asconDecrypts} {
		once, twice := newAsconRig(t, call), newAsconRig(t, call+";"+call)
		if more := len(twice.program.Image) - len(once.program.Image); more > mostPerCall {
			t.Errorf("a second %s takes %d words", call, more)
		}
	}

	const program = "x: 5  _main: _MUL, x, 3;"
	with, errWith := assembler.Assemble("a.slxs", []byte(`_INCLUDE, "slxs/ascon";`+program), assembler.Options{})
	without, err := assembler.Assemble("a.slxs", []byte(program), assembler.Options{})
	if errWith != nil || err != nil {
		t.Fatal(errWith, err)
	}
	if !slices.Equal(with.Image, without.Image) {
		t.Error("the include alone changes the image")
	}
}

func TestAsconRefusesWrongOperands(t *testing.T) {
	for code, want := range map[string]string{
		"_ASCON_PERMUTE, in, 0":                                     "from 1 to 16 rounds",
		"_ASCON_PERMUTE, in, 17":                                    "from 1 to 16 rounds",
		"_ASCON_PERMUTE, in(41), 12":                                "has 40 bytes",
		"_ASCON_HASH, key, in, 1":                                   "has 32 bytes",
		"_ASCON_HASH, out, in, 81":                                  "too short",
		"_ASCON_HASH, out, in, -1":                                  "negative",
		"_ASCON_ENCRYPT, out, key(1), nonce, ad, 0, in, 0":          "16 bytes each",
		"_ASCON_ENCRYPT, out, key, nonce(1), ad, 0, in, 0":          "16 bytes each",
		"_ASCON_ENCRYPT, out, key, nonce, ad, 81, in, 0":            "too short",
		"_ASCON_ENCRYPT, out, key, nonce, ad, 0, in, 65":            "too short",
		"_ASCON_DECRYPT, valid, out(70), key, nonce, ad, 0, in, 27": "too short",
		"_ASCON_DECRYPT, 1, out, key, nonce, ad, 0, in, 16":         "literal",
	} {
		if _, err := assembleAscon(code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", code, err, want)
		}
	}
}
