package slxs

import (
	"cmp"
	"slices"
	"sort"
)

// The source map is what Symbols records beyond names and spans: copies, subroutines, macro calls and marks.

// A Copy is a word whose first value the assembler took from another word, as in "e: key".
type Copy struct {
	Addr Addr `json:"addr"`
	From Addr `json:"from"`
}

// CopiedFrom returns the words that got their value from a source, directly or through other copies, in order
// of address. The From of each is the nearest source. A word that is a source itself is left out.
func (s Symbols) CopiedFrom(isSource func(Addr) bool) []Copy {
	var found []Copy
	copiesOf := map[Addr][]Addr{}
	for _, c := range s.Copies {
		switch {
		case isSource(c.Addr):
		case isSource(c.From):
			found = append(found, c)
		default:
			copiesOf[c.From] = append(copiesOf[c.From], c.Addr)
		}
	}
	for i := 0; i < len(found); i++ {
		for _, addr := range copiesOf[found[i].Addr] {
			found = append(found, Copy{Addr: addr, From: found[i].From})
		}
		delete(copiesOf, found[i].Addr) // so that even a damaged list comes to an end
	}
	slices.SortFunc(found, func(a, b Copy) int { return cmp.Compare(a.Addr, b.Addr) })
	return found
}

// A Derivation is what the assembler computed from one constant, directly or through others.
type Derivation struct {
	// Constant is its name. It is "" for what came from too many constants to list, and so may come from any.
	Constant string `json:"constant"`
	// Words are variables, elements, literals, and operands whose index it gave.
	Words []Addr `json:"words,omitempty"`
	// Choices are the lines where it decides an _IF or the count of a _REPEAT.
	Choices []Line `json:"choices,omitempty"`
}

// A Subroutine is the code of one _SUBROUTINE. It is entered at Addr, and its last instruction is its only return.
type Subroutine struct {
	Name  string `json:"name"`
	Addr  Addr   `json:"addr"`
	Words int    `json:"words"`
	// Calls are the addresses of the instructions that call it, in order. Each is returned to at the next row.
	Calls []Addr `json:"calls,omitempty"`
}

// SubroutineAt returns the subroutine whose code holds addr.
func (s Symbols) SubroutineAt(addr Addr) (Subroutine, bool) {
	i := sort.Search(len(s.Subroutines), func(i int) bool { return s.Subroutines[i].Addr > addr }) - 1
	if i < 0 || int(addr-s.Subroutines[i].Addr) >= s.Subroutines[i].Words {
		return Subroutine{}, false
	}
	return s.Subroutines[i], true
}

// A MacroCall is the instructions that one call of a macro made, with those of the calls inside it.
type MacroCall struct {
	Name  string
	Addr  Addr
	Words int
	// Line is where the call is written.
	Line Line
	// Loops is set if the macro has its own name for its first instruction.
	// A jump from inside to there then goes on with this call, and does not begin another.
	Loops bool
}

// Holds reports whether addr lies in the call.
func (c MacroCall) Holds(addr Addr) bool { return addr >= c.Addr && int(addr-c.Addr) < c.Words }

// A Mark is one _DECLASSIFY: the values of its words are public once control passes it.
type Mark struct {
	Addr  Addr `json:"addr"`
	Words int  `json:"words"`
	// Line and Call are as in a Span.
	Line Line `json:"source,omitzero"`
	Call Line `json:"call,omitzero"`
}

// A MarkSite holds the marks that stand just before the instruction at PC. They take no memory, so labels before
// and after them have the same address, and only the way that control came says which of them it passed.
type MarkSite struct {
	PC    Addr   `json:"pc"`
	Marks []Mark `json:"marks"` // in source order
	// Jumps are those that the source aims at PC, in order of From.
	Jumps []MarkJump `json:"jumps,omitempty"`
	// ComputedSkips is the Skips of any other jump.
	ComputedSkips int `json:"computed_skips"`
}

// A MarkJump says that the jump of the instruction at From lands behind the first Skips marks of a site.
type MarkJump struct {
	From  Addr `json:"from"`
	Skips int  `json:"skips"`
}
