package board_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/internal/testkit/plant"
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

// wantMemory reads the whole memory back, and names the first word that differs from image.
func wantMemory(t testing.TB, b *board.Board, image slxs.Image) {
	t.Helper()
	got := readAll(t, b)
	for addr, want := range image.Memory() {
		if got[addr] != want {
			t.Errorf("after an image of %d words, %#x holds %#x, want %#x", len(image), addr, got[addr], want)
			return
		}
	}
}

func wantError(t testing.TB, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got error %v, want %q", got, want)
	}
}

func TestPowersUpStoppedWithRandomMemory(t *testing.T) {
	b := boardtest.Board(t)
	state, err := b.Stop(t.Context())
	must(t, err)
	if state != (wire.State{}) {
		t.Errorf("got state %+v, want all zero", state)
	}
	want := wire.Info{Version: 1, ClocksPerCycle: 5, QueueBytes: 4096, ClockHz: 4_000_000}
	if b.Info() != want {
		t.Errorf("got %+v, want %+v", b.Info(), want)
	}
	values := readAll(t, b)[:]
	slices.Sort(values)
	distinct := len(slices.Compact(values))
	if distinct < 40_000 {
		t.Errorf("memory holds %d distinct values, want at least 40,000", distinct)
	}
}

func TestFlashReplacesEverythingWithinItsByteBudget(t *testing.T) {
	b, meter := boardtest.Metered(t)
	sparse := slxs.Image{0: 0x7e7e, 10: 0x17d7d, 399: 1}
	for _, c := range []struct {
		image  slxs.Image
		budget int
	}{
		{boardtest.RandomImage(1, slxs.MemoryWords), 150_000},
		{boardtest.RandomImage(2, 1000), 3000},
		{sparse, 400},
	} {
		used := meter.Cost(func() { must(t, b.Flash(t.Context(), c.image)) })
		if used > c.budget {
			t.Errorf("%d words took %d bytes, want at most %d", len(c.image), used, c.budget)
		}
		wantMemory(t, b, c.image)
	}
}

func TestMemoryOutlivesAClient(t *testing.T) {
	simulated := boardtest.Start(t, boardtest.Model(t))
	image := boardtest.RandomImage(3, 100)
	first := boardtest.Connect(t, simulated.Port(), board.Options{})
	must(t, first.Flash(t.Context(), image))
	first.Close()

	second := boardtest.Connect(t, simulated.Port(), board.Options{})
	equal, err := second.Equals(t.Context(), image.Memory())
	must(t, err)
	if !equal {
		t.Error("Equals gave false for the first client's image, want true")
	}
}

func TestLimitsAreAbsoluteAndCountersAreWide(t *testing.T) {
	const (
		cycles    = 1<<40 - 2
		clocks    = 1<<47 - 6
		signature = wire.Digest(1 << 63)
	)
	b := boardtest.Board(t)
	ctx := t.Context()
	image := boardtest.Assemble(t, "x: 5\n_main: 1, x, _zero; 1, x, _zero;").Image
	must(t, b.Flash(ctx, image))
	must(t, b.Restore(ctx, image.Memory(), wire.State{Cycles: cycles, Clocks: clocks, Signature: signature}))
	for _, c := range []struct {
		limit, executed uint64
		halted          bool
	}{
		{limit: 0, executed: 0},
		{limit: cycles + 2, executed: 2},
		{limit: cycles + 2, executed: 2},
		{limit: cycles + 3, executed: 3, halted: true},
		{limit: cycles + 9, executed: 3, halted: true},
	} {
		state, err := b.Run(ctx, c.limit, nil)
		must(t, err)
		wantCycles := cycles + c.executed
		wantClocks := clocks + 5*c.executed
		if state.Cycles != wantCycles || state.Clocks != wantClocks || state.Halted != c.halted {
			t.Errorf("limit %d: got %+v, want %d cycles, %d clocks, halted %v",
				c.limit, state, wantCycles, wantClocks, c.halted)
		}
	}
	state, err := b.Stop(ctx)
	must(t, err)
	want := wire.State{
		Halted:    true,
		PC:        20,
		Cycles:    cycles + 3,
		Clocks:    clocks + 5*3,
		Signature: signature.Sign(4, 0, 12).Sign(5, 4, 16).Sign(5, 3, 20),
		LastAddr:  5,
		LastValue: 3,
	}
	if state != want {
		t.Errorf("got %+v, want %+v", state, want)
	}
}

func TestCancellingStopsTheCore(t *testing.T) {
	b := boardtest.Board(t)
	must(t, b.Flash(t.Context(), boardtest.Assemble(t, boardtest.Endless).Image))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	giveUp := time.Now().Add(time.Minute)
	_, err := b.Run(ctx, wire.MaxCount, func(wire.State) bool {
		cancel()
		return time.Now().Before(giveUp)
	})
	wantError(t, err, context.Canceled)
	must(t, b.Read(t.Context(), new(slxs.Memory), board.Range{End: 4})) // a running core would refuse
}

var stuckBit = plant.Edit{File: "slxs_bank.v", Old: "<= value_i[16];", New: "<= value_i[16] || row_i == 9999;"}

func TestFlashNoticesBadMemory(t *testing.T) {
	b := boardtest.Board(t, stuckBit)
	wantError(t, b.Flash(t.Context(), slxs.Image{1, 2, 3, 4}), board.ErrVerify)
}

func TestBadRangesAreRefusedBeforeAnythingIsSent(t *testing.T) {
	b := boardtest.Board(t)
	memory := new(slxs.Memory)
	good := board.Range{Start: 0, End: 4}
	sent := b.Stats().BytesSent
	for _, bad := range []board.Range{
		{Start: slxs.MemoryWords - 1, End: slxs.MemoryWords + 1},
		{Start: slxs.MemoryWords, End: slxs.MemoryWords + 4},
		{Start: -1, End: 4},
		{Start: 8, End: 4},
		{Start: math.MinInt, End: math.MaxInt},
	} {
		wantError(t, b.Read(t.Context(), memory, good, bad), board.ErrRange)
		wantError(t, b.Write(t.Context(), memory, good, bad), board.ErrRange)
		wantError(t, b.Fill(t.Context(), 1, good, bad), board.ErrRange)
	}
	overlong := make(slxs.Image, slxs.MemoryWords+slxs.RowWords)
	wantError(t, b.Flash(t.Context(), overlong), board.ErrRange)
	_, err := b.Update(t.Context(), overlong)
	wantError(t, err, board.ErrRange)
	if got := b.Stats().BytesSent; got != sent {
		t.Errorf("got %d bytes sent, want none", got-sent)
	}

	last := board.Range{Start: slxs.MemoryWords - 1, End: slxs.MemoryWords}
	empty := board.Range{Start: slxs.MemoryWords, End: slxs.MemoryWords}
	must(t, b.Fill(t.Context(), 7, last, empty))
	must(t, b.Read(t.Context(), memory, last, empty))
	if got := memory[last.Start]; got != 7 {
		t.Errorf("got %d in the last word, want 7", got)
	}
}

func TestAppendRangeBridgesOnlyWhatIsLessThanTheGap(t *testing.T) {
	var got []board.Range
	for _, addr := range []int{2, 2, 3, 6, 10} {
		got = board.AppendRange(got, board.Range{Start: addr, End: addr + 1}, 3)
	}
	if want := []board.Range{{Start: 2, End: 7}, {Start: 10, End: 11}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
