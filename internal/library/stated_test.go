package library_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"slxs/internal/library"
)

// measured is what runs of a macro showed.
type measured struct {
	cycles []int // each count that occurred, in rising order
	reach  int
}

func (m *measured) add(cycles int) {
	if at, known := slices.BinarySearch(m.cycles, cycles); !known {
		m.cycles = slices.Insert(m.cycles, at, cycles)
	}
}

func (m *measured) merge(other measured) {
	for _, cycles := range other.cycles {
		m.add(cycles)
	}
	m.reach = max(m.reach, other.reach)
}

func (m *measured) most() int { return slices.Max(m.cycles) }

func numbersIn(text string) (numbers []int) {
	for _, digits := range regexp.MustCompile(`\d+`).FindAllString(text, -1) {
		n, _ := strconv.Atoi(digits)
		numbers = append(numbers, n)
	}
	return numbers
}

func findInManual(t *testing.T, pattern string) []string {
	t.Helper()
	manual, err := os.ReadFile("../../docs/guide/library.md")
	if err != nil {
		t.Fatal(err)
	}
	match := regexp.MustCompile(pattern).FindStringSubmatch(string(manual))
	if match == nil {
		t.Fatalf("docs/guide/library.md has nothing like %s", pattern)
	}
	return match
}

// checkManual compares the last two cells of the macro's row. Cycles are a range "2 to 5", or each count that occurs.
func checkManual(t *testing.T, name string, seen measured) {
	t.Helper()
	row := findInManual(t, "(?m)^\\| `"+name+"[,;].* \\| (.*) \\| (.*) \\|$")
	stated := slices.Sorted(slices.Values(numbersIn(row[1])))
	want := seen.cycles
	if strings.Contains(row[1], " to ") {
		want = []int{seen.cycles[0], seen.most()}
	}
	if !slices.Equal(stated, want) || row[2] != reaches[seen.reach] {
		t.Errorf("the manual says %q and %q; measured %v and %q", row[1], row[2], want, reaches[seen.reach])
	}
}

func checkManualByCount(t *testing.T, name string, byCount []int) {
	t.Helper()
	row := findInManual(t, "(?m)^"+name+" +([ \\d]+)$")
	if !slices.Equal(numbersIn(row[1]), byCount) {
		t.Errorf("the manual's cycles by count should be: %s %v", name, byCount)
	}
}

var commentedMacro = regexp.MustCompile(`(?m)^((?://.*\n)*)_MACRO, (_[A-Z]\w*)`)

// comments returns the comment above each public macro.
func comments() map[string]string {
	all := map[string]string{}
	for _, file := range library.All() {
		for _, match := range commentedMacro.FindAllStringSubmatch(string(file.Source), -1) {
			all[match[2]] = match[1]
		}
	}
	return all
}

func checkComment(t *testing.T, name string, seen measured) {
	t.Helper()
	pattern := fmt.Sprintf(`\b%d cycles?, constant`, seen.most())
	if reaches[seen.reach] == "a branch" {
		pattern = fmt.Sprintf(`\b%d cycles?; it branches`, seen.most())
	}
	if !regexp.MustCompile(pattern).MatchString(comments()[name]) {
		t.Errorf("the comment of %s should match %s", name, pattern)
	}
}

func TestEveryMacroIsTested(t *testing.T) {
	for name := range comments() {
		_, modelled := macros[name]
		_, listed := steps[name]
		_, onLists := listMacros[name]
		_, onShares := maskedMacros[name]
		isPrimitive := slices.Contains(asconMacros, name) || slices.Contains(primitives, name)
		if !modelled && !listed && !onLists && !onShares && !isPrimitive {
			t.Errorf("%s has no model", name)
		}
	}
}
