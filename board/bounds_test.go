package board_test

import (
	"math"
	"slices"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
)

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
