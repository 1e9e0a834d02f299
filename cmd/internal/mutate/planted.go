package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/rtl"
)

// A fault is a designer's mistake, written as the wrong right side of one assignment.
// Its Verilog may use K, the number of the variant, from 0.
type fault struct {
	name     string
	variants int
	at       string // text that occurs once in the file, and holds the assignment's "= "
	when     string // the assignment is wrong only then; "" for always
	wrong    string
	// group must catch it. A catch by another would be luck, so no other is tried.
	group string
}

// A plot is one file of a right design, and the faults that are planted in it.
type plot struct {
	name      string
	path      string // from the top of the checkout
	anyClocks bool
	// resize replaces the first text with the second.
	resize [2]string
	// extras is Verilog that only the faults use.
	extras string
	faults []fault
}

var variantNumber = regexp.MustCompile(`\bK\b`)

// plant returns the source with every fault in it. The plusarg +mutant=N, from 1, turns one variant on.
func (p plot) plant(source string) (string, error) {
	const chooser = `
  integer mutant;
  initial if (!$value$plusargs("mutant=%d", mutant)) mutant = 0;
`
	if !strings.Contains(source, p.resize[0]) {
		return "", fmt.Errorf("%s lacks %q", p.path, p.resize[0])
	}
	source = strings.Replace(source, p.resize[0], p.resize[1], 1)

	insertions := map[int]string{strings.Index(source, "\n);") + len("\n);"): chooser + p.extras}
	for i, f := range p.faults {
		if count := strings.Count(source, f.at); count != 1 {
			return "", fmt.Errorf("%s has %q %d times, so %q has no place", p.path, f.at, count, f.name)
		}
		first := p.choice(i, 0)
		on := fmt.Sprintf("mutant >= %d && mutant < %d", first, first+f.variants)
		if f.when != "" {
			on += " && (" + f.when + ")"
		}
		choice := variantNumber.ReplaceAllString(on+" ? ("+f.wrong+") : ", fmt.Sprintf("(mutant - %d)", first))
		insertions[strings.Index(source, f.at)+strings.Index(f.at, "= ")+len("= ")] += choice
	}
	for _, place := range slices.Backward(slices.Sorted(maps.Keys(insertions))) {
		source = source[:place] + insertions[place] + source[place:]
	}
	return source, nil
}

// choice returns the number that turns on that variant of the fault at index.
func (p plot) choice(index, variant int) int {
	choice := noMutant + 1 + variant
	for _, earlier := range p.faults[:index] {
		choice += earlier.variants
	}
	return choice
}

func (p plot) build(ctx context.Context) (*virtual.Model, error) {
	source, err := os.ReadFile(p.path)
	if err != nil {
		return nil, err
	}
	planted, err := p.plant(string(source))
	if err != nil {
		return nil, err
	}
	sources := rtl.Embedded()
	sources[path.Base(p.path)] = []byte(planted)
	return virtual.Build(ctx, virtual.Options{Sources: sources})
}

// A tally counts variants.
type tally struct {
	sync.Mutex
	caught  map[string]int // by group
	escaped []string
}

func (t *tally) add(f fault, variant int, caught bool) {
	t.Lock()
	defer t.Unlock()
	if caught {
		t.caught[f.group]++
		return
	}
	t.escaped = append(t.escaped, fmt.Sprintf("%s (K = %d) escapes %s", f.name, variant, f.group))
}

// report fails if a variant escaped.
func (t *tally) report(out io.Writer, name string) error {
	slices.Sort(t.escaped)
	for _, escape := range t.escaped {
		fmt.Fprintf(out, "%s: %s\n", name, escape)
	}
	caught, groups := 0, ""
	for _, group := range slices.Sorted(maps.Keys(t.caught)) {
		caught += t.caught[group]
		groups += fmt.Sprintf("; %d by %s", t.caught[group], group)
	}
	fmt.Fprintf(out, "%s: %d of %d caught%s\n", name, caught, caught+len(t.escaped), groups)
	if len(t.escaped) > 0 {
		return fmt.Errorf("%s: %d escaped", name, len(t.escaped))
	}
	return nil
}

// runPlanted tries the faults whose plot and name, as in "cached: the fault", match the pattern.
// A sample is one variant of each.
func runPlanted(ctx context.Context, pattern string, sample bool) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return fmt.Errorf("-planted: %w", err)
	}
	var escapes []error
	for _, p := range plots() {
		var chosen []int
		for i, f := range p.faults {
			if wanted.MatchString(p.name + ": " + f.name) {
				chosen = append(chosen, i)
			}
		}
		if len(chosen) == 0 {
			continue
		}
		counts, err := p.try(ctx, chosen, sample)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		escapes = append(escapes, counts.report(os.Stdout, p.name))
	}
	if len(escapes) == 0 {
		return fmt.Errorf("no planted fault matches %q", pattern)
	}
	return errors.Join(escapes...)
}

func (p plot) try(ctx context.Context, chosen []int, sample bool) (*tally, error) {
	model, err := p.build(ctx)
	if err != nil {
		return nil, err
	}
	j := &judge{try: onModel(model)}
	groups := p.groups()
	counts := &tally{caught: map[string]int{}}
	return counts, inParallel(ctx, chosen, func(ctx context.Context, index int) error {
		f := p.faults[index]
		tests := slices.Clone(groups[f.group])
		for variant := range f.variants {
			if sample && variant != f.variants/2 {
				continue
			}
			caught, err := j.anyCatches(ctx, tests, p.choice(index, variant))
			if err != nil {
				return err
			}
			counts.add(f, variant, caught)
			outcome := "escapes"
			if caught {
				outcome = "is caught by " + tests[0].Name
			}
			fmt.Fprintf(os.Stderr, "%s: %s (K = %d) %s\n", p.name, f.name, variant, outcome)
		}
		return nil
	})
}

// groups returns the default regression by group. Each program is made only once.
func (p plot) groups() map[string][]regress.Test {
	groups := map[string][]regress.Test{}
	_, tests := regression(nil)
	for _, test := range tests {
		test.AnyClocks = p.anyClocks
		if test.Program != nil {
			test.Program = sync.OnceValues(test.Program)
		}
		group, _, _ := strings.Cut(test.Name, "/")
		groups[group] = append(groups[group], test)
	}
	return groups
}

// anyCatches stops at the first test that fails, and moves it to the front, as it may well catch the next variant.
func (j *judge) anyCatches(ctx context.Context, tests []regress.Test, choice int) (bool, error) {
	for i, test := range tests {
		catches, err := j.catches(ctx, test, choice)
		if err != nil {
			return false, err
		}
		if catches {
			copy(tests[1:], tests[:i])
			tests[0] = test
			return true, nil
		}
	}
	return false, nil
}
