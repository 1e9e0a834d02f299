package main

import (
	"context"
	"fmt"
	"time"

	"slxs/board"
	"slxs/board/regress"
	"slxs/board/virtual"
)

type verdict string

const (
	mismatched verdict = "mismatched"
	silenced   verdict = "silenced"
	equivalent verdict = "equivalent"
	survived   verdict = "survived"
)

// controlTests is how much of the regression each model must pass with no mutant on.
const controlTests = 5

// judgeBatch gives each mutant's verdict. With wholeControl, the model first passes the whole regression.
func judgeBatch(ctx context.Context, d *design, batch []mutant, wholeControl bool) (verdicts []verdict, err error) {
	sources, err := d.sources(ctx, batch)
	if err != nil {
		return nil, err
	}
	model, err := virtual.Build(ctx, virtual.Options{Sources: sources})
	if err != nil {
		return nil, err
	}
	tests := regress.Suite(1, regress.DefaultCount)
	control := tests
	if !wholeControl {
		control = tests[:controlTests]
	}
	if v, err := judge(ctx, model, 0, control); v != survived {
		return nil, fmt.Errorf("the model fails with no mutant on, so every catch would be false: %s (%v)", v, err)
	}

	for i, m := range batch {
		v, _ := judge(ctx, model, i+1, tests[:controlTests])
		// A proof is quicker than the rest of the regression.
		if v == survived {
			if same, err := d.provenEquivalent(ctx, m); err != nil {
				return nil, err
			} else if v = equivalent; !same {
				v, _ = judge(ctx, model, i+1, tests[controlTests:])
			}
		}
		verdicts = append(verdicts, v)
	}
	return verdicts, ctx.Err()
}

// judge runs tests up to the first failure. The error says why a board is taken for silenced.
func judge(ctx context.Context, model *virtual.Model, mutant int, tests []regress.Test) (verdict, error) {
	v := survived
	power := virtual.Power{Seed: 1, Args: []string{fmt.Sprint("+mutant=", mutant)}}
	err := model.With(ctx, power, board.Options{Timeout: 3 * time.Second}, func(_ *virtual.Board, b *board.Board) error {
		for _, test := range tests {
			if passes, err := test.Passes(ctx, b); !passes {
				v = mismatched
				return err
			}
		}
		return nil
	})
	if err != nil {
		return silenced, err
	}
	return v, nil
}
