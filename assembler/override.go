package assembler

import (
	"slices"
	"strings"

	"slxs/internal/diag"
	"slxs/internal/diag/suggest"
)

// overrideFile is the name under which errors show an override. C compilers place their -D there too.
const overrideFile = "<command line>"

// An override replaces the contents of one of the user's constants.
type override struct {
	statement
	applied bool
}

// readOverride parses "NAME=VALUE" as the declaration of a constant.
func (a *assembly) readOverride(written string) error {
	file, err := a.decode(overrideFile, []byte(written))
	if err != nil {
		return err
	}
	errorsBefore := a.errors.Len()
	p := &parser{assembly: a, file: file, tokens: scan(file, &a.errors)}
	if !p.sees(tokenName) || p.peek(1).kind != '=' {
		a.errors.Add(diag.Pos{File: file}, "expected a constant's name, '=' and a value").Fix("write it as ROUNDS=10")
		return nil
	}
	st := p.constant()
	if a.errors.Len() > errorsBefore {
		return nil
	}
	if !p.sees(tokenEnd) {
		p.expected("nothing after the value")
		return nil
	}
	if a.overrides == nil {
		a.overrides = map[string]*override{}
	}
	a.overrides[st.name] = &override{statement: st}
	return nil
}

// applyOverride changes a constant of the program, or of a subroutine, if it is to be overridden.
func (a *assembly) applyOverride(c *constant) {
	name := c.name
	if sub := c.scope.subroutine; sub != nil {
		name = sub.qualify(name)
	} else if c.scope != a.globals {
		return
	}
	o := a.overrides[name]
	if o == nil {
		return
	}
	o.applied = true
	if len(c.parameters) > 0 {
		a.errors.Add(o.pos, "%s has parameters, so it cannot be overridden", name).Note(c.pos, "it is declared here")
		return
	}
	c.contents = &o.operands[0]
}

// overridableNames lists the constants without parameters, of the program and of its subroutines.
func (a *assembly) overridableNames() []string {
	names := a.globals.plainConstants()
	for _, sub := range a.subroutines {
		for _, name := range sub.scope.plainConstants() {
			names = append(names, sub.qualify(name))
		}
	}
	slices.Sort(names)
	return names
}

func (s *scope) plainConstants() (names []string) {
	for name, r := range s.names {
		if r.constant != nil && len(r.constant.parameters) == 0 {
			names = append(names, name)
		}
	}
	return names
}

// refuseUnknownOverrides keeps a misspelt name from leaving the program as it was, in silence.
func (a *assembly) refuseUnknownOverrides() {
	for name, o := range a.overrides {
		if !o.applied {
			a.reportUnknownOverride(name, o.pos)
		}
	}
}

func (a *assembly) reportUnknownOverride(name string, pos diag.Pos) {
	owner, local, qualified := strings.Cut(name, localSeparator)
	what := "global constant"
	if qualified {
		what = "constant"
	}
	problem := a.errors.Add(pos, "%s has no %s %s", a.main.Name, what, name)
	declared, _ := a.globals.lookUp(name)
	near := suggest.Symbol(name, a.result.Constants)
	switch sym := declared.symbol; {
	case sym != nil && sym.scope != a.builtIns:
		problem.Fix("%s is a %s in memory", name, sym.kind).Note(sym.pos, "it is declared here")
	case near != "":
		problem.Fix("did you mean %s?", near)
	case !qualified:
		problem.Fix("declare it there with a default, as \"%s = 0\"", name)
	case a.globals.subroutineCalled(owner) == nil:
		problem.Fix("a name before a '.' must be that of a subroutine")
	default:
		problem.Fix("declare it in %s with a default, as \"%s = 0\"", owner, local)
	}
}
