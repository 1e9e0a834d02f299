package suite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"path"
	"reflect"
	"slices"
	"strings"

	"slxs"
	"slxs/board/regress"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/guest"
)

// ErrEmptyShard is the warning that a shard holds no test.
var ErrEmptyShard = errors.New("holds no test")

// A Shard is part Index, from 1, of Total parts.
type Shard struct{ Index, Total int }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Total) }

// A selection is the tests of a run. They are made as they are needed, so that their number costs no memory.
type selection struct {
	all   iter.Seq[regress.Test]
	count int
}

// choose returns the shard's part of the tests that the patterns match.
func (r Regression) choose(ctx context.Context, listener notice.Listener) (chosen selection, err error) {
	offered, err := r.offered(ctx)
	if err != nil {
		return chosen, err
	}
	if err := checkPatterns(r.Only, offered); err != nil {
		return chosen, err
	}
	chosen.all = r.share(offered)
	if r.Duration > 0 && !slices.ContainsFunc(r.newSoak().round(r.Seed+1), r.wants) {
		return chosen, errNothingToRepeat
	}
	for range chosen.all {
		chosen.count++
	}
	if chosen.count == 0 && r.Duration == 0 {
		listener.Warn(fmt.Errorf("shard %d of %d %w", r.Shard.Index, r.Shard.Total, ErrEmptyShard))
	}
	return chosen, nil
}

func (r Regression) wants(test regress.Test) bool {
	return len(r.Only) == 0 || slices.ContainsFunc(r.Only, func(pattern string) bool { return matches(pattern, test) })
}

// share yields the shard's part of the tests that are wanted.
func (r Regression) share(tests iter.Seq[regress.Test]) iter.Seq[regress.Test] {
	return func(yield func(regress.Test) bool) {
		place := 0
		for test := range tests {
			if !r.wants(test) {
				continue
			}
			inShard := place%r.Shard.Total == r.Shard.Index-1
			place++
			test.AnyClocks = r.AnyClocks
			if inShard && !yield(test) {
				return
			}
		}
	}
}

// offered returns every test that the board can take.
func (r Regression) offered(ctx context.Context) (iter.Seq[regress.Test], error) {
	workloads, err := guestWorkloads(ctx)
	if err != nil {
		return nil, err
	}
	parts := []iter.Seq[regress.Test]{regress.Tests(r.Seed, r.Count, workloads...)}
	if r.Board.Simulated() {
		parts = append(parts, slices.Values(regress.PowerTests(r.Seed)), r.uart.all)
	}
	return concat(parts...), nil
}

func concat(parts ...iter.Seq[regress.Test]) iter.Seq[regress.Test] {
	return func(yield func(regress.Test) bool) {
		for _, part := range parts {
			for test := range part {
				if !yield(test) {
					return
				}
			}
		}
	}
}

func groupOf(name string) string {
	group, _, _ := strings.Cut(name, "/")
	return group
}

// matches takes a pattern that has been checked.
func matches(pattern string, test regress.Test) bool {
	byName, _ := path.Match(pattern, test.Name)
	byGroup, _ := path.Match(pattern, groupOf(test.Name))
	return byName || byGroup
}

// checkPatterns refuses a pattern that matches no test, even if the others do.
func checkPatterns(patterns []string, tests iter.Seq[regress.Test]) error {
	for _, pattern := range patterns {
		if _, err := path.Match(pattern, ""); err != nil {
			return fmt.Errorf("the tests %q: %w", pattern, err)
		}
	}
	unmatched := slices.Clone(patterns)
	var groups []string
	for test := range tests {
		unmatched = slices.DeleteFunc(unmatched, func(pattern string) bool { return matches(pattern, test) })
		if len(unmatched) == 0 {
			return nil
		}
		if !slices.Contains(groups, groupOf(test.Name)) {
			groups = append(groups, groupOf(test.Name))
		}
	}
	return fmt.Errorf("no test matches %q; the groups are %s", unmatched[0], strings.Join(groups, ", "))
}

const workloadSteps = 1_000_000

// guestWorkloads returns a test for each machine: its interpreter must give what its Go machine does.
func guestWorkloads(ctx context.Context) ([]regress.Test, error) {
	var tests []regress.Test
	for _, machine := range load.GuestMachines() {
		test, err := guestWorkload(ctx, machine)
		if err != nil {
			return nil, err
		}
		tests = append(tests, test)
	}
	return tests, nil
}

func guestWorkload(ctx context.Context, machine guest.Machine) (regress.Test, error) {
	p, input, err := machine.Workload()
	if err != nil {
		return regress.Test{}, err
	}
	hosted, err := guest.Host(p, input, workloadSteps)
	if err != nil {
		return regress.Test{}, err
	}
	check := func(_ *slxs.Program, memory *slxs.Memory) error {
		want, err := guest.Run(ctx, p, bytes.NewReader(input), io.Discard, workloadSteps)
		if err != nil {
			return err
		}
		if got := hosted.Result(memory); !reflect.DeepEqual(got, want) {
			return fmt.Errorf("the interpreter gives %+v, and the Go machine %+v", got, want)
		}
		return nil
	}
	return regress.Test{
		Name:    "guest/" + machine.Name(),
		Program: func() (*slxs.Program, error) { return &hosted.Program, nil },
		Check:   check,
	}, nil
}
