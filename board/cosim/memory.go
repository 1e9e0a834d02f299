package cosim

import (
	"context"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/internal/expected"
)

// takeRowsToRead returns what was written since the last comparison or, for the last one, all that the
// program touched. It starts a new record of writes.
func (s *session) takeRowsToRead(last bool) []board.Range {
	recent := rowRanges(&s.ref.Written)
	for row, written := range s.ref.Written {
		s.touched[row] = s.touched[row] || written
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
	s.result.Memory, s.result.inferred = got, false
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

// readBack returns the board's memory. It reads the ranges, and whatever else a hash shows to differ from want.
// Read and Hash check each other: if they disagree, the error is a *MonitorFault.
func readBack(ctx context.Context, b *board.Board, want *slxs.Memory, ranges []board.Range) (*slxs.Memory, error) {
	got := *want
	if err := b.Read(ctx, &got, ranges...); err != nil {
		return nil, err
	}
	equal, err := b.Equals(ctx, &got)
	if err != nil || equal {
		return &got, err
	}
	differing, err := b.Differing(ctx, &got)
	if err != nil {
		return nil, err
	}
	first := got
	if err := b.Read(ctx, &got, differing...); err != nil {
		return nil, err
	}
	equal, err = b.Equals(ctx, &got)
	switch {
	case err != nil:
		return nil, err
	case !equal:
		return nil, blameReadOrHash(ctx, b, want, &got)
	case got == first:
		return nil, faultIn("Hash", "it gave two digests for a memory in which Read sees no change")
	}
	for _, word := range differences(&first, &got) {
		if holds(ranges, word.Addr) {
			return nil, misread(word.Addr, word.Expected, word.Actual)
		}
	}
	return &got, nil
}

func holds(ranges []board.Range, addr slxs.Addr) bool {
	return slices.ContainsFunc(ranges, func(r board.Range) bool { return r.Start <= int(addr) && int(addr) < r.End })
}

func misread(addr slxs.Addr, read, held slxs.Word) error {
	return faultIn("Read", "Read disagrees with Hash. It returned 0x%05x from 0x%04x, "+
		"where Hash confirms 0x%05x", read, addr, held)
}

// blameReadOrHash decides which is wrong when the hash is not that of the words read. The one that gives
// what the memory should hold is right, since a fault would hardly hit on that.
func blameReadOrHash(ctx context.Context, b *board.Board, want, read *slxs.Memory) error {
	disputed, err := b.Differing(ctx, read)
	if err != nil {
		return err
	}
	if len(disputed) == 0 {
		return faultIn("Hash", "Hash disagrees with Read over the whole memory, though no block of it differs")
	}
	// The core may have spoilt the block, so it is written afresh. A fault may need the very words that were read.
	block := disputed[0]
	for _, known := range []*slxs.Memory{want, read} {
		if err := b.Write(ctx, known, block); err != nil {
			return err
		}
		if err := judgeBlock(ctx, b, known, block); err != nil {
			return err
		}
	}
	return faultIn("Read or Hash", "Read disagrees with Hash about 0x%04x to 0x%04x", block.Start, block.End-1)
}

// judgeBlock returns a *MonitorFault if just one of Read and Hash sees the words that were written to the block.
func judgeBlock(ctx context.Context, b *board.Board, known *slxs.Memory, block board.Range) error {
	read := *known
	if err := b.Read(ctx, &read, block); err != nil {
		return err
	}
	differing, err := b.Differing(ctx, known)
	if err != nil {
		return err
	}
	hashIsRight := !holds(differing, slxs.Addr(block.Start))
	wrong := differences(known, &read)
	switch {
	case hashIsRight && len(wrong) > 0:
		return misread(wrong[0].Addr, wrong[0].Actual, wrong[0].Expected)
	case !hashIsRight && len(wrong) == 0:
		return faultIn("Hash", "Hash disagrees with Read, which returns what was written to 0x%04x to 0x%04x",
			block.Start, block.End-1)
	}
	return nil
}
