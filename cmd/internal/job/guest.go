package job

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"slxs"
	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/guest"
	"slxs/guest/fortis"
	"slxs/internal/describe"
	"slxs/internal/text"
	"slxs/refsim"
)

// ErrGuestBinary means that a binary was given where only source will do.
var ErrGuestBinary = errors.New("a binary, not source")

// GuestAsm assembles a guest's source.
type GuestAsm struct {
	Source  string
	Machine guest.Machine // nil to guess
	// Output is the file that the caller will write.
	Output string
}

// Do returns the program, which holds its binary.
func (j GuestAsm) Do() (*guest.Program, error) {
	if err := load.RefuseOverwrite(j.Output, j.Source); err != nil {
		return nil, err
	}
	p, err := load.Guest(j.Source, j.Machine)
	if err != nil {
		return nil, err
	}
	if !p.FromSource {
		return nil, fmt.Errorf("%s is %w", text.InputName(j.Source), ErrGuestBinary)
	}
	return p.Program, nil
}

// A Place is where a guest runs.
type Place string

// In the last two, the guest's interpreter in SLXS runs.
const (
	InGo        Place = "go"
	OnReference Place = "refsim"
	OnBoard     Place = "board"
)

// GuestRun runs a guest's source or binary.
type GuestRun struct {
	File      string
	Machine   guest.Machine // nil to guess
	Place     Place
	Board     target.Choice
	MaxSteps  uint64
	AnyClocks bool
	Input     []byte
	// Typed, if set, replaces Input for Fortis in Go, as in that machine's own emulator.
	Typed io.ByteReader
	// Echo gets the output: in Go as it comes, and elsewhere at the end.
	Echo io.Writer
}

// Do returns how the guest ended. An error of the guest's own is no error here: see GuestEnding.Err.
func (j GuestRun) Do(ctx context.Context, listener notice.Listener) (*GuestEnding, error) {
	p, err := load.Guest(j.File, j.Machine)
	if err != nil {
		return nil, err
	}
	warn(listener, p.Warnings)
	ending := &GuestEnding{file: text.InputName(j.File)}
	if j.Place == InGo {
		var input io.ByteReader = bytes.NewReader(j.Input)
		if j.Typed != nil && p.Machine == (fortis.Machine{}) {
			input = j.Typed
		}
		ending.Result, err = guest.Run(ctx, p.Program, input, j.Echo, j.MaxSteps)
	} else {
		err = j.runHosted(ctx, p.Program, ending, listener)
	}
	ending.Source = p.Lines[ending.Addr]
	return ending, err
}

func (j GuestRun) runHosted(ctx context.Context, p *guest.Program, into *GuestEnding, listener notice.Listener) error {
	hosted, err := guest.Host(p, j.Input, j.MaxSteps)
	if err != nil {
		return err
	}
	run := simulateHosted
	if j.Place == OnBoard {
		run = j.cosimHosted
	}
	memory, cycles, err := run(ctx, hosted, listener)
	if err != nil {
		return err
	}
	into.Result = hosted.Result(memory)
	into.Cycles = cycles
	_, _ = j.Echo.Write(into.Output) // the ending has it all the same
	return nil
}

func simulateHosted(ctx context.Context, h *guest.Hosted, listener notice.Listener) (*slxs.Memory, uint64, error) {
	machine := refsim.New(h.Image)
	err := simulate(ctx, machine, h.MaxCycles(), listener)
	return &machine.Mem, machine.Cycles, err
}

// A GuestFault is a board that failed as it ran a guest's interpreter.
type GuestFault struct {
	*verdict.Verdict
	Interpreter *slxs.Program
	Port        string
}

func (f *GuestFault) Error() string { return f.Explain(f.Interpreter) }

func (j GuestRun) cosimHosted(ctx context.Context, h *guest.Hosted, l notice.Listener) (*slxs.Memory, uint64, error) {
	t, err := target.New(j.Board, l)
	if err != nil {
		return nil, 0, err
	}
	t.Announce()
	ran := &GuestFault{Interpreter: &h.Program}
	err = verdict.With(ctx, t, func(bench *verdict.Bench) (err error) {
		ran.Verdict, err = bench.Compare(ctx, h.Image, cosim.Options{MaxCycles: h.MaxCycles(), AnyClocks: j.AnyClocks})
		ran.Port = bench.Name()
		return err
	})
	if err != nil {
		return nil, 0, err
	}
	if !ran.Passed() {
		return nil, 0, ran
	}
	result := ran.Result
	match := fmt.Sprintf("match: %s compared on %s", text.Count(result.Board.Cycles, "cycle"), ran.Port)
	switch {
	case j.AnyClocks:
		match += "; " + describe.ClocksNotChecked
	case result.TotalClocksOnly:
		match += "; " + describe.TotalClocksOnly
	}
	l.Step(match)
	return result.Memory, result.Board.Cycles, nil
}

// ErrStepLimit means that a guest ran out of steps.
var ErrStepLimit = errors.New("the guest did not halt")

// A GuestEnding is where a guest stopped.
type GuestEnding struct {
	guest.Result
	// Source is the line of the last instruction, if the guest came from source.
	Source slxs.Line
	// Cycles counts those of the interpreter, if one ran.
	Cycles uint64

	file string
}

// Err returns the guest's run-time error, or ErrStepLimit. It is nil after a halt.
func (e *GuestEnding) Err() error {
	const longestExcerpt = 200
	place := cmp.Or(e.Source.String(), e.file)
	switch e.Status {
	case guest.Halted:
		return nil
	case guest.StepLimit:
		steps := text.Count(e.Steps, "step")
		err := fmt.Errorf("%s: %w within %s, and stands at address 0x%03x", place, ErrStepLimit, steps, e.Addr)
		return failure.Limit.Of(err)
	}
	excerpt := ""
	if e.Source.Number > 0 {
		excerpt = "\n    " + text.Clip(e.Source.Text, longestExcerpt)
	}
	err := fmt.Errorf("%s: %v at address 0x%03x, in step %d%s", place, e.Status, e.Addr, e.Steps, excerpt)
	return failure.Check.Of(err)
}
