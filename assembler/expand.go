package assembler

import (
	"strings"

	"slxs"
	"slxs/internal/diag"
)

// An instruction is one row of code, with its names looked up.
type instruction struct {
	pos       diag.Pos
	call      *call
	operands  [3]reference
	target    reference
	hasTarget bool
	shift     bool
}

type pendingAlign struct {
	pos   diag.Pos
	words int
}

// expand flattens the program into its variables and instructions.
func (a *assembly) expand(program []statement) {
	a.globals = &scope{}
	a.defineMacros(program)
	a.expandBlock(a.globals, program)
	if a.align != nil {
		a.errors.Add(a.align.pos, "no variable or list follows this _ALIGN")
	}
	if _, ok := a.globals.lookUp(mainLabel); !ok && !a.gaveUp {
		a.reportMissingMain()
	}
}

func (a *assembly) reportMissingMain() {
	const message = "the program has no " + mainLabel
	for _, label := range a.labels {
		if strings.EqualFold(strings.TrimLeft(label.name, "_"), "main") {
			a.errors.Add(label.pos, message).Fix("write \"%s\"", mainLabel)
			return
		}
	}
	pos := diag.Pos{File: a.main}
	if len(a.code) > 0 {
		pos, _ = a.userPlace(a.code[0].pos, a.code[0].call)
	}
	a.errors.Add(pos, message).Fix("put \"%s:\" before the instruction where it starts", mainLabel)
}

func (a *assembly) expandBlock(s *scope, block []statement) {
	a.declare(s, block)
	var waiting []*symbol // labels whose instruction has not come yet
	for i := range block {
		st := &block[i]
		if !a.step(s, st.pos) {
			return
		}
		start := len(a.code)
		switch st.kind {
		case labelStatement:
			if label := declaredBy(s, st); label != nil {
				label.instruction = start
				a.labels, waiting = append(a.labels, label), append(waiting, label)
			}
		case wordStatement, listStatement, reserveStatement:
			if i > 0 && block[i-1].kind == labelStatement && block[i-1].name != mainLabel {
				a.warnings.Add(block[i-1].pos, "warning: %s has no value, so it labels the next instruction", block[i-1].name)
			}
			a.expandData(s, st)
		case alignStatement:
			if words, ok := a.count(s, st.operands[0], 1); ok {
				a.align = &pendingAlign{st.pos, words}
			}
		case instructionStatement:
			a.expandInstruction(s, st)
		case brokenStatement:
			a.code = append(a.code, instruction{pos: st.pos, call: s.call})
		case callStatement:
			a.expandCall(s, st)
			for _, label := range waiting {
				label.onLongCall = len(a.code) != start+1
			}
			waiting = nil
		case repeatStatement:
			a.expandRepeat(s, st)
		case ifLiteralStatement, ifSameStatement:
			a.expandCondition(s, st)
		case errorStatement:
			a.report(s.call, st.pos, "%s", st.operands[0].text)
		}
		if len(a.code) > start {
			waiting = nil
		}
	}
}

// step counts work, so that macros which multiply each other end quickly.
func (a *assembly) step(s *scope, pos diag.Pos) bool {
	if a.steps++; a.steps > maxStatements {
		for c := s.call; c != nil; c = c.caller {
			pos = c.pos
		}
		a.giveUp(pos, "the program does not fit: it expands to more than the limit of %d statements and operands", maxStatements)
	}
	a.gaveUp = a.gaveUp || a.errors.Full()
	return !a.gaveUp
}

// declaredBy returns the symbol of a declaration, or nil if it was refused.
func declaredBy(s *scope, st *statement) *symbol {
	if sym := s.names[st.name].symbol; sym != nil && sym.pos == st.pos && sym.scope == s {
		return sym
	}
	return nil
}

func (a *assembly) expandData(s *scope, st *statement) {
	sym := declaredBy(s, st)
	if sym == nil {
		return
	}
	if a.align != nil {
		sym.align, a.align = a.align.words, nil
	}
	a.data = append(a.data, sym)
	if st.kind == reserveStatement {
		sym.length, _ = a.count(s, st.operands[0], 1)
		return
	}
	for _, o := range st.operands {
		sym.values = append(sym.values, a.refuseHere(a.resolve(s, o)))
	}
}

func (a *assembly) refuseHere(r reference) reference {
	if r.kind != hereOperand {
		return r
	}
	a.report(r.call, r.pos, "'$' can only be the target of a jump")
	return reference{}
}

func (a *assembly) expandInstruction(s *scope, st *statement) {
	in := instruction{pos: st.pos, call: s.call, shift: st.shift, hasTarget: len(st.operands) == 4}
	for i, o := range st.operands {
		if bare, glued := strings.CutSuffix(o.text, gluedShift); glued && i == len(st.operands)-1 && o.index == nil {
			if _, declared := s.lookUp(o.text); !declared {
				o.text, in.shift = bare, true
			}
		}
		r := a.resolve(s, o)
		if i == 3 {
			in.target = r
			a.checkTarget(s, o, r)
			continue
		}
		in.operands[i] = a.refuseHere(r)
		if r.isLiteral() {
			a.literals++
			if i == 1 {
				a.reportUse(s, o, r, "a literal cannot be written to").Fix("use a variable here")
			}
		}
	}
	a.code = append(a.code, in)
}

func (a *assembly) checkTarget(s *scope, o operand, r reference) {
	if r.isLiteral() {
		a.reportUse(s, o, r, "a literal cannot be the target of a jump").Fix("use a label, or $")
	} else if r.kind == nameOperand && r.symbol.kind != slxs.Label {
		a.reportUse(s, o, r, "cannot jump to %s, which is a %s", r.symbol.name, r.symbol.kind).Fix("use a label, or $")
	}
}

// reportUse blames an operand. If that is a parameter, it shows both the user's macro and the call.
func (a *assembly) reportUse(s *scope, o operand, r reference, format string, args ...any) *diag.Problem {
	if o.pos.File == a.prelude {
		return a.report(r.call, r.pos, format, args...)
	}
	return a.report(s.call, o.pos, format, args...)
}
