package cosim

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/internal/expected"
)

// takeRowsToRead returns what was written since the last comparison or, for the last one, all that the
// program touched. It starts a new record of writes.
func (s *session) takeRowsToRead(last bool) []board.Range {
	recent := rowRanges(&s.ref.Written)
	for row, written := range s.ref.Written {
		if written {
			s.touched[row] = true
		}
	}
	clear(s.ref.Written[:])
	switch {
	case s.HashOnly:
		return nil
	case last && s.FullDump:
		return []board.Range{board.Everything()}
	case last:
		return rowRanges(&s.touched)
	}
	return recent
}

// rowRanges joins the marked rows into as few ranges as it can.
func rowRanges(marked *[expected.Rows]bool) (ranges []board.Range) {
	for row, isMarked := range marked {
		if isMarked {
			start := row * slxs.RowWords
			ranges = board.AppendRange(ranges, board.Range{Start: start, End: start + slxs.RowWords}, 1)
		}
	}
	return ranges
}

// compareMemory reads the ranges back, and checks everything else by hash.
func (s *session) compareMemory(ctx context.Context, ranges []board.Range) error {
	s.result.WordsRead = 0
	for _, r := range ranges {
		s.result.WordsRead += r.End - r.Start
	}
	got, err := readBack(ctx, s.board, &s.ref.Mem, ranges)
	if err != nil {
		return err
	}
	s.result.Memory = got
	s.result.Differences = differences(&s.ref.Mem, got)
	return nil
}

// readDifferences returns the words in which the board's memory differs from want.
func readDifferences(ctx context.Context, b *board.Board, want *slxs.Memory) ([]Difference, error) {
	got, err := readBack(ctx, b, want, nil)
	if err != nil {
		return nil, err
	}
	return differences(want, got), nil
}

func differences(want, got *slxs.Memory) []Difference {
	if *got == *want {
		return nil // much quicker than the loop
	}
	return Differences(0, want[:], got[:])
}

// Differences compares two runs of words of one length, which lie from address start on.
func Differences(start int, want, got []slxs.Word) (words []Difference) {
	for i := range want {
		if got[i] != want[i] {
			words = append(words, Difference{Addr: slxs.Addr(start + i), Expected: want[i], Actual: got[i]})
		}
	}
	return words
}
