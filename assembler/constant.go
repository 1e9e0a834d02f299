package assembler

import (
	"slxs/internal/diag"
	"slxs/internal/text"
)

const maxRecursion = 1024 // constants in progress at one time

// A constant is an expression that is evaluated when it is first needed.
// An operand that is a table, or that waits for layout, is kept as one too.
type constant struct {
	name       string
	pos        diag.Pos
	scope      *scope
	contents   *operand
	parameters []operand

	value    value
	progress progress
	final    bool // the value does not change with layout
}

type progress byte

const (
	notBegun progress = iota
	begun
	finished
)

func (a *assembly) declareConstant(s *scope, st *statement) {
	if !a.checkDeclaration(s, st) {
		return
	}
	c := &constant{name: st.name, pos: st.pos, scope: s, contents: &st.operands[0], parameters: st.operands[1:]}
	a.applyOverride(c)
	a.bind(s, st.name, st.pos, reference{kind: constantOperand, constant: c})
}

// checkConstant evaluates a constant at its declaration, so that a faulty one is reported even if it is not used.
func (a *assembly) checkConstant(s *scope, st *statement) {
	if c := s.names[st.name].constant; c != nil && c.pos == st.pos && len(c.parameters) == 0 {
		a.valueOf(&frame{scope: s}, st.pos, c)
	}
}

// useConstant evaluates o, whose name stands for c.
func (a *assembly) useConstant(f *frame, o *operand, c *constant) value {
	if len(c.parameters) == 0 {
		return a.index(f, o, a.valueOf(f, o.pos, c))
	}
	if len(o.parts) != len(c.parameters) {
		wanted := text.Count(len(c.parameters), "value")
		a.fail(f, o.pos, "%s takes %s, and here it has %d", c.name, wanted, len(o.parts)).
			Note(c.pos, "it is declared here")
		return value{}
	}
	inner := &frame{scope: c.scope, names: c.parameters, values: make([]value, len(o.parts)), use: o, caller: f}
	for i := range o.parts {
		inner.values[i] = a.evaluate(f, &o.parts[i])
		if inner.values[i].kind == brokenValue {
			return value{}
		}
	}
	if !a.enter(f, o.pos) {
		return value{}
	}
	defer a.leave()
	return a.evaluate(inner, c.contents)
}

// valueOf returns the value of a constant without parameters, which is used at pos.
func (a *assembly) valueOf(f *frame, pos diag.Pos, c *constant) value {
	switch {
	case c.progress == finished && (c.final || !a.laidOut):
		return c.value
	case c.progress == begun && c.value.kind == tableValue:
		return c.value // an element may use those before it
	case c.progress == begun:
		a.fail(f, pos, "%s is defined in terms of itself", c.name).Note(c.pos, "it is declared here")
		return value{}
	case !a.enter(f, pos):
		return value{}
	}
	defer a.leave()
	c.progress = begun
	c.value = value{}
	own := &frame{scope: c.scope}
	switch c.contents.kind {
	case computedOperand:
		c.value = a.computeTable(own, c.contents, &c.value)
	case listOperand:
		c.value = a.evaluateList(own, c.contents, &c.value)
	default:
		c.value = a.evaluate(own, c.contents)
	}
	c.value.from = c.value.from.through(c)
	c.progress = finished
	c.final = !c.value.waitsForLayout()
	return c.value
}

func (v value) waitsForLayout() bool {
	return v.kind == lateValue || v.kind == tableValue && (v.table.hasLate || !v.table.isComplete())
}

// enter counts one more constant in progress, and reports whether that is allowed.
func (a *assembly) enter(f *frame, pos diag.Pos) bool {
	if a.recursion == maxRecursion {
		a.fail(f, pos, "constants use each other deeper than the limit of %d", maxRecursion).
			Fix("a recursion needs a '?' that ends it")
		a.gaveUp = true
		return false
	}
	a.recursion++
	return true
}

func (a *assembly) leave() { a.recursion-- }
