package job

import (
	"cmp"
	"context"
	"errors"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
)

// compareAll returns the first program's result. On the simulated board each program has a power-up of its own,
// as its reproducer will.
func (j Cosim) compareAll(ctx context.Context, t *target.Target, programs []*load.Program) (*cosim.Result, error) {
	if !t.Simulated() {
		return j.compareOnPort(ctx, t, programs)
	}
	var first *cosim.Result
	var traffic board.Stats
	for _, p := range programs {
		compared := Comparison{Program: p}
		err := t.With(ctx, func(b *board.Board) error {
			compared.Port = b.Name()
			result, err := cosim.Run(ctx, b, p.Image, j.Options)
			if err != nil {
				return err
			}
			addTraffic(&traffic, b.Stats())
			compared.Result, compared.Traffic = result, traffic
			return result.SearchFromPowerUp(ctx, t.Again(ctx, t.Seed()), p.Image, j.Options)
		})
		if compared.Result == nil {
			if earlier := t.MismatchBefore(ctx, err, p.Image, j.Options); earlier != nil {
				compared.Result, compared.Traffic, err = earlier, traffic, nil
			}
		}
		first = cmp.Or(first, compared.Result)
		// A match stands only if the design's final blocks have no objection.
		if compared.Result != nil && (err == nil || !compared.Match) {
			err = errors.Join(err, j.deliver(compared))
		}
		if err != nil {
			return first, err
		}
	}
	return first, nil
}

// deliver reports a comparison. Only a match writes the files of the program's views.
func (j Cosim) deliver(compared Comparison) (err error) {
	if compared.Match {
		err = saveViews(compared.Program, compared.Memory)
		compared.Saved = err == nil
	}
	j.Compared(compared)
	return err
}

func (j Cosim) compareOnPort(
	ctx context.Context, t *target.Target, programs []*load.Program,
) (first *cosim.Result, err error) {
	err = t.With(ctx, func(b *board.Board) error {
		for _, p := range programs {
			result, err := cosim.Run(ctx, b, p.Image, j.Options)
			if err != nil {
				return err
			}
			first = cmp.Or(first, result)
			err = j.deliver(Comparison{Result: result, Program: p, Port: b.Name(), Traffic: b.Stats()})
			if err != nil {
				return err
			}
		}
		return nil
	})
	return first, err
}
