package job

import (
	"context"
	"errors"
	"fmt"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// Cosim compares programs on a board and on the reference.
type Cosim struct {
	// Programs are the names to load. With none, the built-in examples run.
	Programs []string
	Load     load.Options
	Board    target.Choice
	Options  cosim.Options
	// Wave records a waveform of the first program.
	Wave bool
	// Compared hears of each program as it ends.
	Compared func(Comparison)
}

// A Comparison is one program's result.
type Comparison struct {
	*cosim.Result
	Program *load.Program
	Port    string
	Traffic board.Stats // since the port was opened
	// Saved means that the files of Program.Views were written, as they are after a match.
	Saved bool
}

// Do compares each program in turn. A mismatch is a Comparison, not an error.
// A design that fails is an error, and may still have a waveform.
func (j Cosim) Do(ctx context.Context, listener notice.Listener) (*target.Wave, error) {
	programs, err := j.load(listener)
	if err != nil {
		return nil, err
	}
	t, err := target.New(j.Board, listener)
	if err != nil {
		return nil, err
	}
	t.Announce()

	first, err := j.compareAll(ctx, t, programs)
	run := target.Run{PowerSeed: t.Seed(), Image: programs[0].Image, Options: j.Options, Result: first}
	designFailed := first == nil && errors.As(err, &run.Failed)
	if !j.Wave || err != nil && !designFailed {
		return nil, err
	}
	wave, waveErr := t.Wave(ctx, run)
	return wave, errors.Join(err, waveErr)
}

func (j Cosim) load(listener notice.Listener) ([]*load.Program, error) {
	if len(j.Programs) == 0 {
		return load.Examples(j.Load)
	}
	var programs []*load.Program
	for _, name := range j.Programs {
		p, err := Input{Name: name, Options: j.Load}.Load(listener)
		if err != nil {
			return nil, err
		}
		for _, view := range p.Views {
			if view.File != "" && len(j.Programs) > 1 {
				return nil, fmt.Errorf("%s can hold the result of one program; name just one", view.File)
			}
		}
		programs = append(programs, p)
	}
	return programs, nil
}
