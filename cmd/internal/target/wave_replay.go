package target

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/virtual"
	"slxs/cmd/internal/wave"
	"slxs/internal/tool"
)

// stepsPerCycle bounds the half clocks that are kept of a trace. A slower core gets fewer cycles.
const (
	stepsPerCycle = 64
	spareSteps    = 1 << 14
)

// A replay repeats a run, each time on a board that has just powered up.
type replay struct {
	Run
	model  *virtual.Model
	target *Target
}

// An ending is how a replay ended. The design may fail before there is a result, or after.
type ending struct {
	result  *cosim.Result
	failed  *virtual.Failure
	retired uint64
}

// alone returns the replay of the program with no stop.
func (r replay) alone() replay {
	r.Options.Every = 0
	return r
}

// play compares the run up to a cycle, and then lets a core that got there run some more.
func (r replay) play(ctx context.Context, power virtual.Power, cycle, more uint64) (end ending, err error) {
	options := r.Options
	options.MaxCycles, options.SkipSearch, options.FullDump = cycle, true, false
	power.Seed, power.InTurn = r.PowerSeed, true
	err = r.model.With(ctx, power, r.target.boardOptions(), func(simulated *virtual.Board, b *board.Board) error {
		if err := simulated.StartWave(); err != nil {
			return err
		}
		result, err := cosim.Run(ctx, b, r.Image, options)
		if err != nil {
			return err
		}
		end.result = result
		state := result.Board
		if more > 0 && state.Cycles == cycle && !state.Halted {
			state, err = b.Run(ctx, cycle+more, nil)
		}
		end.retired = state.Cycles
		return err
	})
	if errors.As(err, &end.failed) {
		return end, nil
	}
	return end, err
}

// traceFault records the cycles around one, which is marked as the fault only if shows agrees.
func (r replay) traceFault(ctx context.Context, cycle uint64, shows func(ending) bool) (*Wave, error) {
	first := max(cycle, waveCyclesBefore+1) - waveCyclesBefore
	return r.record(ctx, cosim.Window{First: first, Last: cycle}, true, shows)
}

func (r replay) record(ctx context.Context, cycles cosim.Window, isFault bool, same func(ending) bool) (*Wave, error) {
	dir, err := tool.Workspace(nil)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	power := virtual.Power{Wave: filepath.Join(dir, "wave.vcd")}
	power.Args = []string{fmt.Sprint("+wave_from=", cycles.First-1)}
	more := uint64(0)
	if isFault {
		more = waveCyclesAfter
	}
	var end ending
	steps := spareSteps + stepsPerCycle*int(cycles.Last+1-cycles.First)
	trace, err := wave.Capture(power.Wave, steps, func() (err error) {
		end, err = r.play(ctx, power, cycles.Last, more)
		return err
	})
	if err != nil {
		return nil, err
	}

	w := &Wave{Repeats: same(end)}
	if isFault && w.Repeats {
		w.Fault = cycles.Last
	}
	cut := cycleOf(end.failed)
	w.Form = trace.Render(wave.Run{
		Image: r.Image, First: cycles.First, Retired: end.retired, CutIn: cut, Fault: w.Fault,
	})
	w.Cycles = cosim.Window{First: max(cycles.First, w.First), Last: max(end.retired, cut, w.Fault)}
	return w, nil
}
