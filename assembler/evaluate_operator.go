package assembler

import (
	"slxs/assembler/internal/exact"
	"slxs/internal/diag"
)

func (a *assembly) evaluateUnary(f *frame, o *operand) value {
	v := a.evaluateNumber(f, &o.parts[0])
	switch o.text {
	case "-":
		return a.apply(f, o.pos, exact.Subtract, known(exact.Of(0)), v)
	case "~":
		return a.apply(f, o.pos, exact.Xor, known(exact.Of(-1)), v)
	}
	return a.apply(f, o.pos, exact.Equal, known(exact.Of(0)), v)
}

func (a *assembly) evaluateTerms(f *frame, parts []operand) value {
	result := a.evaluateNumber(f, &parts[0])
	for i := 1; i < len(parts) && result.kind != brokenValue; i++ {
		part := &parts[i]
		if part.joinedBy == logicalAnd || part.joinedBy == logicalOr {
			result = a.applyLogical(f, result, part)
		} else {
			result = a.apply(f, part.pos, part.joinedBy.arithmetic, result, a.evaluateNumber(f, part))
		}
	}
	return result
}

// applyLogical evaluates the right side of && or || only if the left does not decide.
func (a *assembly) applyLogical(f *frame, left value, right *operand) value {
	if !a.spend(f, right.pos, 1) {
		return value{}
	}
	if left.kind == lateValue {
		return left
	}
	holds := !left.number.IsZero()
	if holds && right.joinedBy == logicalOr || !holds && right.joinedBy == logicalAnd {
		return known(exact.OfBool(holds)).alsoFrom(left.from)
	}
	return a.apply(f, right.pos, exact.NotEqual, known(exact.Of(0)), a.evaluateNumber(f, right)).alsoFrom(left.from)
}

func (a *assembly) apply(f *frame, pos diag.Pos, op exact.Operator, x, y value) value {
	switch {
	case x.kind == brokenValue || y.kind == brokenValue:
		return value{}
	case x.kind == lateValue || y.kind == lateValue:
		return value{kind: lateValue}
	}
	result, err := op.Apply(x.number, y.number)
	if err != nil {
		a.fail(f, pos, "%v", err)
		return value{}
	}
	if !x.number.IsSmall() || !y.number.IsSmall() || !result.IsSmall() {
		a.work += wideWork
	}
	return known(result).alsoFrom(x.from).alsoFrom(y.from)
}

// evaluateChoice evaluates only the side that is chosen, so that a recursion can end.
func (a *assembly) evaluateChoice(f *frame, o *operand) value {
	condition := a.evaluateNumber(f, &o.parts[0])
	switch {
	case condition.kind != numberValue:
		return condition
	case condition.number.IsZero():
		return a.evaluate(f, &o.parts[2]).alsoFrom(condition.from)
	}
	return a.evaluate(f, &o.parts[1]).alsoFrom(condition.from)
}
