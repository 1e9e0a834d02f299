package regress

import (
	"context"
	"fmt"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/refsim"
)

const longestTest = 100_000_000 // cycles

// An Outcome is the result of one test.
type Outcome struct {
	Name   string
	Cycles uint64
	Time   time.Duration
	// Failure explains a mismatch or a failed check. It is "" for a pass.
	Failure string
	// Replay is a program that shows a mismatch within ReplayCycles. For a random one it is shrunk.
	Replay       slxs.Image
	ReplayCycles uint64
	// Coverage holds the bins that the test hit, if it passed.
	Coverage Coverage
}

// Run runs the test, and explains a failure. An error means that the board could not be asked.
func (t Test) Run(ctx context.Context, b *board.Board) (Outcome, error) { return t.run(ctx, b, true) }

// Passes runs the test, and spends no time on explaining a failure.
func (t Test) Passes(ctx context.Context, b *board.Board) (bool, error) {
	outcome, err := t.run(ctx, b, false)
	return err == nil && outcome.Failure == "", err
}

func (t Test) run(ctx context.Context, b *board.Board, explain bool) (outcome Outcome, err error) {
	defer func(start time.Time) { outcome.Name, outcome.Time = t.Name, time.Since(start) }(time.Now())
	program, err := t.Program()
	if err != nil {
		return outcome, err
	}
	options := cosim.Options{Every: t.every, HashOnly: t.hashOnly, SkipSearch: !explain}
	var coverage Coverage
	if !t.loadOnly {
		machine := refsim.New(program.Image)
		if !coverage.follow(machine, longestTest) {
			return outcome, fmt.Errorf("%s does not halt on the reference", t.Name)
		}
		options.MaxCycles = machine.Cycles + 1 // a board that does not halt shows at once
	}
	result, err := cosim.Run(ctx, b, program.Image, options)
	if err != nil {
		return outcome, err
	}
	outcome.Cycles = result.Reference.Cycles
	if result.Match {
		if t.Check != nil {
			if err := t.Check(program, result.Memory); err != nil {
				outcome.Failure = err.Error()
				return outcome, nil
			}
		}
		outcome.Coverage = coverage
		return outcome, nil
	}

	if explain && t.shrinkable {
		if program, result, err = shrink(ctx, b, program, result); err != nil {
			return outcome, err
		}
	}
	outcome.Failure, outcome.Replay = result.Explain(program), program.Image
	if d := result.Divergence; d != nil {
		outcome.ReplayCycles = d.Window.Last
	}
	return outcome, nil
}
