package slxs

import (
	"fmt"
	"sort"
	"strconv"
	"strings"

	"slxs/internal/diag/suggest"
)

// Symbols ties addresses to source. The zero value knows nothing, and names addresses by number.
type Symbols struct {
	Names []Symbol `json:"names"` // in order of address
	Spans []Span   `json:"spans"` // in order of address
	// Copies are in order of address. The From of one may be a copy too.
	// They are nil if there is no record of them, and empty if there are none.
	Copies []Copy `json:"copies,omitzero"`
	// Derived is nil if there is no record of what came from constants, and empty if nothing did.
	Derived []Derivation `json:"derived,omitzero"`
	// ConstantValues are in order of name.
	ConstantValues []Constant `json:"constants,omitempty"`
	// Subroutines are in order of address.
	Subroutines []Subroutine `json:"subroutines,omitempty"`
	// MarkSites are the places of _DECLASSIFY, in order of address.
	MarkSites []MarkSite `json:"declassify,omitempty"`
	// MacroCalls are in order of address, each before those inside it. Package ihex stores them in a form of its own.
	MacroCalls []MacroCall `json:"-"`
}

// A Constant is a name for a number or a table of numbers, which takes no memory.
type Constant struct {
	Name string `json:"name"`
	// Values are in decimal, and of any width. There are none if it has parameters, or is too long to keep.
	Values []string `json:"values,omitempty"`
	Table  bool     `json:"table,omitempty"`
}

// A Kind says what a name or a span of words is.
type Kind string

// Names are labels, variables or lists. Spans are instructions, variables, lists or literals.
const (
	Label       Kind = "label"
	Variable    Kind = "variable"
	List        Kind = "list"
	Literal     Kind = "literal"
	Instruction Kind = "instruction"
)

// A Symbol is a name from the source.
type Symbol struct {
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
	Addr Addr   `json:"addr"`          // for a list, that of its pointer word
	Len  int    `json:"len,omitempty"` // the elements of a list
	// LengthAt makes a list a buffer: it is the address of the variable that counts the elements in use. It is 0 for
	// anything else.
	LengthAt Addr `json:"length_at,omitempty"`
}

// Words returns where the symbol's values are: a list's elements, or one word.
func (s Symbol) Words() (first Addr, count int) {
	if s.Kind == List {
		return s.Addr + 1, s.Len
	}
	return s.Addr, 1
}

// In returns the symbol's values in memory.
func (s Symbol) In(memory *Memory) []Word {
	first, count := s.Words()
	return memory[first:][:count]
}

// A Line is a line of source.
type Line struct {
	File   string `json:"file"`
	Number int    `json:"line"`
	Text   string `json:"text"`
}

// String returns file:line, or "" for the zero Line.
func (l Line) String() string {
	if l.Number == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", l.File, l.Number)
}

// A Span is a run of words that one piece of source made.
type Span struct {
	Addr  Addr `json:"addr"`
	Words int  `json:"words"`
	Kind  Kind `json:"kind"`
	// Line is where the words are written: inside a user's macro, but at the call of a built-in one.
	Line Line `json:"source,omitzero"`
	// Call is the outermost call of a user's macro that led to Line, if any.
	Call Line `json:"call,omitzero"`
	// Continues marks each instruction of a macro call after its first.
	Continues bool `json:"continues,omitempty"`
}

// Find returns the symbol of that name. "t(2)" gives an element of a list, or a
// word after a label, as a variable.
func (s Symbols) Find(name string) (Symbol, bool) {
	base, rest, indexed := strings.Cut(name, "(")
	for _, symbol := range s.Names {
		if symbol.Name != base {
			continue
		}
		if !indexed {
			return symbol, true
		}
		digits, closed := strings.CutSuffix(rest, ")")
		index, err := strconv.ParseUint(digits, 10, 16)
		first, count := symbol.Words()
		if closed && err == nil && (symbol.Kind == Label || symbol.Kind == List && int(index) < count) {
			return Symbol{Name: name, Kind: Variable, Addr: first + Addr(index)}, true
		}
	}
	return Symbol{}, false
}

// Variable is Find for a variable or list, with an error that helps whoever typed the name.
func (s Symbols) Variable(name string) (Symbol, error) {
	symbol, found := s.Find(name)
	base, _, _ := strings.Cut(name, "(")
	switch whole, known := s.Find(base); {
	case found && symbol.Kind != Label:
		return symbol, nil
	case found:
		return Symbol{}, fmt.Errorf("%s is a label; its instruction's words are %[1]s(0) to %[1]s(3)", name)
	case known && whole.Kind == List:
		return Symbol{}, fmt.Errorf("there is no %s; the elements are %s(0) to %[2]s(%d)", name, base, whole.Len-1)
	case len(s.Names) == 0:
		return Symbol{}, fmt.Errorf("there is no %s, as the program has no symbols; give its source", name)
	}
	var names []string
	for _, symbol := range s.Names {
		names = append(names, symbol.Name)
	}
	if near := suggest.Symbol(base, names); near != "" {
		return Symbol{}, fmt.Errorf("there is no %s; did you mean %s?", name, near)
	}
	return Symbol{}, fmt.Errorf("there is no variable or list called %s", name)
}

// SpanAt returns the span that holds addr, or the zero Span.
func (s Symbols) SpanAt(addr Addr) Span {
	i := sort.Search(len(s.Spans), func(i int) bool { return s.Spans[i].Addr > addr }) - 1
	if i < 0 || int(addr-s.Spans[i].Addr) >= s.Spans[i].Words {
		return Span{}
	}
	return s.Spans[i]
}

// Nearest returns the last symbol at or before addr, if addr lies in what the source made.
func (s Symbols) Nearest(addr Addr) (Symbol, bool) {
	i := sort.Search(len(s.Names), func(i int) bool { return s.Names[i].Addr > addr }) - 1
	if i < 0 {
		return Symbol{}, false
	}
	symbol := s.Names[i]
	if symbol.Kind == Label {
		return symbol, s.SpanAt(addr).Kind == Instruction
	}
	return symbol, int(addr-symbol.Addr) <= symbol.Len
}

// NameOf returns addr as source would write it: "x", "t(3)", "loop", "loop(5)", or else "0x01f4".
func (s Symbols) NameOf(addr Addr) string {
	symbol, ok := s.Nearest(addr)
	if !ok {
		return fmt.Sprintf("0x%04x", addr)
	}
	if addr == symbol.Addr {
		return symbol.Name
	}
	first, _ := symbol.Words()
	return fmt.Sprintf("%s(%d)", symbol.Name, addr-first)
}

// WordName is NameOf for a word that is read or written: the first of an instruction is "loop(0)".
func (s Symbols) WordName(addr Addr) string {
	if symbol, ok := s.Nearest(addr); ok && symbol.Kind == Label && symbol.Addr == addr {
		return symbol.Name + "(0)"
	}
	return s.NameOf(addr)
}

// Place describes an instruction's address, as in "PC 0x0024, loop(4), sum.slxs:12".
func (s Symbols) Place(pc Addr) string {
	place := fmt.Sprintf("PC 0x%04x", pc)
	if _, named := s.Nearest(pc); named {
		place += ", " + s.NameOf(pc)
	}
	if line := s.SpanAt(pc).Line; line.Number > 0 {
		place += ", " + line.String()
	}
	return place
}
