package library_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
)

// Where the operands of a macro on lists lie in w.
const (
	verdictIndex = 0
	countIndex   = 1
	xIndex       = 2
	yIndex       = 12
	longestList  = 10
)

type listMacro struct {
	operands string // all but the count
	effect   func(verdict *slxs.Word, x, y []slxs.Word)
}

var listMacros = map[string]listMacro{
	"_COPY_LIST":  {"w(2), w(12)", func(_ *slxs.Word, x, y []slxs.Word) { copy(x, y) }},
	"_CLEAR_LIST": {"w(2)", func(_ *slxs.Word, x, _ []slxs.Word) { clear(x) }},
	"_XOR_LIST": {"w(2), w(12)", func(_ *slxs.Word, x, y []slxs.Word) {
		for i := range x {
			x[i] ^= y[i]
		}
	}},
	"_EQUAL_LISTS": {"w(0), w(2), w(12)", func(verdict *slxs.Word, x, y []slxs.Word) {
		*verdict = 0
		if slices.Equal(x, y) {
			*verdict = 1
		}
	}},
}

// try runs the call on lists of n words that are equal, differ in one word, or are random.
func (m listMacro) try(r *rig, n int) (seen measured) {
	for round := range 150 {
		words := r.noise()
		words[countIndex] = slxs.Word(n)
		if round%3 > 0 {
			copy(words[xIndex:xIndex+n], words[yIndex:])
		}
		if round%3 > 1 {
			words[xIndex+r.random.IntN(longestList)] ^= slxs.Word(word.draw(r.random))
		}
		want := slices.Clone(words)
		want[fellIndex] = 1
		m.effect(&want[verdictIndex], want[xIndex:xIndex+n], want[yIndex:yIndex+n])
		seen.add(r.check(words, want))
	}
	r.checkNothingElseChanged()
	return seen
}

// cycles measures the call, and gives the formula as the manual writes it.
func (m listMacro) cycles(t *testing.T, name string, count func(n int) string) string {
	var byLength []int
	for n := range longestList + 1 {
		r := newRig(t, fmt.Sprintf("_MOV, w(1), %d; %s, %s, %s", n, name, m.operands, count(n)))
		seen := m.try(r, n)
		if reach := reaches[r.reach(r.noise())]; len(seen.cycles) != 1 || reach != "nothing" {
			t.Errorf("%s takes %v cycles, and secrets reach %s", r.code, seen.cycles, reach)
		}
		byLength = append(byLength, seen.most()-1) // without the move that makes the count public
	}
	each := (byLength[longestList] - byLength[1]) / (longestList - 1)
	formula := fmt.Sprintf("%d n + %d", each, byLength[1]-each)
	return strings.TrimSuffix(strings.TrimPrefix(formula, "1 "), " + 0")
}

func TestListsAgainstGo(t *testing.T) {
	for name, m := range listMacros {
		t.Run(name, func(t *testing.T) {
			written := m.cycles(t, name, func(n int) string { return fmt.Sprint(n) })
			looped := m.cycles(t, name, func(int) string { return "w(1)" })
			row := findInManual(t, "(?m)^\\| `"+name+",.* \\| (.*) \\| (.*) \\| nothing \\|$")
			if row[1] != written || row[2] != looped {
				t.Errorf("the manual says %q and %q; measured %q and %q", row[1], row[2], written, looped)
			}
		})
	}
}

func TestANegativeCountIsNeverEqual(t *testing.T) {
	r := newRig(t, "_EQUAL_LISTS, w(0), w(2), w(2), w(1)")
	for _, count := range []slxs.Word{0x10000, 0x1fff0, 0x1ffff} {
		words := r.noise()
		words[countIndex] = count
		want := slices.Clone(words)
		want[verdictIndex], want[fellIndex] = 0, 1
		r.check(words, want)
	}
}

func TestAUsersNameHidesEachOfTheLibrarys(t *testing.T) {
	program := "x: 1\n_main:\n"
	for name := range comments() {
		program += fmt.Sprintf("_MACRO, %s, y; _SUB, y, %d; _END; %[1]s, x;\n", name, len(name))
	}
	var images [2][]slxs.Word
	for i, include := range []string{"", `_INCLUDE, "slxs/all";`} {
		result, err := assembler.Assemble("p.slxs", []byte(include+program), assembler.Options{})
		if err != nil {
			t.Fatal(err)
		}
		images[i] = result.Image
	}
	if !slices.Equal(images[0], images[1]) {
		t.Error("the include changes the image")
	}
}
