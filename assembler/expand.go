package assembler

import (
	"strings"

	"slxs/internal/diag"
)

type pendingAlign struct {
	pos   diag.Pos
	words int
}

// expand flattens the program into its variables and instructions.
func (a *assembly) expand(program []statement) {
	a.builtIns = &scope{}
	a.globals = &scope{parent: a.builtIns}
	a.declareLibrary()
	program = a.declareBlock(a.globals, program)
	a.defineMacros(a.library.declared)
	a.defineMacros(program)
	a.declareLocals()
	if !a.gaveUp {
		a.result.Constants = a.overridableNames()
		a.refuseUnknownOverrides()
	}
	a.expandDeclared(a.globals, program)
	a.refusePendingAlign()
	a.expandSubroutines()
	a.expandUsedBuiltIns(a.library.declared)
	if _, ok := a.globals.lookUp(mainLabel); !ok && !a.gaveUp {
		a.reportMissingMain()
	}
}

func (a *assembly) refusePendingAlign() {
	if a.align != nil && !a.gaveUp {
		a.errors.Add(a.align.pos, "no variable or list follows this _ALIGN")
		a.align = nil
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
	if len(a.code) > 0 && a.code[0].pos.File != nil {
		pos, _ = a.userPlace(a.code[0].pos, a.code[0].call)
	}
	a.errors.Add(pos, message).Fix("put \"%s:\" before the instruction where it starts", mainLabel)
}

func (a *assembly) expandBlock(s *scope, block []statement) {
	a.expandDeclared(s, a.declareBlock(s, block))
}

func (a *assembly) expandDeclared(s *scope, block []statement) {
	var waiting []*symbol // labels whose instruction has not come yet
	for i := range block {
		st := &block[i]
		a.countStep(s, st.pos)
		a.countName(s, st.pos, st.name)
		if a.gaveUp {
			return
		}
		start := len(a.code)
		switch st.kind {
		case labelStatement:
			if label := declaredBy(s, st); label != nil {
				a.placeLabel(label)
				a.labels = append(a.labels, label)
				waiting = append(waiting, label)
			}
		case wordStatement, listStatement, reserveStatement:
			if i > 0 {
				a.warnOfMissingValue(&block[i-1])
			}
			a.expandData(s, st)
		case constantStatement:
			a.checkConstant(s, st)
		case assertStatement:
			a.assert(s, st)
		case alignStatement:
			a.expandAlign(s, st)
		case instructionStatement:
			a.expandInstruction(s, st)
		case brokenStatement:
			a.code = append(a.code, instruction{pos: st.pos, call: s.call})
		case callStatement:
			if a.isMark(st) {
				a.expandMark(s, st)
				continue
			}
			if a.isBuffer(st) {
				a.expandBuffer(s, st)
				continue
			}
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
			a.expandError(s, st)
		}
		if len(a.code) > start {
			waiting = nil
		}
	}
}

// warnOfMissingValue looks at the statement before a variable. A label there was probably meant to be a variable too.
func (a *assembly) warnOfMissingValue(st *statement) {
	if st.kind == labelStatement && st.name != mainLabel {
		a.warnings.Add(st.pos, "warning: %s has no value, so it labels the next instruction", st.name)
	}
}

func (a *assembly) expandAlign(s *scope, st *statement) {
	words, ok := a.count(s, st.operands[0], 1)
	if ok {
		a.align = &pendingAlign{pos: st.pos, words: words}
	}
}

// declaredBy returns the symbol of a declaration, or nil if it was refused.
func declaredBy(s *scope, st *statement) *symbol {
	if sym := s.names[st.name].symbol; sym != nil && sym.pos == st.pos && sym.scope == s {
		return sym
	}
	return nil
}
