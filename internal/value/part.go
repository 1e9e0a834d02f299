package value

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"slxs"
)

var (
	// Square brackets are for those who think in C, and need no quotes in most shells.
	brackets  = strings.NewReplacer("[", "(", "]", ")")
	partName  = regexp.MustCompile(`^([^(]+)\((\d{1,9})\.\.(\d{0,9})\)$`)
	likeAPart = regexp.MustCompile(`^([^(]+)\(.*(\.\.|:|\d-)`)
)

// Find looks up a variable, a list, an element "t(2)", or a part: "t(2..5)" has both ends,
// and "t(2..)" runs to the end of the list. A part is returned as a list of its own.
func Find(symbols slxs.Symbols, name string) (slxs.Symbol, error) {
	name = brackets.Replace(name)
	if match := partName.FindStringSubmatch(name); match != nil {
		return findPart(symbols, name, match[1], match[2], match[3])
	}
	if match := likeAPart.FindStringSubmatch(name); match != nil {
		const message = "there is no %s; write a part as %s(FIRST..LAST), or %[2]s(FIRST..)"
		return slxs.Symbol{}, fmt.Errorf(message, name, match[1])
	}
	return symbols.Variable(name)
}

func findPart(symbols slxs.Symbols, name, base, from, to string) (slxs.Symbol, error) {
	whole, _ := symbols.Find(base)
	switch {
	case whole.Kind == slxs.Variable:
		return slxs.Symbol{}, fmt.Errorf("%s is one word, so it has no parts", base)
	case whole.Kind == slxs.Label && to == "":
		return slxs.Symbol{}, fmt.Errorf("%s is a label, so %s needs its last index", base, name)
	case whole.Kind == "":
		return symbols.Variable(base)
	case to == "":
		to = strconv.Itoa(whole.Len - 1)
	}
	first, err := symbols.Variable(base + "(" + from + ")")
	if err != nil {
		return slxs.Symbol{}, err
	}
	last, err := symbols.Variable(base + "(" + to + ")")
	if err != nil {
		return slxs.Symbol{}, err
	}
	switch {
	case last.Addr < whole.Addr:
		return slxs.Symbol{}, fmt.Errorf("%s runs past the end of memory", name)
	case last.Addr < first.Addr || first.Addr < whole.Addr:
		return slxs.Symbol{}, fmt.Errorf("%s ends before it starts", name)
	}
	// A list's address is that of the word before its elements.
	return slxs.Symbol{Name: name, Kind: slxs.List, Addr: first.Addr - 1, Len: int(last.Addr-first.Addr) + 1}, nil
}

// WordName names word i of what Find returned, by its index in the whole list.
func WordName(symbol slxs.Symbol, i int) string {
	if symbol.Kind != slxs.List {
		return symbol.Name
	}
	match := partName.FindStringSubmatch(symbol.Name)
	if match == nil {
		return fmt.Sprintf("%s(%d)", symbol.Name, i)
	}
	first, _ := strconv.Atoi(match[2])
	return fmt.Sprintf("%s(%d)", match[1], first+i)
}

// isOpen reports whether symbol is a part with no last index.
func isOpen(symbol slxs.Symbol) bool { return strings.HasSuffix(symbol.Name, "..)") }

// Overlap reports whether two symbols share a word.
func Overlap(one, other slxs.Symbol) bool {
	first, count := one.Words()
	otherFirst, otherCount := other.Words()
	return int(first) < int(otherFirst)+otherCount && int(otherFirst) < int(first)+count
}
