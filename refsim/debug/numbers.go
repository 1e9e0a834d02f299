package debug

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/text"
	"slxs/internal/value"
)

// A wideForm reads several words as one unsigned number.
type wideForm struct {
	bits      int // in each word
	words     int // in each number, or 0 for all
	highFirst bool
}

var wideForms = map[string]wideForm{
	"u32":  {bits: 16, words: 2},
	"u64":  {bits: 16, words: 4},
	"le16": {bits: 16},
	"be16": {bits: 16, highFirst: true},
	"le8":  {bits: 8},
	"be8":  {bits: 8, highFirst: true},
}

// withSize turns gdb's sizes, as in x/wx and x/gx, into forms. Its other letters choose a base, and both are shown.
func withSize(argument, format string) string {
	var form string
	switch {
	case strings.Contains(format, "w"):
		form = "=u32"
	case strings.Contains(format, "g"):
		form = "=u64"
	}
	requests := splitList(argument)
	for i, request := range requests {
		if !strings.Contains(request, "=") {
			requests[i] += form
		}
	}
	return strings.Join(requests, " ")
}

func (s *Session) showWide(ctx context.Context, symbol slxs.Symbol, form wideForm) (lines []string, err error) {
	words, err := s.wordsOf(ctx, symbol)
	if err != nil {
		return nil, err
	}
	if form.words == 0 {
		form.words = max(1, len(words))
	}
	if len(words)%form.words != 0 {
		return nil, fmt.Errorf("%s has %s, and each number of %d bits takes %d",
			symbol.Name, text.Count(len(words), "word"), form.words*form.bits, form.words)
	}
	if i := slices.IndexFunc(words, func(word slxs.Word) bool { return word>>form.bits != 0 }); i >= 0 {
		return nil, fmt.Errorf("%s is %s, which does not fit in %d bits",
			value.WordName(symbol, i), words[i].Describe(), form.bits)
	}
	for first := 0; first < len(words); first += form.words {
		name := symbol.Name
		if form.words < len(words) {
			name = value.WordName(symbol, first)
		}
		number := form.join(words[first:][:form.words])
		lines = append(lines, fmt.Sprintf("%s = 0x%0*x (%d)", name, form.words*form.bits/4, number, number))
	}
	return lines, nil
}

func (f wideForm) join(words []slxs.Word) *big.Int {
	if !f.highFirst {
		words = slices.Clone(words)
		slices.Reverse(words)
	}
	number := new(big.Int)
	for _, word := range words {
		number.Lsh(number, uint(f.bits))
		number.Or(number, big.NewInt(int64(word)))
	}
	return number
}

var elementForm = regexp.MustCompile(`^(.+)[(\[](\d+)[)\]]$`)

// findConstant looks up a constant, or an element of a constant table.
func (s *Session) findConstant(name string) (slxs.Constant, bool) {
	element := elementForm.FindStringSubmatch(name)
	for _, c := range s.program.ConstantValues {
		if c.Name == name && len(c.Values) > 0 {
			return c, true
		}
		if element == nil || c.Name != element[1] || !c.Table {
			continue
		}
		if i, err := strconv.Atoi(element[2]); err == nil && i < len(c.Values) {
			return slxs.Constant{Name: name, Values: c.Values[i : i+1]}, true
		}
	}
	return slxs.Constant{}, false
}

// notInMemory explains a name that stands for a constant where words are wanted, or else returns nil.
func (s *Session) notInMemory(name string) error {
	base, _, _ := strings.Cut(strings.ReplaceAll(name, "[", "("), "(")
	for _, c := range s.program.ConstantValues {
		switch {
		case c.Name != base:
		case len(c.Values) == 0:
			return fmt.Errorf("%s is a constant whose value is not kept: it has parameters, or is a long table", base)
		case c.Table:
			elements := text.Count(len(c.Values), "element")
			return fmt.Errorf("%s is a constant table of %s, and is not in memory", base, elements)
		default:
			return fmt.Errorf("%s is a constant, and is not in memory", base)
		}
	}
	return nil
}

func showConstant(c slxs.Constant) (lines []string) {
	for i, digits := range c.Values {
		name := c.Name
		if c.Table {
			name = fmt.Sprintf("%s(%d)", name, i)
		}
		shown := strconv.Quote(digits) // only edited symbols hold anything but a number
		if number, ok := new(big.Int).SetString(digits, 10); ok {
			shown = fmt.Sprintf("%#x (%d)", number, number)
		}
		lines = append(lines, name+" = "+shown+", a constant")
	}
	return lines
}
