package library_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/refsim"
)

// Where things stand in the list w: the shares of two masked values, and two plain words.
const (
	xShare, xMask, yShare, yMask = 0, 4, 8, 12
	firstPlain, secondPlain      = 16, 17
)

const tableWords = 16

func assembleMasked(code string) (*assembler.Result, error) {
	source := `_INCLUDE, "slxs/masked"; _ALIGN, 4; w: _RESERVE, 18; odd: _RESERVE, 12;
		_ALIGN, 16; table: _RESERVE, 16; _ALIGN, 16; masked: _RESERVE, 16; _main: ` + code + ";"
	return assembler.Assemble("masked.slxs", []byte(source), assembler.Options{})
}

// A maskedModel changes the lists as a call does, if each word has that many bits.
type maskedModel struct {
	operands string
	bits     int
	apply    func(w, table, masked []slxs.Word)
}

var maskedMacros = map[string]maskedModel{
	"_SEPARATE": {"", 17, func(_, _, _ []slxs.Word) {}},
	"_MASKED_LOAD": {", w, w(16), w(17)", 17, func(w, _, _ []slxs.Word) {
		w[xShare], w[xMask] = w[firstPlain], w[secondPlain]
	}},
	"_MASKED_STORE": {", w(16), w(17), w(_MASKED(1))", 17, func(w, _, _ []slxs.Word) {
		w[firstPlain], w[secondPlain] = w[yShare], w[yMask]
	}},
	"_MASKED_REFRESH": {", w, w(16)", 17, func(w, _, _ []slxs.Word) {
		w[xShare] ^= w[firstPlain]
		w[xMask] ^= w[firstPlain]
	}},
	"_REMASK": {", w(0), w(_MASK), w(16)", 17, func(w, _, _ []slxs.Word) {
		w[xShare] ^= w[xMask] ^ w[firstPlain]
	}},
	"_MASKED_XOR": {", w, w(_MASKED(1))", 17, func(w, _, _ []slxs.Word) {
		w[xShare] ^= w[yShare]
		w[xMask] ^= w[yMask]
	}},
	"_MASKED_AND16": {", w, w(_MASKED(1)), w(16)", 16, func(w, _, _ []slxs.Word) {
		y := w[yShare] ^ w[yMask]
		w[xShare] = w[xShare]&y ^ w[firstPlain]
		w[xMask] = w[xMask]&y ^ w[firstPlain]
	}},
	"_MASK_TABLE": {", masked, table, w(16), w(17)", 4, func(w, table, masked []slxs.Word) {
		for i := range slxs.Word(tableWords) {
			masked[i^w[firstPlain]] = table[i] ^ w[secondPlain]
		}
	}},
	"_MASKED_LOOKUP": {", w, masked, w(16), w(17)", 4, func(w, _, masked []slxs.Word) {
		x := w[xShare] ^ w[xMask]
		w[xShare] = masked[x^w[firstPlain]] ^ w[secondPlain] ^ w[xMask]
	}},
}

// check runs the call again and again, on the code and the scratch words that its last run left.
func (m maskedModel) check(t *testing.T, name string) (seen measured) {
	result, err := assembleMasked(name + m.operands)
	if err != nil || len(result.Warnings) > 0 {
		t.Fatal(err, result)
	}
	machine := refsim.New(result.Image)
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var got, want [][]slxs.Word
		for _, list := range []string{"w", "table", "masked"} {
			symbol, _ := result.Find(list)
			words := symbol.In(&machine.Mem)
			for i := range words {
				words[i] = slxs.Word(random.Uint32N(1 << m.bits))
			}
			got, want = append(got, words), append(want, slices.Clone(words))
		}
		m.apply(want[0], want[1], want[2])
		machine.PC, machine.Cycles = 0, 0
		if halted, _ := machine.Run(t.Context(), 1000); !halted || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("halted: %t\n got %x\nwant %x", halted, got, want)
		}
		seen.add(int(machine.Cycles) - 1) // without row 0
	}
	return seen
}

func TestMaskedMacros(t *testing.T) {
	for name, model := range maskedMacros {
		t.Run(name, func(t *testing.T) {
			seen := model.check(t, name)
			stated := fmt.Sprint(seen.most())
			if name == "_MASK_TABLE" {
				stated = fmt.Sprintf("3 n + %d", seen.most()-3*tableWords)
			}
			row := findInManual(t, "(?m)^\\| `"+name+"[,;].* \\| (.*) \\|$")
			if len(seen.cycles) != 1 || row[1] != stated || !strings.Contains(comments()[name], " "+stated+" cycle") {
				t.Errorf("it takes %v cycles, so the manual and its comment should say %s", seen.cycles, stated)
			}
		})
	}
}

func TestWhatWouldUnmaskIsRefused(t *testing.T) {
	for code, reason := range map[string]string{
		"_MASKED_XOR, w, w(9)":                      "must start a row",
		"_MASKED_REFRESH, w(12), w(17)":             "takes _MASKED(1) words",
		"_REMASK, w(1), w(16), w(17)":               "must start a row",
		"_REMASK, w(0), w(16), w(16)":               "overlap",
		"_MASKED_REFRESH, w, w(_MASK)":              "overlap",
		"_MASKED_LOAD, w, w(_MASK), w(0)":           "overlap",
		"_MASKED_STORE, w(_MASK), w(16), w":         "overlap",
		"_MASKED_STORE, 1, w(16), w":                "literal",
		"_MASKED_XOR, w, w(4)":                      "overlap",
		"_MASKED_AND16, w, w, w(16)":                "overlap",
		"_MASKED_AND16, w, w(8), w(12)":             "overlap",
		"_MASKED_AND16, w, w(8), 5":                 "random",
		"_MASK_TABLE, masked, table, w(16), w(16)":  "overlap",
		"_MASK_TABLE, table, table, w(16), w(17)":   "overlap",
		"_MASK_TABLE, masked, table(8), w(0), w(1)": "as long as",
		"_MASKED_LOOKUP, w, odd, w(16), w(17)":      "power of 2",
		"_MASKED_LOOKUP, w, odd(4), w(16), w(17)":   "aligned",
		"_MASKED_LOOKUP, w, masked, w(16), w(4)":    "overlap",
	} {
		if _, err := assembleMasked(code); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s should be refused with %q, and gives: %v", code, reason, err)
		}
	}
}
