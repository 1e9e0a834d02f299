// Package suite runs the hardware regression on one board or on several, and saves its failures.
package suite

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"slxs"
	"slxs/board/regress"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/internal/atomicfile"
)

// ErrEmptyShard is the warning that a shard holds no test.
var ErrEmptyShard = errors.New("holds no test")

// A Shard is part Index, from 1, of Total parts.
type Shard struct{ Index, Total int }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Total) }

// Regression is one run of the tests.
type Regression struct {
	Board target.Choice
	Seed  uint64
	Count int // of random programs
	Shard Shard
	// Only, if set, is a pattern for the names or the groups of the tests to run.
	Only string
	// AnyClocks lets an instruction take any number of clocks.
	AnyClocks bool
	// SaveDir takes the programs that fail.
	SaveDir string
	// FailFast skips the tests after the first that fails.
	FailFast bool
	// Traced, if set, takes the waveform of the first failure. That is nil if the failure has none.
	Traced func(*verdict.Wave)
	// Finished hears of each test, in order.
	Finished func(Result)
}

// A Result is a test's outcome.
type Result struct {
	regress.Outcome
	// File is where a failure's program was saved, if it was.
	File string
	// Err is trouble with the board, which left the test without a verdict.
	Err error
	// Skipped says that the test has no verdict, since an earlier one failed, or its board did at power-up.
	Skipped bool
	// PowerSeed is that of the test's simulated board, and 0 for a board on a port.
	PowerSeed int32
	// Verdict is set if the Replay fails by itself, and Breakdown if the design ended the test.
	Verdict   *verdict.Verdict
	Breakdown *verdict.Breakdown
}

// Do runs the tests. Its error is trouble with a board, which stops them all.
func (r Regression) Do(ctx context.Context, listener notice.Listener) error {
	t, err := target.New(r.Board, notice.WithoutProgress(listener)) // progress counts tests
	if err != nil {
		return err
	}
	t.Announce()
	boards := 1
	if t.Simulated() {
		if _, err := t.Build(ctx); err != nil {
			return err
		}
		boards = runtime.GOMAXPROCS(0)
	} else {
		listener.Step("a board on a port is not power-cycled, so the power tests are left out")
	}
	tests, err := r.tests(ctx)
	if err != nil {
		return err
	}
	if len(tests) == 0 {
		listener.Warn(fmt.Errorf("shard %d of %d %w", r.Shard.Index, r.Shard.Total, ErrEmptyShard))
	}

	failure, err := r.run(ctx, t, boards, tests, listener)
	if err != nil || failure == nil || r.Traced == nil {
		return err
	}
	wave, err := failure.Verdict.Wave(ctx, t)
	if err != nil {
		listener.Warn(fmt.Errorf("%s has no waveform: %w", failure.Name, err)) // the verdict stands
	}
	r.Traced(wave)
	return ctx.Err()
}

func (r Regression) tests(ctx context.Context) ([]regress.Test, error) {
	workloads, err := guestWorkloads(ctx)
	if err != nil {
		return nil, err
	}
	tests := regress.Suite(r.Seed, r.Count, workloads...)
	if r.Board.Simulated() {
		tests = append(tests, regress.PowerTests(r.Seed)...)
	}
	if r.Only != "" {
		tests, err = only(tests, r.Only)
		if err != nil {
			return nil, err
		}
	}
	tests = regress.Shard(tests, r.Shard.Index, r.Shard.Total)
	for i := range tests {
		tests[i].AnyClocks = r.AnyClocks
	}
	return tests, nil
}

// run reports every test, and returns the first that failed, if any did.
func (r Regression) run(
	ctx context.Context, t *target.Target, boards int, tests []regress.Test, listener notice.Listener,
) (failure *Result, err error) {
	testing, stop := context.WithCancel(ctx)
	defer stop()
	reported := map[string]bool{}
	stopped, troubled := false, false
	err = r.runPool(testing, t, min(boards, len(tests)), tests, func(result Result) {
		if stopped {
			return
		}
		if err := r.save(&result); err != nil {
			listener.Warn(fmt.Errorf("%s is not saved: %w", result.Name, err))
		}
		r.Finished(result)
		reported[result.Name] = true
		troubled = troubled || result.Err != nil
		listener.Progress("testing", uint64(min(len(reported), len(tests))), uint64(len(tests)))
		if result.Fault != nil && failure == nil {
			failure = &result
		}
		stopped = r.FailFast && failure != nil
		if stopped {
			stop()
		}
	})
	if !stopped || troubled {
		return failure, err
	}
	for _, test := range tests {
		if !reported[test.Name] {
			r.Finished(Result{Outcome: regress.Outcome{Name: test.Name}, Skipped: true})
		}
	}
	return failure, ctx.Err()
}

// only returns the tests whose name or group matches pattern. That must be at least one.
func only(tests []regress.Test, pattern string) ([]regress.Test, error) {
	if _, err := path.Match(pattern, ""); err != nil {
		return nil, fmt.Errorf("the tests %q: %w", pattern, err)
	}
	var chosen []regress.Test
	var groups []string
	for _, test := range tests {
		group, _, _ := strings.Cut(test.Name, "/")
		byName, _ := path.Match(pattern, test.Name)
		byGroup, _ := path.Match(pattern, group)
		if byName || byGroup {
			chosen = append(chosen, test)
		}
		if !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("no test matches %q; the groups are %s", pattern, strings.Join(groups, ", "))
	}
	return chosen, nil
}

// save writes a failure's program as a dump, under a heading that says what it shows.
func (r Regression) save(result *Result) error {
	if result.Verdict == nil {
		return nil
	}
	path := filepath.Join(r.SaveDir, strings.ReplaceAll(result.Name, "/", "-")+".txt")
	rows := result.Replay.Memory().Dump(slxs.RowWords)
	content := fmt.Appendf(nil, "-- %s: %s\n%s", result.Name, result.Fault.Summary, rows)
	if err := atomicfile.Write(path, content); err != nil {
		return err
	}
	result.File = path
	return nil
}
