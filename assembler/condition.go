package assembler

import (
	"slices"

	"slxs/assembler/internal/quoted"
	"slxs/internal/text"
)

// declareBlock declares the names of a block, and returns it with each _IF replaced by its chosen branch.
func (a *assembly) declareBlock(s *scope, block []statement) []statement {
	isIf := func(st statement) bool { return st.kind == ifStatement }
	if slices.ContainsFunc(block, isIf) {
		return a.appendChosen(nil, s, block)
	}
	a.declare(s, block)
	return block
}

func (a *assembly) appendChosen(chosen []statement, s *scope, block []statement) []statement {
	a.declare(s, block)
	for i := range block {
		st := &block[i]
		if st.kind != ifStatement {
			chosen = append(chosen, *st)
			continue
		}
		a.countStep(s, st.pos)
		condition, ok := a.evaluateNow(&frame{scope: s}, &st.operands[0])
		if !ok {
			// Every name that the right branch declares would be a further error.
			a.gaveUp = true
			return nil
		}
		a.noteChoice(s, st, condition.from)
		branch := st.body
		if condition.IsZero() {
			branch = st.orElse
		}
		if slices.ContainsFunc(branch, func(st statement) bool { return st.kind == includeStatement }) {
			branch = a.appendWithIncludes(nil, branch)
			a.declareLibrary()
		}
		chosen = a.appendChosen(chosen, s, branch)
	}
	return chosen
}

const elseIfHint = "write _ELSE; and a new _IF inside it, each with its own _END;"

func isElseIf(name string) bool {
	return slices.Contains([]string{"_ELSEIF", "_ELSE_IF", "_ELSIF", "_ELIF"}, name)
}

// reportElseIf finds what would pass for a macro call, and so be skipped in silence with the block before it.
func (p *parser) reportElseIf(condition *statement) {
	for _, st := range condition.body {
		if st.kind != callStatement || !isElseIf(st.name) || p.scouting || p.userDefines(st.name) {
			continue
		}
		if condition.kind == ifStatement {
			p.errors.Add(st.pos, "there is no macro %s", st.name).Fix(elseIfHint)
		} else { // released sources may have this
			p.warnings.Add(st.pos, "warning: %s starts no new branch", st.name).Fix(elseIfHint)
		}
	}
}

// warnOfCutComparison is for operands that _IFSAME took for one word.
func (a *assembly) warnOfCutComparison(st *statement, first, second reference) {
	fit := first.number.fitsWord() && second.number.fitsWord()
	if !fit && !a.isBuiltIn(st.pos.File) && first.number.String() != second.number.String() {
		a.warnings.Add(st.pos, "warning: these numbers differ, but _IFSAME compares only their low 17 bits").
			Fix("to compare numbers, write _IF, p == q;")
	}
}

// An assertion is an _ASSERT that waits for layout.
type assertion struct {
	scope     *scope
	statement *statement
}

func (a *assembly) assert(s *scope, st *statement) {
	v := a.evaluateNumber(&frame{scope: s}, &st.operands[0])
	switch {
	case v.kind == lateValue:
		a.assertions = append(a.assertions, assertion{scope: s, statement: st})
	case v.kind == numberValue && v.number.IsZero():
		a.report(s.call, st.pos, "%s", assertionMessage(st))
	}
}

func assertionMessage(st *statement) string {
	if len(st.operands) == 1 {
		return "this assertion does not hold"
	}
	const longerThanShown = 2000
	written := text.Clip(st.operands[1].text, longerThanShown)
	decoded, err := quoted.Decode(written)
	if err != nil {
		return written
	}
	return string(decoded)
}

func (a *assembly) checkLateAssertions() {
	for _, late := range a.assertions {
		a.assert(late.scope, late.statement)
	}
}
