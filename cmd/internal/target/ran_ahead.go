package target

import (
	"context"
	"errors"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/virtual"
)

// MismatchBefore returns a mismatch at a stop before the design failed, or nil. The board runs ahead of the stop
// that is being compared, so the wake of a fault can end the simulation before the fault itself is noticed.
func (t *Target) MismatchBefore(ctx context.Context, err error, image slxs.Image, options cosim.Options) *cosim.Result {
	var failed *virtual.Failure
	if options.Every == 0 || !errors.As(err, &failed) || cycleOf(failed) <= options.Every {
		return nil
	}
	lastGood := cycleOf(failed) - 1
	options.MaxCycles = lastGood - lastGood%options.Every
	powerUp := t.Again(ctx, t.Seed())
	var result *cosim.Result
	err = powerUp(func(b *board.Board) (err error) {
		result, err = cosim.Run(ctx, b, image, options)
		return err
	})
	if err == nil {
		err = result.SearchFromPowerUp(ctx, powerUp, image, options)
	}
	if err != nil || result.Match {
		return nil // the design's own failure stands
	}
	return result
}
