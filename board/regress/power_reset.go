package regress

import (
	"context"
	"fmt"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// judgeReset checks what the protocol promises after a reset.
func (t Test) judgeReset(ctx context.Context, b *board.Board) (outcome Outcome, err error) {
	program, err := t.Program()
	if err != nil {
		return outcome, err
	}
	broken, err := brokenPromise(ctx, b)
	if broken == "" && err == nil {
		broken, err = t.firstRun(ctx, b, program.Image, &outcome)
	}
	if broken == "" || err != nil {
		return outcome, err
	}
	return Outcome{Failure: broken, Fault: &Fault{Summary: broken}}, nil
}

func brokenPromise(ctx context.Context, b *board.Board) (string, error) {
	greeting := b.Greeting()
	if greeting.Number != 0 {
		return fmt.Sprintf("after a reset the board expects command number 0x%04x, not 0", greeting.Number), nil
	}
	if greeting.Unasked > 0 {
		return "after a reset the board answers requests that were never sent", nil
	}
	if greeting.Garbled {
		return "after a reset the board sends a damaged frame", nil
	}
	state, err := b.Query(ctx)
	if err != nil || state == (wire.State{}) {
		return "", err
	}
	return "after a reset the state is not all zero: " + describeState(state), nil
}

// firstRun runs a program with no Stop or Set before it, since those could make up for a missing reset.
func (t Test) firstRun(ctx context.Context, b *board.Board, image slxs.Image, outcome *Outcome) (string, error) {
	machine := expected.New(image, expected.TimingOf(b.Info(), t.AnyClocks))
	if err := machine.Advance(ctx, wire.MaxCount); err != nil {
		return "", err
	}
	loaded := board.Range{End: len(image)}
	memory := image.Memory()
	if err := b.Write(ctx, memory, loaded); err != nil {
		return "", err
	}
	got, err := b.Run(ctx, machine.Cycles+1, nil)
	if err != nil {
		return "", err
	}
	want := machine.Timing.Due(machine.State(), got)
	if got != want {
		return fmt.Sprintf("the first run after a reset ends with %s; the reference has %s",
			describeState(got), describeState(want)), nil
	}
	if err := b.Read(ctx, memory, loaded); err != nil {
		return "", err
	}
	if !slices.Equal(memory[:loaded.End], machine.Mem[:loaded.End]) {
		return "after the first run since a reset, the words read back differ from the reference's", nil
	}
	outcome.Cycles, outcome.Clocks = got.Cycles, got.Clocks
	return "", nil
}

func describeState(s wire.State) string {
	const format = "running %t, halted %t, mistimed %t, PC 0x%04x, cycles %d, clocks %d, signature %016x, " +
		"last write 0x%05x at 0x%04x"
	return fmt.Sprintf(format,
		s.Running, s.Halted, s.Mistimed, s.PC, s.Cycles, s.Clocks, s.Signature, s.LastValue, s.LastAddr)
}
