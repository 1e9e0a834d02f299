// Package suite runs the hardware regression on one board or on several, and saves its failures.
package suite

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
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
	Traced func(*target.Wave)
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

	failed *virtual.Failure // set if the design ended the test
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
	wave, err := t.Wave(ctx, failure.replay())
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
