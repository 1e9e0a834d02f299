package assembler

import (
	"cmp"
	"strings"

	"slxs"
	"slxs/internal/diag"
)

// localSeparator joins the name of a subroutine to one of its own, as in "double.x".
const localSeparator = "."

const maxSubroutines = slxs.MemoryWords / slxs.RowWords // each takes a row at least

// A subroutine is code that is assembled once, after the main program. There is no
// stack: a call writes where to go on into the target of the subroutine's last instruction.
type subroutine struct {
	body        []statement
	scope       *scope
	entry, exit *symbol // labels of its first and last instructions
	calls       []callSite
}

// A callSite is one _CALL of a subroutine.
type callSite struct {
	instruction int
	caller      *subroutine // nil in the main program
}

// declareSubroutine enters the name of a subroutine. Its own names follow in declareLocals.
func (a *assembly) declareSubroutine(s *scope, st *statement) {
	name := st.operands[0]
	if s != a.globals {
		a.report(s.call, st.pos, "%s cannot stand inside a block", st.name).
			Fix("move it out, or close the block with _END;")
	}
	if name.text == mainLabel {
		a.report(s.call, name.pos, "%s cannot be a subroutine, as nothing calls it", mainLabel).
			Fix("write \"%s:\" before the first instruction", mainLabel)
	} else if !a.checkDeclaration(s, &statement{kind: labelStatement, pos: name.pos, name: name.text}) {
		return
	}
	if len(a.subroutines) == maxSubroutines {
		a.giveUp(st.pos, "the program does not fit: it has more subroutines than memory has rows")
		return
	}
	sub := &subroutine{body: st.body}
	sub.scope = &scope{parent: s, subroutine: sub}
	sub.entry = &symbol{name: name.text, kind: slxs.Label, pos: name.pos, scope: s, subroutine: sub}
	sub.exit = &symbol{name: name.text, kind: slxs.Label, pos: cmp.Or(st.end, st.pos), scope: sub.scope}
	a.bind(s, name.text, name.pos, reference{kind: nameOperand, symbol: sub.entry})
	if s == a.globals && s.names[name.text].symbol == sub.entry {
		a.subroutines = append(a.subroutines, sub)
	}
}

// declareLocals enters the names inside each subroutine, before any code can use them as "double.x".
func (a *assembly) declareLocals() {
	for _, sub := range a.subroutines {
		sub.body = a.declareBlock(sub.scope, sub.body)
		a.countQualifiedNames(sub)
	}
}

// subroutineCalled returns the subroutine that a name or a parameter stands for, or nil.
func (s *scope) subroutineCalled(name string) *subroutine {
	r, _ := s.lookUp(name)
	if r.kind != nameOperand || r.symbol == nil || r.indexed {
		return nil
	}
	return r.symbol.subroutine
}

// lookUpLocal finds "owner.local".
func (s *scope) lookUpLocal(owner, local string) (reference, bool) {
	sub := s.subroutineCalled(owner)
	if sub == nil {
		return reference{}, false
	}
	r, found := sub.scope.names[local]
	return r, found
}

func (sub *subroutine) qualify(name string) string { return sub.entry.name + localSeparator + name }

// expandSubroutines puts the subroutines behind a halt, so that the main program cannot run into them.
func (a *assembly) expandSubroutines() {
	if len(a.subroutines) == 0 {
		return
	}
	a.code = append(a.code, a.halt())
	for _, sub := range a.subroutines {
		a.expanding = sub
		a.placeLabel(sub.entry)
		a.labels = append(a.labels, sub.entry)
		a.expandDeclared(sub.scope, sub.body)
		a.refusePendingAlign()
		a.appendExit(sub)
	}
	a.expanding = nil
	if !a.gaveUp {
		a.refuseRecursion()
		a.refuseJumpsIntoSubroutines()
	}
}

// appendExit adds the instruction that returns. A _RETURN just before it would only jump there, so it takes that place.
func (a *assembly) appendExit(sub *subroutine) {
	exit := a.halt()
	exit.pos = sub.exit.pos
	last := a.code[len(a.code)-1]
	endIsLabelled := a.labels[len(a.labels)-1].instruction == len(a.code)
	if last.target.symbol == sub.exit && !endIsLabelled {
		exit.pos, exit.call = last.pos, last.call
		a.dropMarksAtEnd()
		a.code = a.code[:len(a.code)-1]
	}
	a.placeLabel(sub.exit)
	a.code = append(a.code, exit)
}

// refuseQualifiedName keeps names like "double.x" for what subroutines declare.
func (a *assembly) refuseQualifiedName(c *call, name string, pos diag.Pos) {
	if strings.Contains(name, localSeparator) {
		a.report(c, pos, "a name cannot be declared with a '.'").
			Fix("write \"%s\"", strings.ReplaceAll(name, localSeparator, "_"))
	}
}

// expandCallOrReturn reports whether st is a _CALL or a _RETURN, and expands it if so.
func (a *assembly) expandCallOrReturn(s *scope, st *statement) bool {
	switch st.name {
	case callName:
		a.expandSubroutineCall(s, st)
	case returnName, shortReturnName:
		a.expandReturn(s, st)
	default:
		return false
	}
	a.steps += slxs.RowWords // the operands of the instruction
	return true
}

// expandSubroutineCall writes "exit(3), exit(3), &next, entry". The difference is 0, so that both stores and jumps.
func (a *assembly) expandSubroutineCall(s *scope, st *statement) {
	if len(st.operands) != 1 {
		a.refuseCall(s, st, "wrong use of %s", st.name).
			Fix("write \"%s, name;\", and pass values in variables, as in \"_MOV, name.x, 5;\"", st.name)
		return
	}
	entry := a.resolve(s, st.operands[0])
	if entry.kind != nameOperand || entry.indexed || entry.symbol.subroutine == nil {
		a.code = append(a.code, instruction{pos: st.pos, call: s.call})
		if entry.kind != brokenOperand {
			a.reportUse(s, st.operands[0], entry, "%s needs the name of a subroutine", st.name).
				Fix("put the code between \"_SUBROUTINE, name;\" and \"_END;\"")
		}
		return
	}
	sub := entry.symbol.subroutine
	sub.calls = append(sub.calls, callSite{instruction: len(a.code), caller: a.expanding})

	next := &symbol{kind: slxs.Label, instruction: len(a.code) + 1}
	returnTarget := reference{kind: nameOperand, symbol: sub.exit, index: targetField, indexed: true, pos: st.pos}
	returnAddress := reference{kind: addressOperand, symbol: next, pos: st.pos}
	a.literals++
	a.code = append(a.code, instruction{
		pos:       st.pos,
		call:      s.call,
		operands:  [3]reference{returnTarget, returnTarget, returnAddress},
		target:    entry,
		hasTarget: true,
	})
}

func (a *assembly) expandReturn(s *scope, st *statement) {
	switch {
	case a.expanding == nil:
		a.refuseCall(s, st, "%s stands outside any subroutine", st.name).
			Fix("put the code between \"_SUBROUTINE, name;\" and \"_END;\", and run it with \"_CALL, name;\"")
	case len(st.operands) > 0:
		a.refuseCall(s, st, "wrong use of %s", st.name).Fix("write \"%s;\", and leave results in variables", st.name)
	default:
		jump := a.halt()
		jump.pos, jump.call = st.pos, s.call
		jump.target = reference{kind: nameOperand, symbol: a.expanding.exit, pos: st.pos}
		a.code = append(a.code, jump)
	}
}
