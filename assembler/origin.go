package assembler

import (
	"slices"

	"slxs"
	"slxs/internal/diag"
)

const (
	// maxOrigins bounds the work of a join. A value from more constants counts as coming from any.
	maxOrigins = 32
	// namedOrigins ends the growth along a chain of constants. Whatever shares a later link shares the first too.
	namedOrigins = 4
)

// An origin is the constants that a value was computed from, or nil for none. It never changes.
type origin struct {
	constants []*constant
}

// anyOrigin stands for too many constants to list.
var anyOrigin = &origin{constants: []*constant{{}}}

func (o *origin) join(other *origin) *origin {
	switch {
	case o == nil || o == other || other == anyOrigin:
		return other
	case other == nil || o == anyOrigin:
		return o
	case len(o.constants) < len(other.constants):
		return other.join(o)
	}
	joined := slices.Clip(o.constants)
	for _, c := range other.constants {
		if !slices.Contains(o.constants, c) {
			joined = append(joined, c)
		}
	}
	switch {
	case len(joined) == len(o.constants):
		return o
	case len(joined) > maxOrigins:
		return anyOrigin
	}
	return &origin{constants: joined}
}

// through adds a constant that has the value, unless that is only an operand, which has no name.
func (o *origin) through(c *constant) *origin {
	if c.name == "" || o != nil && len(o.constants) >= namedOrigins {
		return o
	}
	return o.join(&origin{constants: []*constant{c}})
}

func (v value) alsoFrom(o *origin) value {
	v.from = v.from.join(o)
	return v
}

// A choice is an _IF or a _REPEAT, with the origin of its number.
type choice struct {
	pos  diag.Pos
	from *origin
}

func (a *assembly) noteChoice(s *scope, st *statement, from *origin) {
	if from != nil {
		pos, _ := a.userPlace(st.pos, s.call)
		a.choices = append(a.choices, choice{pos: pos, from: from})
	}
}

// derivations lists what was computed from each constant.
func (a *assembly) derivations() []slxs.Derivation {
	derived := []slxs.Derivation{}
	indexOf := map[*constant]int{}
	recordOf := func(c *constant) *slxs.Derivation {
		if _, listed := indexOf[c]; !listed {
			indexOf[c] = len(derived)
			derived = append(derived, slxs.Derivation{Constant: c.name})
		}
		return &derived[indexOf[c]]
	}
	for addr, r := range a.words {
		from := r.number.from
		if r.kind == lateOperand {
			from = a.lateNumber(r).from
		}
		for _, c := range a.usersConstants(from) {
			record := recordOf(c)
			record.Words = append(record.Words, slxs.Addr(addr))
		}
	}
	type use struct {
		pos      diag.Pos
		constant *constant
	}
	seen := map[use]bool{}
	for _, chosen := range a.choices {
		for _, c := range a.usersConstants(chosen.from) {
			if !seen[use{chosen.pos, c}] {
				seen[use{chosen.pos, c}] = true
				record := recordOf(c)
				record.Choices = append(record.Choices, lineAt(chosen.pos))
			}
		}
	}
	return derived
}

func (a *assembly) usersConstants(o *origin) []*constant {
	if o == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(o.constants), func(c *constant) bool { return a.isBuiltIn(c.pos.File) })
}
