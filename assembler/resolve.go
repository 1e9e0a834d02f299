package assembler

import (
	"strings"

	"slxs"
	"slxs/internal/diag"
)

// A reference is an operand whose name has been looked up.
type reference struct {
	kind    operandKind
	symbol  *symbol
	index   int
	indexed bool
	number  number // of a name, only the origin of its index
	// Of a constantOperand, a tableOperand or a lateOperand. The last may be an element of it.
	constant *constant

	// Where it was written. For a parameter, that is at the call.
	pos  diag.Pos
	call *call
	// Where the name that stands for it in a scope was declared.
	declared diag.Pos
}

func (r reference) isLiteral() bool {
	return r.kind == numberOperand || r.kind == addressOperand || r.kind == lateOperand
}

func (r reference) sameAs(other reference) bool {
	if r.symbol != nil && r.symbol.kind == slxs.List && r.indexed != other.indexed {
		return false
	}
	samePlace := r.symbol == other.symbol && r.constant == other.constant && r.index == other.index
	return r.kind == other.kind && samePlace && r.number.word() == other.number.word()
}

func (a *assembly) resolve(s *scope, o operand) reference {
	a.steps++
	switch o.kind {
	case brokenOperand, numberOperand, hereOperand:
		return reference{kind: o.kind, number: o.number, pos: o.pos, call: s.call}
	case addressOperand:
		return a.resolveName(&frame{scope: s}, o)
	case nameOperand:
		bound, ok := a.find(s, &o)
		isComputed := bound.kind == constantOperand || bound.kind == tableOperand && o.parts != nil
		if !isComputed && (ok || o.text != lengthFunction) {
			return a.resolveName(&frame{scope: s}, o)
		}
	}
	return a.resolveExpression(s, o)
}

// resolveExpression turns an operand into a number, a table, or a number that waits for layout.
func (a *assembly) resolveExpression(s *scope, o operand) reference {
	c := &constant{pos: o.pos, scope: s, contents: &o}
	if bound, _ := a.find(s, &o); o.isPlainName() && bound.constant != nil && len(bound.constant.parameters) == 0 {
		c = bound.constant
	}
	r := reference{pos: o.pos, call: s.call}
	switch v := a.valueOf(&frame{scope: s}, o.pos, c); v.kind {
	case numberValue:
		r.kind, r.number = numberOperand, number{Int: v.number, from: v.from}
	case tableValue:
		r.kind, r.constant = tableOperand, c
	case lateValue:
		r.kind, r.constant = lateOperand, c
	}
	return r
}

// find returns what the name of o stands for.
func (a *assembly) find(s *scope, o *operand) (reference, bool) {
	if a.isPrivate(o.text, o.pos) {
		return reference{}, false
	}
	return s.lookUp(o.text)
}

// resolveName resolves a name in memory, its address, or a parameter.
func (a *assembly) resolveName(f *frame, o operand) reference {
	a.countName(f.scope, o.pos, o.text)
	r, ok := a.find(f.scope, &o)
	if !ok {
		a.reportUnknown(f.scope, o, f.scope.declarationHint(o.text))
		return reference{}
	}
	if r.pos.File == nil {
		r.pos, r.call = o.pos, f.scope.call
	}
	if r.symbol != nil {
		r.symbol.used = true
	}
	if r.kind == brokenOperand || o.isPlainName() {
		return r
	}
	if r.kind == constantOperand {
		a.fail(f, o.pos, "%s is a constant, which has no address", o.text).Fix("put it in memory: \"name: %s\"", o.text)
		return reference{}
	}
	if r.kind != nameOperand {
		a.reportNoAddress(f, o, r)
		return reference{}
	}
	r.kind = o.kind
	if o.parts != nil {
		index, from, ok := a.memoryIndex(*f, &o)
		if !ok {
			return reference{}
		}
		r.index += index
		r.number.from = r.number.from.join(from)
		r.indexed = true
		r.pos, r.call = o.pos, f.scope.call
	}
	return r
}

// memoryIndex evaluates the index of a list or a label. Its true bounds are checked after layout.
func (a *assembly) memoryIndex(within frame, o *operand) (int, *origin, bool) {
	const farOutside = 1 << 24
	f := &within // a copy, so that a name without an index allocates nothing
	if !a.hasOneIndex(f, o) {
		return 0, nil, false
	}
	full, ok := a.evaluateNow(f, &o.parts[0])
	if !ok {
		return 0, nil, false
	}
	index, ok := full.Within(-farOutside, farOutside)
	if !ok {
		a.fail(f, o.pos, "index %s is outside %s, and outside memory", full, o.text)
	}
	return index, full.from, ok
}

// isPrivate keeps the prelude's helpers, whose names start with "__", from the user.
func (a *assembly) isPrivate(name string, pos diag.Pos) bool {
	return strings.HasPrefix(name, "__") && !a.isBuiltIn(pos.File)
}

// count returns a number from least to the size of memory.
func (a *assembly) count(s *scope, o operand, least int) (int, bool) {
	return a.evaluateWithin(&frame{scope: s}, &o, least, slxs.MemoryWords)
}
