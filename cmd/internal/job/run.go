package job

import (
	"bufio"
	"context"
	"io"

	"slxs"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/profile"
	"slxs/internal/text"
	"slxs/internal/value"
	"slxs/refsim"
)

// An Ending is where a run stopped, on the reference or on a board.
type Ending struct {
	Program *load.Program
	Halted  bool
	Cycles  uint64
	PC      slxs.Addr
	// Earlier counts those of the Cycles that a board had run before this run.
	Earlier uint64
	// Memory is whole after a run on the reference. From a board, it holds Program.Printed.
	Memory *slxs.Memory
	// Clocks is set by a board, and Profile and Calls by the reference if a profile was asked for.
	Clocks  *uint64
	Profile *refsim.Profile
	Calls   *profile.Counter
}

// A CycleLimitError is a run that did not halt.
type CycleLimitError struct{ Cycles uint64 }

func (e *CycleLimitError) Error() string {
	return "the program did not halt within " + text.Count(e.Cycles, "cycle")
}

// Err returns a CycleLimitError, unless the program halted.
func (e *Ending) Err() error {
	if e.Halted {
		return nil
	}
	return failure.Limit.Of(&CycleLimitError{Cycles: e.Cycles - e.Earlier})
}

// save writes the files of the program's views. A run that did not halt has no result to write.
func (e *Ending) save() error {
	if !e.Halted {
		return nil
	}
	return saveViews(e.Program, e.Memory)
}

// saveViews writes the files that the program's views name. No board is to blame if that fails.
func saveViews(p *load.Program, memory *slxs.Memory) error {
	return failure.BadInput.Of(value.Save(p.Views, memory))
}

// Dump returns the dump text of the memory.
func (e *Ending) Dump() []byte { return e.Memory.Dump(len(e.Program.Image)) }

// Run runs a program on the reference.
type Run struct {
	Program   Input
	MaxCycles uint64
	Profile   bool
	// Trace, if set, gets a line for each cycle.
	Trace io.Writer
}

// Do runs to the halt or the limit. Reaching the limit is no error here: see Ending.Err.
func (j Run) Do(ctx context.Context, listener notice.Listener) (*Ending, error) {
	p, err := j.Program.Load(listener)
	if err != nil {
		return nil, err
	}
	machine := refsim.New(p.Image)
	ending := &Ending{Program: p, Memory: &machine.Mem}
	if j.Profile {
		ending.Profile = new(refsim.Profile)
		ending.Calls = profile.NewCounter(&p.Symbols)
	}
	if j.Profile || j.Trace != nil {
		err = j.observe(ctx, machine, ending)
	} else {
		err = simulate(ctx, machine, j.MaxCycles, listener)
	}
	if err != nil {
		return nil, err
	}
	ending.Halted = machine.Halted()
	ending.Cycles = machine.Cycles
	ending.PC = machine.PC
	return ending, ending.save()
}

// simulate runs at full speed, and reports progress.
func simulate(ctx context.Context, machine *refsim.Machine, limit uint64, listener notice.Listener) error {
	const cyclesBetweenReports = 1 << 24
	for {
		halted, err := machine.Run(ctx, min(limit, machine.Cycles+cyclesBetweenReports))
		if halted || err != nil || machine.Cycles == limit {
			return err
		}
		listener.Progress("running", machine.Cycles, 0)
	}
}

// observe runs one instruction at a time, and fills in the ending's profile.
func (j Run) observe(ctx context.Context, machine *refsim.Machine, ending *Ending) error {
	const cyclesBetweenLooks = 1 << 12
	trace := bufio.NewWriter(j.Trace)
	defer trace.Flush()
	for machine.Cycles < j.MaxCycles {
		effect, running := machine.Step()
		if !running {
			break
		}
		if j.Profile {
			ending.Profile[effect.PC]++
			ending.Calls.Count(effect.PC, effect.Next)
		}
		if j.Trace != nil {
			line := text.Printable(effect.Trace(&ending.Program.Program, machine.Cycles))
			if _, err := trace.WriteString(line + "\n"); err != nil {
				return err
			}
		}
		if machine.Cycles%cyclesBetweenLooks == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}
