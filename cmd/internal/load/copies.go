package load

import (
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/value"
)

// A StaleCopiesError warns that words declared as copies, as in "e: key", did not follow a change of their source.
type StaleCopiesError struct {
	Source string
	Copies []string
	// OfInput means that the source is loaded from test vectors, and not by Options.Set.
	OfInput bool
}

func (e *StaleCopiesError) Error() string {
	const mostShown = 4
	if len(e.Copies) == 1 {
		return fmt.Sprintf("%s was copied from %s when assembling, and keeps its old value", e.Copies[0], e.Source)
	}
	names := strings.Join(e.Copies[:min(len(e.Copies), mostShown)], ", ")
	if len(e.Copies) > mostShown {
		names += fmt.Sprintf(" and %d more", len(e.Copies)-mostShown)
	}
	return fmt.Sprintf("%s were copied from %s when assembling, and keep their old values", names, e.Source)
}

// warnOfStaleCopies finds the copies that now differ from their source, and were not set themselves.
func (p *Program) warnOfStaleCopies() {
	if len(p.Copies) == 0 || len(p.Assigned) == 0 {
		return
	}
	memory := p.Image.Memory()
	for i, copies := range p.copiesOf(p.Assigned) {
		stale := slices.DeleteFunc(copies, func(c slxs.Copy) bool { return memory[c.Addr] == memory[c.From] })
		if len(stale) > 0 {
			p.Warnings = append(p.Warnings, p.staleCopies(p.Assigned[i], stale))
		}
	}
}

// StaleCopiesOf returns a warning for each of a test's inputs that has copies which are neither inputs nor set.
func (p *Program) StaleCopiesOf(inputs []slxs.Symbol) []error {
	var warnings []error
	copies := p.copiesOf(slices.Concat(p.Assigned, inputs))
	for i, stale := range copies[len(p.Assigned):] {
		if len(stale) > 0 {
			warning := p.staleCopies(inputs[i], stale)
			warning.OfInput = true
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// copiesOf returns the copies of each changed symbol, without those that are changed themselves.
func (p *Program) copiesOf(changed []slxs.Symbol) [][]slxs.Copy {
	setBy := map[slxs.Addr]int{} // the last index in changed that has the word
	for i, symbol := range changed {
		first, count := symbol.Words()
		for n := range count {
			setBy[first+slxs.Addr(n)] = i
		}
		if value.IsBuffer(symbol) {
			setBy[symbol.LengthAt] = i
		}
	}
	isSet := func(addr slxs.Addr) bool {
		_, found := setBy[addr]
		return found
	}
	copies := make([][]slxs.Copy, len(changed))
	for _, c := range p.CopiedFrom(isSet) {
		i := setBy[c.From]
		copies[i] = append(copies[i], c)
	}
	return copies
}

func (p *Program) staleCopies(source slxs.Symbol, copies []slxs.Copy) *StaleCopiesError {
	stale := &StaleCopiesError{Source: source.Name}
	for _, c := range copies {
		stale.Copies = append(stale.Copies, p.WordName(c.Addr))
	}
	return stale
}
