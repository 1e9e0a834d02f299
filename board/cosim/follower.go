package cosim

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/refsim"
)

// A Follower moves a board to the states that a debugger asks for, and checks each run against the reference.
type Follower struct {
	board   *board.Board
	program *slxs.Program
	ref     *expected.Machine
	// extraClocks is what the board had counted beyond the reference when it was attached.
	extraClocks uint64
}

// Follow flashes the program. Its names are used to describe a disagreement.
func Follow(ctx context.Context, b *board.Board, program *slxs.Program) (*Follower, error) {
	f := &Follower{board: b, program: program, ref: expected.New(program.Image, expected.TimingOf(b.Info(), false))}
	if _, err := b.CheckClocks(ctx); err != nil {
		return nil, err
	}
	return f, b.Flash(ctx, program.Image)
}

// Attach is Follow for a stopped board that has the given state and memory. It sends nothing.
// Only the total of the clocks is checked, since Board.CheckClocks would change the state.
func Attach(b *board.Board, program *slxs.Program, state wire.State, memory *slxs.Memory) *Follower {
	ref := expected.New(memory[:], expected.TimingOf(b.Info(), false))
	ref.Resume(state)
	return &Follower{board: b, program: program, ref: ref, extraClocks: state.Clocks - ref.State().Clocks}
}

// AllowAnyClocks lets an instruction take any number of clocks from here on.
func (f *Follower) AllowAnyClocks() { f.ref.Timing = expected.AnyClocks }

// Load gives the board the machine's state.
func (f *Follower) Load(ctx context.Context, m *refsim.Machine) error {
	// Restore goes by hashes, in which changes can cancel, so the words that are known to change are written first.
	var changed []board.Range
	for _, word := range differences(&m.Mem, &f.ref.Mem) {
		const gapWorthAFrame = 16
		addr := int(word.Addr)
		changed = board.AppendRange(changed, board.Range{Start: addr, End: addr + 1}, gapWorthAFrame)
	}
	if err := f.board.Write(ctx, &m.Mem, changed...); err != nil {
		return err
	}
	f.ref = expected.New(nil, f.ref.Timing)
	f.ref.Machine = *m
	f.extraClocks = 0
	return f.board.Restore(ctx, &m.Mem, f.ref.State())
}

// RunTo runs the board to a cycle, or until ctx ends, which is no error.
// It says where the board stands and how it differs from the reference, if it does.
func (f *Follower) RunTo(
	ctx context.Context, cycle uint64,
) (pc slxs.Addr, cycles uint64, disagreement string, err error) {
	got, err := f.board.Run(ctx, cycle, nil)
	interrupted := ctx.Err() != nil
	ctx = context.WithoutCancel(ctx)
	if interrupted {
		got, err = f.board.Stop(ctx)
		cycle = min(cycle, got.Cycles)
	}
	if err == nil {
		err = f.ref.Advance(ctx, cycle)
	}
	got.Clocks = (got.Clocks - f.extraClocks) & wire.MaxCount
	result := Result{Board: got, Reference: f.ref.State(), AnyClocks: f.ref.Timing == expected.AnyClocks}
	if err == nil {
		result.Differences, err = readDifferences(ctx, f.board, &f.ref.Mem)
	}
	result.Match = f.ref.Agrees(got) && got.Halted == f.ref.Halted() && len(result.Differences) == 0
	return got.PC, got.Cycles, result.Explain(f.program), err
}

// Read copies words from the board into memory.
func (f *Follower) Read(ctx context.Context, memory *slxs.Memory, first slxs.Addr, count int) error {
	return f.board.Read(ctx, memory, board.Range{Start: int(first), End: int(first) + count})
}
