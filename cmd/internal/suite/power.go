package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"slxs/board"
	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/cmd/internal/target"
)

// runAlone gives a test a simulated board of its own, so that its result depends on its seed and on no other test.
func (p *pool) runAlone(ctx context.Context, t *target.Target, index int) {
	test := p.tests[index]
	result := Result{PowerSeed: cmp.Or(t.PowerSeed, test.PowerSeed(p.seed))}
	// A test that is no program may need frames to overlap, or to be lost.
	inTurn := test.IsProgram()
	power := virtual.Power{Seed: result.PowerSeed, InTurn: inTurn, MustAnswer: inTurn, Say: t.Say}
	began, ended := false, false
	err := t.PowerUp(ctx, power, func(b *board.Board) (err error) {
		began = true
		result.Outcome, err = test.Run(ctx, b)
		if err != nil {
			return fmt.Errorf("in %s: %w", test.Name, err)
		}
		ended = true
		return nil
	})

	var failed *virtual.Failure
	if errors.As(err, &failed) {
		switch {
		case ended:
			err = p.failOutside(index, "board/power-off", result.PowerSeed, failed)
		case began:
			result.failed = failed
			result.Outcome, err = test.Stopped(failed)
		default:
			result.Name, result.Skipped = test.Name, true
			err = p.failOutside(index, "board/power-up", result.PowerSeed, failed)
		}
	}
	if began && !ended && target.Misbehaved(err) {
		result.Outcome, err = test.Stopped(err)
	}
	if err == nil {
		result.Outcome, err = test.FromPowerUp(ctx, t.Again(ctx, result.PowerSeed), result.Outcome)
	}
	if err == nil {
		p.finish(index, result)
		return
	}
	name := test.Name
	if !began {
		name = connecting
	}
	p.abandon(name, fmt.Errorf("with --power-seed %d: %w", result.PowerSeed, err))
}

// An outsideFailure is the design's failure on a test's board, before the test or after it.
type outsideFailure struct {
	index  int
	result Result
}

// failOutside keeps only the failure on the earliest test's board, as the others seldom say more.
func (p *pool) failOutside(index int, name string, seed int32, failed *virtual.Failure) error {
	outcome, err := regress.Test{Name: name}.Stopped(failed)
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.outside == nil || index < p.outside.index {
		p.outside = &outsideFailure{index: index, result: Result{Outcome: outcome, PowerSeed: seed}}
	}
	return err
}
