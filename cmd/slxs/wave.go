package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/virtual"
	"slxs/internal/tool"
)

const (
	waveCyclesBefore, waveCyclesAfter = 8, 2
	longestWave                       = 10_000 // cycles
)

// writeWave runs the program again on a model built for tracing, and records only the cycles of interest.
func (con *console) writeWave(ctx context.Context, t *target, p *program, result *cosim.Result, path string) error {
	from, to := uint64(0), min(result.Board.Cycles, longestWave)
	if d := result.Divergence; d != nil {
		from = max(d.Window.First, waveCyclesBefore+1) - waveCyclesBefore - 1
		to = min(d.Window.Last+waveCyclesAfter, from+longestWave)
	}

	traced := *t
	traced.model.Trace = true
	model, err := traced.build(ctx)
	if err != nil {
		return err
	}
	dir, err := tool.Workspace(nil)
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	power := virtual.Power{Wave: filepath.Join(dir, "wave.vcd")}
	err = model.With(ctx, power, t.options, func(simulated *virtual.Board, b *board.Board) error {
		if err := b.Flash(ctx, p.Image); err != nil && !errors.Is(err, board.ErrVerify) {
			return err
		}
		if _, err := b.Run(ctx, from, nil); err != nil {
			return err
		}
		if err := simulated.StartWave(); err != nil {
			return err
		}
		_, err := b.Run(ctx, to, nil)
		return err
	})
	if err != nil {
		return err
	}
	wave, err := os.ReadFile(power.Wave)
	if err == nil {
		err = con.writeOutput(path, wave)
	}
	if err == nil {
		con.notef("wrote cycles %d to %d to %s", from+1, to, path)
	}
	return err
}
