package assembler

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"

	"slxs"
)

// refuseRecursion follows the calls backwards, from each subroutine to those that call it.
func (a *assembly) refuseRecursion() {
	var path []*subroutine // each is called by the next
	placeOnPath := map[*subroutine]int{}
	done := map[*subroutine]bool{}
	var visit func(sub *subroutine)
	visit = func(sub *subroutine) {
		if sub == nil || done[sub] {
			return
		}
		placeOnPath[sub] = len(path)
		path = append(path, sub)
		for _, site := range sub.calls {
			if first, onPath := placeOnPath[site.caller]; onPath {
				a.reportRecursion(site, path[first:])
			} else {
				visit(site.caller)
			}
		}
		path = path[:len(path)-1]
		delete(placeOnPath, sub)
		done[sub] = true
	}
	for _, sub := range a.subroutines {
		visit(sub)
	}
}

// reportRecursion blames a call by the first of cycle to the last.
func (a *assembly) reportRecursion(site callSite, cycle []*subroutine) {
	const mostShown = 8
	message := site.caller.entry.name + " calls itself"
	var between []string
	for _, sub := range slices.Backward(cycle[1:]) {
		if len(between) == mostShown {
			between = append(between, "others")
			break
		}
		between = append(between, sub.entry.name)
	}
	if len(between) > 0 {
		message += " through " + strings.Join(between, ", ")
	}
	in := a.code[site.instruction]
	a.report(in.call, in.pos, "%s", message).Fix("a subroutine keeps one return address, so use a loop")
}

// refuseJumpsIntoSubroutines finds the jumps that would leave a subroutine with nowhere to return to.
func (a *assembly) refuseJumpsIntoSubroutines() {
	for i, in := range a.code {
		label := in.target.symbol
		if in.target.kind != nameOperand || label.kind != slxs.Label {
			continue
		}
		sub := a.subroutineAt(label.instruction)
		if sub == nil || sub == a.subroutineAt(i) {
			continue
		}
		isCall := in.operands[writtenField].symbol == sub.exit
		if !isCall {
			a.report(in.call, in.pos, "this jumps into the subroutine %s, which could not return", sub.entry.name).
				Fix("%s", a.callHint(sub))
		}
	}
}

func (a *assembly) callHint(sub *subroutine) string {
	hint := "write \"" + callName + ", " + sub.entry.name + ";\""
	if a.macros[callName] != nil {
		return "give your own " + callName + " another name, and " + hint
	}
	return hint
}

// subroutineAt returns the subroutine that an instruction belongs to, or nil for the main program.
func (a *assembly) subroutineAt(instruction int) *subroutine {
	startsLater := func(i int) bool { return a.subroutines[i].entry.instruction > instruction }
	after := sort.Search(len(a.subroutines), startsLater)
	if after == 0 {
		return nil
	}
	return a.subroutines[after-1]
}

// closestName suggests what a name that is not declared was meant to be, or returns "".
func (a *assembly) closestName(s *scope, name string) string {
	owner, local, qualified := strings.Cut(name, localSeparator)
	if !qualified {
		return cmp.Or(a.localCalled(name), a.closest(name, s.visibleNames))
	}
	sub := s.subroutineCalled(owner)
	if sub == nil {
		owner = a.closest(owner, s.visibleNames)
		sub = s.subroutineCalled(owner)
	}
	if sub == nil {
		return ""
	}
	if near := a.closest(local, maps.Keys(sub.scope.names)); near != "" {
		return owner + localSeparator + near
	}
	return ""
}

// localCalled returns a name like "double.x" for "x", or "" if no subroutine declares that.
func (a *assembly) localCalled(name string) string {
	for _, sub := range a.subroutines {
		if _, declared := sub.scope.names[name]; declared {
			return sub.qualify(name)
		}
	}
	return ""
}

// declarationHint says how to declare a name.
func (s *scope) declarationHint(name string) string {
	owner, local, qualified := strings.Cut(name, localSeparator)
	switch {
	case !qualified:
		return `declare it, as "` + name + `: 0" or as a label`
	case s.subroutineCalled(owner) == nil:
		return "a name before a '.' must be that of a subroutine"
	}
	return "declare " + local + " in " + owner + ", outside any inner block"
}
