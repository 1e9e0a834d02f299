package assembler

import (
	"fmt"
	"strings"

	"slxs"
	"slxs/assembler/internal/exact"
)

const lengthFunction = "_LEN"

// evaluateName evaluates "name" or "name(...)".
func (a *assembly) evaluateName(f *frame, o *operand) value {
	a.countName(f.scope, o.pos, o.text)
	a.work += f.searchWork()
	if v, ok := f.lookUp(o.text); ok {
		return a.index(f, o, v)
	}
	r, ok := a.find(f.scope, o)
	switch {
	case !ok && o.text == lengthFunction:
		return a.evaluateLength(f, o)
	case !ok:
		a.reportUnknown(f.scope, *o, unknownNumberHint(f.scope, o))
	case r.kind == numberOperand:
		return a.index(f, o, a.exactly(f, o.pos, r.number))
	case r.kind == addressOperand:
		return a.index(f, o, a.addressValue(f, r))
	case r.constant != nil:
		return a.useConstant(f, o, r.constant)
	case r.kind != brokenOperand:
		a.reportNotConstant(f, o, r)
	}
	return value{}
}

// unknownNumberHint says how to declare a name that must be known when assembling.
func unknownNumberHint(s *scope, o *operand) string {
	switch {
	case strings.Contains(o.text, localSeparator):
		return s.declarationHint(o.text)
	case o.parts != nil:
		return fmt.Sprintf(`declare it, as "%s = [1, 2]" or "%[1]s(n) = 2 * n"`, o.text)
	}
	return fmt.Sprintf(`declare it, as "%s = 0"`, o.text)
}

func (a *assembly) reportNotConstant(f *frame, o *operand, r reference) {
	problem := a.fail(f, o.pos, "this must be a number known when assembling")
	switch {
	case r.symbol == nil:
	case r.symbol.kind == slxs.Label:
		problem.Fix("write &%s for the label's address, or %[1]s(4) for the instruction after it", o.text)
	default:
		problem.Fix("%s is in memory: declare a constant with '=', or use it at run time, "+
			"with macros such as _ADD, _LOOKUP and _JUMP_IF_ZERO", r.symbol.name)
	}
}

func (a *assembly) evaluateAddress(f *frame, o *operand) value {
	if _, ok := f.lookUp(o.text); ok {
		a.fail(f, o.pos, "%s stands for a literal here, which has no address", o.text)
		return value{}
	}
	r := a.resolveName(f, *o)
	if r.kind == brokenOperand {
		return value{}
	}
	return a.addressValue(f, r)
}

func (a *assembly) addressValue(f *frame, r reference) value {
	if !a.laidOut {
		return value{kind: lateValue}
	}
	if r.symbol.kind != slxs.Label && r.symbol.addr == 0 {
		a.fail(f, r.pos, "%s takes memory only if it is used, and here that depends on an address", r.symbol.name).
			Fix("give its address a name first: ADDRESS = &%s", r.symbol.name)
		return value{}
	}
	return known(exact.Of(int(a.address(r)))).alsoFrom(r.number.from)
}

// evaluateLength evaluates "_LEN(x)", where x is a list in memory or a table.
func (a *assembly) evaluateLength(f *frame, o *operand) value {
	const usage = lengthFunction + " takes one list, table or string"
	if len(o.parts) != 1 {
		a.fail(f, o.pos, usage).Fix("write %s(name)", lengthFunction)
		return value{}
	}
	argument := &o.parts[0]
	if _, isLocal := f.lookUp(argument.text); argument.isPlainName() && !isLocal {
		if r, _ := a.find(f.scope, argument); r.kind == nameOperand {
			return a.listLength(f, argument, r)
		}
	}
	v := a.evaluate(f, argument)
	switch v.kind {
	case tableValue:
		return known(exact.Of(v.table.length))
	case numberValue:
		a.fail(f, argument.pos, usage+", and this is a number")
		return value{}
	}
	return v
}

// listLength counts the elements of a list. If r is an element, it counts from there to the end.
func (a *assembly) listLength(f *frame, o *operand, r reference) value {
	sym := r.symbol
	if !a.measure(sym) {
		return value{}
	}
	if sym.kind != slxs.List {
		a.fail(f, o.pos, "%s is a %s, which has no length", sym.name, sym.kind).Note(sym.pos, "it is declared here")
		return value{}
	}
	return known(exact.Of(sym.length - r.index))
}
