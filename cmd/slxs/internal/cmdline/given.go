package cmdline

import (
	"fmt"
	"slices"
	"strings"

	"slxs/internal/text"
)

// A Line is a command line, ready for urfave/cli, with what that library would forget.
type Line struct {
	Args  []string
	Given Givens
}

// A Given is one use of a flag.
type Given struct {
	// Flag is the first of its names, with the dashes.
	Flag  string
	Value string
	// AddsUp is set for a cli.StringSliceFlag. Of any other kind, only the last use counts.
	AddsUp bool
}

// Givens are the flags of a command line, in order. The environment adds none.
type Givens []Given

// Has reports whether a flag, written with its dashes, was given.
func (all Givens) Has(flag string) bool {
	return slices.ContainsFunc(all, func(g Given) bool { return g.Flag == flag })
}

var (
	// definers take NAME=VALUE. They add up, but each name has one value.
	definers = []string{"-D", "--define"}
	// commaLists are read with SplitNames.
	commaLists = []string{"--print", "-p", "--secret", "--in", "--out"}
)

// guestInput is the one flag whose empty value means something.
const guestInput = "--input"

// subject is what a later use replaces, or "" if none does.
func (g Given) subject() string {
	switch {
	case slices.Contains(definers, g.Flag):
		name, _, _ := strings.Cut(g.Value, "=")
		return g.Flag + " " + strings.TrimSpace(name)
	case g.AddsUp:
		return ""
	}
	return g.Flag
}

// Dropped returns a warning for each value that a later one replaces, and for each that is empty.
func (all Givens) Dropped() []error {
	last := map[string]int{}
	for i, g := range all {
		last[g.subject()] = i
	}
	var warnings []error
	for i, g := range all {
		subject := g.subject()
		switch {
		case subject != "" && last[subject] != i:
			warnings = append(warnings, replaced(subject, g.Value, all[last[subject]].Value))
		case g.Value == "" && g.Flag != guestInput:
			warnings = append(warnings, fmt.Errorf("%s has an empty value", g.Flag))
		case slices.Contains(commaLists, g.Flag) && hasEmptyName(g.Value):
			warning := fmt.Errorf("%s %s has an empty name, which is not used", g.Flag, quote(g.Value))
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

func replaced(subject, dropped, kept string) error {
	if dropped == kept {
		return fmt.Errorf("%s is repeated, with the same value %s; it counts once", subject, quote(kept))
	}
	return fmt.Errorf("%s is repeated, so %s is not used; the last value, %s, counts",
		subject, quote(dropped), quote(kept))
}

func quote(value string) string {
	const shownBytes = 300
	return `"` + text.Clip(value, shownBytes) + `"`
}

func hasEmptyName(list string) bool {
	return len(SplitNames([]string{list})) != strings.Count(list, ",")+1
}
