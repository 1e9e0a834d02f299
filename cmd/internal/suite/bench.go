package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/regress"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
)

// The names of what can fail outside any test.
const (
	connecting  = "board/connect"
	poweringUp  = "board/power-up"
	poweringOff = "board/power-off"
)

// A trial is one test on a bench, and the verdicts that it asked for.
type trial struct {
	bench  *verdict.Bench
	failed []*verdict.Verdict
	// atPowerOff is the first objection of a final block, which is no fault of the test's.
	atPowerOff *verdict.Breakdown
}

// runTest returns the test's result, and the design's failure before or after it, if there was one.
// An error is trouble with the board.
func runTest(ctx context.Context, bench *verdict.Bench, test regress.Test) (Result, *verdict.Breakdown, error) {
	t := &trial{bench: bench}
	outcome, err := test.RunOn(ctx, regress.Bench{Use: t.use, Compare: t.compare})
	result := Result{PowerSeed: bench.Choice().PowerSeed}
	var broke *verdict.Breakdown
	switch {
	case errors.As(err, &broke) && broke.Phase == verdict.AtPowerUp:
		result.Name, result.Skipped = test.Name, true
		return result, broke, nil
	case errors.Is(err, regress.ErrPaced):
		result.Name, result.Skipped, result.Unfit = test.Name, true, regress.ErrPaced
		return result, nil, nil
	case broke != nil:
		outcome, err = test.Stopped(broke)
	case err == nil && outcome.Fault != nil && !test.IsProgram() && !bench.Simulated():
		// A board that no longer answers may as well have been unplugged during the test.
		if afterwards := bench.Answers(ctx); afterwards != nil {
			err = fmt.Errorf("%s; then %w", outcome.Failure, afterwards)
		}
	}
	if err != nil {
		return result, nil, fmt.Errorf("in %s: %w", test.Name, err)
	}
	result.Outcome, result.Breakdown = outcome, broke
	result.Verdict = t.verdictOn(outcome)
	return result, t.atPowerOff, nil
}

func (t *trial) use(ctx context.Context, use func(*board.Board) error) error {
	err := t.bench.Use(ctx, use)
	var broke *verdict.Breakdown
	if errors.As(err, &broke) && t.setAside(broke) {
		return nil
	}
	return err
}

func (t *trial) compare(ctx context.Context, image slxs.Image, options cosim.Options) (*cosim.Result, error) {
	v, err := t.bench.Compare(ctx, image, options)
	if err != nil {
		return nil, err
	}
	if v.Breakdown != nil && t.setAside(v.Breakdown) {
		v.Breakdown = nil
	}
	if !v.Passed() {
		t.failed = append(t.failed, v)
	}
	if v.Result == nil {
		return nil, v.Breakdown
	}
	return v.Result, nil
}

// setAside keeps a breakdown that came after the test, and reports whether it did.
func (t *trial) setAside(broke *verdict.Breakdown) bool {
	if broke.Phase != verdict.AtPowerOff {
		return false
	}
	t.atPowerOff = cmp.Or(t.atPowerOff, broke)
	return true
}

// wave returns the waveform of a failure, or nil if it has none.
func (r *Result) wave(ctx context.Context, t *target.Target) (*verdict.Wave, error) {
	if r.Fault.Repeat != nil {
		return verdict.WaveOfRuns(ctx, t, r.PowerSeed, *r.Fault.Repeat)
	}
	return r.Verdict.Wave(ctx, t)
}

// verdictOn returns the verdict on the outcome's Replay, or nil if it has none.
func (t *trial) verdictOn(outcome regress.Outcome) *verdict.Verdict {
	for _, v := range t.failed {
		if outcome.Replay != nil && v.Result == outcome.Fault.Mismatch {
			v.Options.FullDump = outcome.Fault.Options.FullDump
			return v
		}
	}
	return nil
}
