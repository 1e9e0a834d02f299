package job

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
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
	*verdict.Verdict
	Program *load.Program
	Port    string
	Traffic board.Stats // since the port was opened
	// Saved means that the files of Program.Views were written, as they are after a match.
	Saved bool
}

// Do compares each program in turn, up to the first breakdown. A failure is a Comparison, not an error.
func (j Cosim) Do(ctx context.Context, listener notice.Listener) (*verdict.Wave, error) {
	programs, err := j.load(listener)
	if err != nil {
		return nil, err
	}
	t, err := target.New(j.Board, listener)
	if err != nil {
		return nil, err
	}
	t.Announce()
	var first *verdict.Verdict
	err = verdict.With(ctx, t, func(bench *verdict.Bench) error {
		for _, p := range programs {
			v, err := j.compare(ctx, bench, p)
			first = cmp.Or(first, v)
			if err != nil || v.Breakdown != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || !j.Wave {
		return nil, err
	}
	return first.Wave(ctx, t)
}

// compare reports one program. Only a pass writes the files of its views.
func (j Cosim) compare(ctx context.Context, bench *verdict.Bench, p *load.Program) (*verdict.Verdict, error) {
	options := j.Options
	options.FullDump = options.FullDump || printsBeyondImage(p)
	v, err := bench.Compare(ctx, p.Image, options)
	if err != nil {
		return nil, err
	}
	compared := Comparison{Verdict: v, Program: p, Port: bench.Name(), Traffic: bench.Traffic()}
	if v.Passed() {
		err = saveViews(p, v.Result.Memory)
		compared.Saved = err == nil
	}
	j.Compared(compared)
	return v, err
}

// printsBeyondImage reports whether p shows a word outside the rows that a comparison always reads back.
func printsBeyondImage(p *load.Program) bool {
	readWords := len(p.Image) / slxs.RowWords * slxs.RowWords
	return slices.ContainsFunc(rangesOf(p.Printed), func(r board.Range) bool { return r.End > readWords })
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
