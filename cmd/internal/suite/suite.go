// Package suite runs the hardware regression on one board or on several, and saves its failures.
package suite

import (
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/internal/atomicfile"
)

// Regression is one run of the tests.
type Regression struct {
	Board target.Choice
	Seed  uint64
	Count int // of random programs
	Shard Shard
	// Duration, if not 0, is how long to go on with new seeds. The tests of Seed run to their end in any case.
	Duration time.Duration
	// Only, if there are any, are patterns for the names or the groups of the tests to run.
	Only []string
	// AnyClocks lets an instruction take any number of clocks.
	AnyClocks bool
	// SaveDir takes the programs that fail.
	SaveDir string
	// FailFast skips the tests after the first that fails.
	FailFast bool
	// Lines, if set, takes the line coverage of the simulated boards.
	Lines *virtual.Coverage
	// Traced, if set, takes the waveform of the first failure. That is nil if the failure has none.
	Traced func(*verdict.Wave)
	// Finished hears of each test, in order.
	Finished func(Result)

	uart uartTests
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
	// Unfit is set if it was skipped for another reason: the line cannot carry it.
	Unfit error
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
	r.uart = uartTestsOf(t)
	tests, err := r.choose(ctx, listener)
	if err != nil {
		return err
	}
	t.CountLines(r.Lines)
	if tests.count == 0 && r.Duration == 0 {
		return r.listLines(ctx, t)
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
	failure, err := r.run(ctx, t, boards, tests, listener)
	if err != nil || failure == nil || r.Traced == nil {
		return err
	}
	wave, err := failure.wave(ctx, t)
	if err != nil {
		listener.Warn(fmt.Errorf("%s has no waveform: %w", failure.Name, err)) // the verdict stands
	}
	r.Traced(wave)
	return ctx.Err()
}

// listLines powers a board up for a shard that has no test, since lcov refuses to merge a file with no lines.
func (r Regression) listLines(ctx context.Context, t *target.Target) error {
	if r.Lines == nil {
		return nil
	}
	return failure.Trouble.Of(t.PowerUp(ctx, target.Boot{}, func(*board.Board) error { return nil }))
}

// run reports every test, and returns the first that failed, if any did.
func (r Regression) run(
	ctx context.Context, t *target.Target, boards int, tests selection, listener notice.Listener,
) (failure *Result, err error) {
	testing, stop := context.WithCancel(ctx)
	defer stop()
	reported := 0 // the tests are reported in their order
	stopped, troubled := false, false
	soak := r.newSoak()
	err = r.runPool(testing, t, boards, concat(tests.all, r.share(soak.after(r.Seed))), func(result Result) {
		if stopped {
			return
		}
		if err := r.save(&result); err != nil {
			listener.Warn(fmt.Errorf("%s is not saved: %w", result.Name, err))
		}
		r.Finished(result)
		soak.hear(result)
		reported = min(reported+1, tests.count)
		troubled = troubled || result.Err != nil
		if left := time.Until(soak.end); reported == tests.count && left > 0 {
			listener.Progress("trying new seeds", uint64(r.Duration-left), uint64(r.Duration))
		} else {
			listener.Progress("testing", uint64(reported), uint64(tests.count))
		}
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
	for test := range tests.all {
		reported--
		if reported < 0 {
			r.Finished(Result{Outcome: regress.Outcome{Name: test.Name}, Skipped: true})
		}
	}
	return failure, ctx.Err()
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
