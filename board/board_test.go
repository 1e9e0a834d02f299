package board_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readAll(t testing.TB, b *board.Board) *slxs.Memory {
	t.Helper()
	memory := new(slxs.Memory)
	must(t, b.Read(t.Context(), memory, board.Everything()))
	return memory
}

func TestPowersUpStoppedWithRandomMemory(t *testing.T) {
	b := boardtest.Board(t)
	state, err := b.Stop(t.Context())
	if err != nil || state != (wire.State{}) || b.Info() != (wire.Info{Version: 1, ClocksPerCycle: 5, QueueBytes: 4096, ClockHz: 4_000_000}) {
		t.Errorf("%+v, %+v, %v", state, b.Info(), err)
	}
	memory := readAll(t, b)
	if slices.Sort(memory[:]); len(slices.Compact(memory[:])) < 40_000 {
		t.Error("memory is not random")
	}
}

func TestFlashReplacesEverythingWithinItsByteBudget(t *testing.T) {
	b := boardtest.Board(t)
	sparse := make(slxs.Image, 400)
	sparse[0], sparse[10], sparse[399] = 0x7e7e, 0x17d7d, 1
	for _, c := range []struct {
		image  slxs.Image
		budget int
	}{{boardtest.RandomImage(1, slxs.MemoryWords), 150_000}, {boardtest.RandomImage(2, 1000), 3000}, {sparse, 400}} {
		before := b.Stats()
		must(t, b.Flash(t.Context(), c.image))
		if used := b.Stats().BytesSent + b.Stats().BytesReceived - before.BytesSent - before.BytesReceived; used > c.budget {
			t.Errorf("%d words took %d bytes", len(c.image), used)
		}
		if *readAll(t, b) != *c.image.Memory() {
			t.Errorf("after %d words, memory differs", len(c.image))
		}
	}
}

func TestMemoryOutlivesAClient(t *testing.T) {
	simulated, image := boardtest.Start(t, boardtest.Model(t)), boardtest.RandomImage(3, 100)
	first := boardtest.Connect(t, simulated.Port(), board.Options{})
	must(t, first.Flash(t.Context(), image))
	first.Close()
	if equal, err := boardtest.Connect(t, simulated.Port(), board.Options{}).Equals(t.Context(), image.Memory()); !equal {
		t.Error("memory changed", err)
	}
}

func TestLimitsAreAbsoluteAndCountersAreWide(t *testing.T) {
	b, ctx := boardtest.Board(t), t.Context()
	image := boardtest.Assemble(t, "x: 5\n_main: 1, x, _zero; 1, x, _zero;").Image
	must(t, b.Flash(ctx, image))
	const start = 1<<40 - 2
	must(t, b.Restore(ctx, image.Memory(), wire.State{Cycles: start, Clocks: 1<<47 - 6, Signature: 1 << 63}))
	for _, c := range [][2]uint64{{0, 0}, {start + 2, 2}, {start + 2, 2}, {start + 3, 3}, {start + 9, 3}} {
		state, err := b.Run(ctx, c[0], nil)
		if done := c[1]; err != nil || state.Cycles != start+done || state.Clocks != 1<<47-6+5*done || state.Halted != (done == 3) {
			t.Errorf("limit %d: %+v, %v", c[0], state, err)
		}
	}
	want := wire.Digest(1<<63).Sign(4, 0, 12).Sign(5, 4, 16).Sign(5, 3, 20)
	if state, _ := b.Stop(ctx); state.Signature != want || state.LastAddr != 5 || state.LastValue != 3 || state.PC != 20 {
		t.Errorf("%+v", state)
	}
}

func TestCancellingStopsTheCore(t *testing.T) {
	b := boardtest.Board(t)
	must(t, b.Flash(t.Context(), boardtest.Assemble(t, boardtest.Endless).Image))
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := b.Run(ctx, wire.MaxCount, func(wire.State) bool { cancel(); return true }); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	must(t, b.Read(t.Context(), new(slxs.Memory), board.Range{End: 4})) // a running core would refuse
}

func TestFlashNoticesBadMemory(t *testing.T) {
	model := boardtest.Model(t, boardtest.Edit{File: "slxs_bank.v", Old: "<= value_i[16];", New: "<= value_i[16] || row_i == 9999;"})
	b := boardtest.Connect(t, boardtest.Start(t, model).Port(), board.Options{})
	if err := b.Flash(t.Context(), slxs.Image{1, 2, 3, 4}); !errors.Is(err, board.ErrVerify) {
		t.Error(err)
	}
}
