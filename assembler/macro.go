package assembler

import (
	"maps"
	"slices"
	"strings"

	"slxs"
	"slxs/assembler/internal/exact"
	"slxs/internal/diag"
	"slxs/internal/text"
)

type macro struct {
	name       string
	pos        diag.Pos
	parameters []operand
	body       []statement
}

func (a *assembly) defineMacros(program []statement) {
	for _, st := range program {
		if st.kind != macroStatement {
			continue
		}
		name := st.operands[0]
		table := a.macros
		if slices.Contains(a.library.files, st.pos.File) {
			table = a.library.macros
		}
		earlier := table[name.text]
		d, isDirective := directives[name.text]
		switch {
		case !isMacroName(name.text) || a.isPrivate(name.text, name.pos):
			a.errors.Add(name.pos, "a macro's name starts with '_' and a capital letter").
				Fix("write \"_%s\"", strings.ToUpper(strings.TrimLeft(name.text, "_")))
		case isDirective && !d.yields || name.text == shiftFlag || earlier != nil && earlier.pos.File == a.prelude:
			a.errors.Add(name.pos, "%s is built in", name.text).Fix("choose another name")
		case earlier != nil:
			a.errors.Add(name.pos, "%s is defined twice", name.text).Note(earlier.pos, "the first is here")
		default:
			table[name.text] = &macro{name: name.text, pos: name.pos, parameters: st.operands[1:], body: st.body}
		}
	}
}

// findMacro prefers the user's macro in the user's files, and the library's in its own.
func (a *assembly) findMacro(name string, pos diag.Pos) *macro {
	m := a.macros[name]
	if m == nil || a.isBuiltIn(pos.File) && m.pos.File != a.prelude {
		return a.library.macros[name]
	}
	return m
}

func (a *assembly) expandCall(s *scope, st *statement) {
	m := a.findMacro(st.name, st.pos)
	if m == nil && a.expandCallOrReturn(s, st) {
		return
	}
	if m == nil || a.isPrivate(st.name, st.pos) {
		a.refuseCall(s, st, "there is no macro %s", st.name).Fix("%s", a.macroHint(st.name))
		return
	}
	if len(st.operands) != len(m.parameters) {
		usage := m.name
		for _, parameter := range m.parameters {
			usage += ", " + parameter.text
		}
		wanted := text.Count(len(m.parameters), "operand")
		a.refuseCall(s, st, "%s takes %s, and this call has %d", m.name, wanted, len(st.operands)).
			Fix("write \"%s;\"", usage)
		return
	}

	c := &call{macro: m, pos: st.pos, caller: s.call, start: len(a.code)}
	for outer := s.call; outer != nil; outer = outer.caller {
		if outer.macro == m {
			a.refuseCall(s, st, "%s calls itself", m.name).Fix("macros cannot recurse; use _REPEAT, or a loop")
			return
		}
		c.depth++
	}
	if c.depth >= maxNesting {
		a.refuseCall(s, st, "macro calls nest deeper than the limit of %d", maxNesting)
		a.gaveUp = true
		return
	}
	inner := &scope{parent: a.globals, call: c}
	if a.isBuiltIn(m.pos.File) {
		inner.parent = a.builtIns
	}
	for i, parameter := range m.parameters {
		a.bind(inner, parameter.text, parameter.pos, a.resolve(s, st.operands[i]))
	}
	a.expandBlock(inner, m.body)
}

// refuseCall leaves one instruction in the call's place, so that its label stays usable.
func (a *assembly) refuseCall(s *scope, st *statement, format string, args ...any) *diag.Problem {
	a.code = append(a.code, instruction{pos: st.pos, call: s.call})
	return a.report(s.call, st.pos, format, args...)
}

func (a *assembly) macroHint(name string) string {
	if file := a.libraryFileWith(name); file != "" {
		return includeHint(file)
	}
	if isElseIf(name) {
		return elseIfHint
	}
	if hint := foreignDirectives[strings.ToLower(name[1:])]; hint != "" && name == strings.ToUpper(name) {
		return hint
	}
	known := slices.AppendSeq(slices.Collect(maps.Keys(directives)), maps.Keys(a.macros))
	known = slices.AppendSeq(known, maps.Keys(a.library.macros))
	known = append(known, callName, returnName, declassifyName)
	near := a.closest(name, slices.Values(known))
	if near != "" {
		return "did you mean " + near + "?"
	}
	return "define it with _MACRO, or include the file that does"
}

func (a *assembly) expandRepeat(s *scope, st *statement) {
	f := &frame{scope: s}
	times, ok := a.evaluateNow(f, &st.operands[0])
	if !ok {
		return
	}
	a.noteChoice(s, st, times.from)
	count, _ := a.requireWithin(f, &st.operands[0], times, 0, slxs.MemoryWords)
	for i := range count {
		a.countStep(s, st.pos)
		if a.gaveUp {
			return
		}
		inner := &scope{parent: s, call: s.call}
		if len(st.operands) == 2 {
			counter := st.operands[1]
			value := reference{kind: numberOperand, number: number{Int: exact.Of(i)}}
			a.bind(inner, counter.text, counter.pos, value)
		}
		a.expandBlock(inner, st.body)
	}
}

func (a *assembly) expandCondition(s *scope, st *statement) {
	first := a.resolve(s, st.operands[0])
	holds := first.isLiteral()
	if st.kind == ifSameStatement {
		second := a.resolve(s, st.operands[1])
		holds = first.kind != brokenOperand && first.sameAs(second)
		if first.kind == numberOperand && second.kind == numberOperand {
			a.noteChoice(s, st, first.number.from.join(second.number.from))
		}
		if holds {
			a.warnOfCutComparison(st, first, second)
		}
	}
	block := st.orElse
	if holds {
		block = st.body
	}
	a.expandBlock(&scope{parent: s, call: s.call}, block)
}
