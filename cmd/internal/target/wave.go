package target

import (
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board/cosim"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/wave"
)

const (
	waveCyclesBefore = 8
	waveCyclesAfter  = 2
	longestWave      = 10_000 // cycles
)

// errNoCycle is the warning that a failure belongs to no cycle, and so has no waveform.
var errNoCycle = errors.New("no waveform is written, since the failure belongs to no cycle of a run")

// A Run is what happened on a simulated board, with all that it takes to have it happen again.
type Run struct {
	PowerSeed int32
	Image     slxs.Image
	Options   cosim.Options
	// Result is the comparison, unless the design ended the run with Failed.
	Result *cosim.Result
	Failed *virtual.Failure
}

// A Wave is a waveform of some cycles.
type Wave struct {
	*wave.Form
	Cycles cosim.Window
	// Fault is the cycle in which the traced run was seen to go wrong, or 0.
	Fault uint64
	// Repeats says that the traced run ended as the first did: in a match, or with the same fault.
	Repeats bool
}

// Wave repeats a run on a model built for tracing, and records only the cycles of interest.
func (t *Target) Wave(ctx context.Context, run Run) (*Wave, error) {
	if run.Result == nil && cycleOf(run.Failed) == 0 {
		t.listener.Warn(errNoCycle)
		return nil, nil
	}
	design := t.design
	design.Trace = true
	model, err := t.compile(ctx, design)
	if err != nil {
		return nil, err
	}
	r := replay{Run: run, model: model, target: t}
	w, err := r.wave(ctx)
	return w, failure.Trouble.Of(err)
}

// cycleOf returns the cycle in which a design failed, or 0 if it was in none.
func cycleOf(failed *virtual.Failure) (cycle uint64) {
	if failed != nil {
		_, _ = fmt.Sscanf(failed.When, "in cycle %d", &cycle) // other words leave 0
	}
	return cycle
}

// wave tries ever more faithful replays, until one shows the fault.
func (r replay) wave(ctx context.Context) (*Wave, error) {
	if r.Failed == nil && r.Result.Match {
		cycles := cosim.Window{First: 1, Last: min(r.Result.Board.Cycles, longestWave)}
		return r.alone().record(ctx, cycles, false, ending.matches)
	}
	cycle := cycleOf(r.Failed)
	same := func(got ending) bool { return got.failed != nil && *got.failed == *r.Failed }
	if r.Failed == nil {
		cycle = r.Result.Divergence.Cycle
		same = func(got ending) bool { return repeats(got.result, r.Image, r.Result.Divergence) }
	}
	w, err := r.alone().traceFault(ctx, cycle, same)
	if err != nil || w.Repeats || r.Options.Every == 0 {
		return w, err
	}
	r.target.listener.Step("the fault did not repeat by itself, so the run is replayed with its stops")
	return r.traceFault(ctx, cycle, same)
}
