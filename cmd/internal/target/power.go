package target

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/virtual"
	"slxs/internal/interrupt"
)

const defaultPowerSeed = 1

// Seed returns the seed from which a command's one simulated board powers up.
func (c Choice) Seed() int32 { return cmp.Or(c.PowerSeed, defaultPowerSeed) }

// PowerUp calls use with a new simulated board. An error from use is the board's, unless it has a class.
func (t *Target) PowerUp(ctx context.Context, power virtual.Power, use func(*board.Board) error) error {
	release := interrupt.Hold()
	defer release()
	model, err := t.Build(ctx)
	if err != nil {
		return err
	}
	err = model.With(ctx, power, t.boardOptions(), func(_ *virtual.Board, b *board.Board) error {
		return use(b)
	})
	return Classify(blameDesign(err))
}

// Again returns a way to repeat a power-up. What the design prints has been shown once, and so is dropped.
func (t *Target) Again(ctx context.Context, seed int32) cosim.PowerUp {
	return func(use func(*board.Board) error) error {
		done := false
		err := t.PowerUp(ctx, virtual.Power{Seed: seed, InTurn: true}, func(b *board.Board) error {
			err := use(b)
			done = err == nil
			return err
		})
		if done {
			return nil // a final block may object to a run that was cut short
		}
		return err
	}
}

func (t *Target) withFirstPowerUp(ctx context.Context, use func(*board.Board) error) error {
	err := t.PowerUp(ctx, virtual.Power{Seed: t.Seed(), InTurn: true, Say: t.Say}, use)
	var failed *virtual.Failure
	if errors.As(err, &failed) || lostAnswers(err) {
		t.listener.Step(fmt.Sprint("the board was powered up with --power-seed ", t.Seed()))
	}
	return err
}
