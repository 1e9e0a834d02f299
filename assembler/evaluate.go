package assembler

import (
	"slxs/assembler/internal/exact"
	"slxs/internal/diag"
)

const (
	maxWork = 1 << 24 // steps of evaluation in one assembly
	// wideWork is what an operator costs on numbers past 32 bits, which are that much slower.
	wideWork = 8
	// maxEvaluationDepth bounds the stack, where each of many constants in progress is deeply nested itself.
	maxEvaluationDepth = 1 << 14
)

// A value is what an expression stands for.
type value struct {
	kind   valueKind
	number exact.Int
	table  *table
	from   *origin // of a table, besides that of each element
}

type valueKind byte

const (
	// brokenValue already has its error.
	brokenValue valueKind = iota
	numberValue
	tableValue
	// lateValue depends on an address. Its expression is evaluated again after layout.
	lateValue
)

func known(n exact.Int) value { return value{kind: numberValue, number: n} }

// An evaluation is the state that all expressions of an assembly share.
type evaluation struct {
	work, depth int
	recursion   int  // constants in progress
	laidOut     bool // addresses are known
	assertions  []assertion
	binaries    map[string][]byte
}

// A frame gives the names in an expression their meaning: first its own, then those of outer, then those of the scope.
type frame struct {
	scope  *scope
	outer  *frame
	names  []operand // the parameters of a constant, or the index of a computed table
	values []value
	use    *operand // that gave the parameters their values
	caller *frame
}

func (f *frame) lookUp(name string) (value, bool) {
	for ; f != nil; f = f.outer {
		for i := range f.names {
			if f.names[i].text == name {
				return f.values[i], true
			}
		}
	}
	return value{}, false
}

// searchWork is what looking up a name costs beyond one step, among many parameters or deep in blocks.
func (f *frame) searchWork() int {
	const placesPerStep = 4
	places := len(f.names)
	for s := f.scope; s != nil; s = s.parent {
		places++
	}
	return places / placesPerStep
}

// fail reports an error in an expression, with the use of a constant and the macro calls that led to it.
func (a *assembly) fail(f *frame, pos diag.Pos, format string, args ...any) *diag.Problem {
	if a.gaveUp {
		return &diag.Problem{}
	}
	var use *operand
	for ; f.caller != nil; f = f.caller {
		use = f.use
	}
	problem := a.report(f.scope.call, pos, format, args...)
	if use != nil && !a.isBuiltIn(use.pos.File) {
		problem.Note(use.pos, "in this use of %s", use.text)
	}
	if len(f.names) == 1 && !a.isBuiltIn(f.names[0].pos.File) {
		problem.Note(f.names[0].pos, "where %s is %s", f.names[0].text, f.values[0].number)
	}
	return problem
}

// spend counts work, and reports whether the assembly goes on.
func (a *assembly) spend(f *frame, pos diag.Pos, work int) bool {
	a.work += work
	if a.work > maxWork && !a.gaveUp {
		a.fail(f, pos, "the expressions take more than the limit of %d steps to work out", maxWork).
			Fix("keep results that are used again in a constant table")
		a.gaveUp = true
	}
	return !a.gaveUp
}

func (a *assembly) evaluate(f *frame, o *operand) value {
	if !a.spend(f, o.pos, 1) {
		return value{}
	}
	if a.depth == maxEvaluationDepth {
		a.fail(f, o.pos, "with the constants that it uses, this nests deeper than the limit of %d", maxEvaluationDepth)
		a.gaveUp = true
		return value{}
	}
	a.depth++
	v := a.evaluateKind(f, o)
	a.depth--
	return v
}

func (a *assembly) evaluateKind(f *frame, o *operand) value {
	switch o.kind {
	case numberOperand:
		return a.exactly(f, o.pos, o.number)
	case nameOperand:
		return a.evaluateName(f, o)
	case addressOperand:
		return a.evaluateAddress(f, o)
	case unaryOperand:
		return a.evaluateUnary(f, o)
	case termsOperand:
		return a.evaluateTerms(f, o.parts)
	case choiceOperand:
		return a.evaluateChoice(f, o)
	case stringOperand:
		return a.evaluateString(f, o)
	case listOperand:
		return a.evaluateList(f, o, new(value))
	case computedOperand:
		return a.computeTable(f, o, new(value))
	case fileOperand:
		return a.evaluateBinary(f, o)
	case hereOperand:
		a.fail(f, o.pos, "'$' can only be the target of a jump").Fix("label the instruction, and write &label")
	}
	return value{}
}

func (a *assembly) exactly(f *frame, pos diag.Pos, n number) value {
	if n.overflows {
		a.fail(f, pos, "%v", exact.ErrOverflow)
		return value{}
	}
	return known(n.Int).alsoFrom(n.from)
}

// evaluateNumber is evaluate where a table will not do.
func (a *assembly) evaluateNumber(f *frame, o *operand) value {
	v := a.evaluate(f, o)
	if v.kind == tableValue {
		a.reportTable(f, o.pos)
		return value{}
	}
	return v
}

func (a *assembly) reportTable(f *frame, pos diag.Pos) {
	a.fail(f, pos, "expected a number, found a table or a string").
		Fix("take one element, as in T(0), or one character, as in 'a'")
}

// evaluateNow returns a number that layout depends on, and which so cannot depend on layout.
func (a *assembly) evaluateNow(f *frame, o *operand) (number, bool) {
	v := a.evaluateNumber(f, o)
	if v.kind == lateValue {
		a.fail(f, o.pos, "this must be a number known when assembling, and it depends on an address").
			Fix("addresses can stand in data, in literals and in _ASSERT")
	}
	return number{Int: v.number, from: v.from}, v.kind == numberValue
}

// evaluateWithin is evaluateNow for a number from least to most.
func (a *assembly) evaluateWithin(f *frame, o *operand, least, most int) (int, bool) {
	full, ok := a.evaluateNow(f, o)
	if !ok {
		return 0, false
	}
	return a.requireWithin(f, o, full, least, most)
}

func (a *assembly) requireWithin(f *frame, o *operand, full number, least, most int) (int, bool) {
	n, ok := full.Within(least, most)
	if !ok {
		a.fail(f, o.pos, "this number must be from %d to %d, and it is %s", least, most, full)
	}
	return n, ok
}
