package assembler

import (
	"iter"
	"slices"
	"strings"

	"slxs/internal/diag"
	"slxs/internal/diag/suggest"
)

// report adds an error, with the macro calls that led to it. One that lies in
// the prelude or the library is shown at the user's call.
func (a *assembly) report(c *call, pos diag.Pos, format string, args ...any) *diag.Problem {
	pos, c = a.userPlace(pos, c)
	problem := a.errors.Add(pos, format, args...)
	noteCalls(problem, c)
	return problem
}

func noteCalls(problem *diag.Problem, c *call) {
	const innermost = 4 // the calls between these and the outermost are left out
	for depth := 0; c != nil; depth++ {
		if depth < innermost || c.caller == nil {
			problem.Note(c.pos, "in this call of %s", c.macro.name)
		}
		c = c.caller
	}
}

// userPlace walks out of the prelude and the library, to the user's own source.
func (a *assembly) userPlace(pos diag.Pos, c *call) (diag.Pos, *call) {
	for a.isBuiltIn(pos.File) && c != nil {
		pos, c = c.pos, c.caller
	}
	return pos, c
}

// giveUp reports an error after which going on would take too long, or only bury it in others.
func (a *assembly) giveUp(pos diag.Pos, format string, args ...any) *diag.Problem {
	if a.gaveUp {
		return &diag.Problem{}
	}
	a.gaveUp = true
	return a.errors.Add(pos, format, args...)
}

// reportUnknown advises howToDeclare, unless the name looks like a slip.
func (a *assembly) reportUnknown(s *scope, o operand, howToDeclare string) {
	if o.text == bareShift {
		reportBareShift(&a.errors, o.pos)
		return
	}
	problem := a.report(s.call, o.pos, "%s is not declared", o.text)
	near := a.closestName(s, o.text)
	switch {
	case o.parts != nil && slices.Contains([]string{"len", "length", "sizeof"}, strings.ToLower(o.text)):
		problem.Fix("did you mean %s?", lengthFunction)
	case near != "":
		problem.Fix("did you mean %s?", near)
	case a.macros["_"+o.text] != nil:
		problem.Fix("did you mean the macro _%s?", o.text)
	case isHexDigits(o.text) && len(o.text) > 3:
		problem.Fix("write \"0x%s\" for hexadecimal", o.text)
	default:
		problem.Fix("%s", howToDeclare)
	}
}

// closest suggests a public name. Each search reads every name, so a large program gets only a few.
func (a *assembly) closest(name string, candidates iter.Seq[string]) string {
	const maxSearched = 200_000
	if a.searched > maxSearched {
		return ""
	}
	return suggest.Closest(name, func(yield func(string) bool) {
		for candidate := range candidates {
			a.searched++
			if strings.HasPrefix(candidate, "__") {
				continue
			}
			if !yield(candidate) {
				return
			}
		}
	})
}
