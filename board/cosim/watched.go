package cosim

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/internal/expected"
	"slxs/refsim"
)

const (
	// The look ahead does not end with a short run, so that a replay of its start sends the same commands.
	shortestLookAhead = 1 << 22 // cycles
	longestLookAhead  = 1 << 27

	gapWorthAHash = 1024 // words
	mostWatched   = 4    // ranges
)

// watchedRanges returns a few ranges that hold every row which the program will ever write, read or execute.
// A wrong word elsewhere stays as it is and changes nothing, so it can wait for a hash of the whole memory.
func watchedRanges(ctx context.Context, image slxs.Image, maxCycles uint64) ([]board.Range, error) {
	var used [expected.Rows]bool
	machine := refsim.New(image)
	end := min(max(maxCycles, shortestLookAhead), longestLookAhead)
	for machine.Cycles <= end {
		if machine.Cycles%expected.CancelInterval == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		in, ok := machine.Step()
		if !ok {
			in = machine.Peek()
		}
		for _, addr := range [...]slxs.Addr{in.PC, in.PC + slxs.RowWords - 1, in.A, in.B, in.C} {
			used[addr/slxs.RowWords] = true
		}
		if !ok {
			break
		}
	}
	if maxCycles > end && !machine.Halted() {
		return []board.Range{board.Everything()}, nil
	}
	ranges := bridged(rowRanges(&used), gapWorthAHash)
	for gap := 2 * gapWorthAHash; len(ranges) > mostWatched; gap *= 2 {
		ranges = bridged(ranges, gap)
	}
	return ranges, nil
}

// bridged joins the ranges that are less than gap apart.
func bridged(ranges []board.Range, gap int) (joined []board.Range) {
	for _, r := range ranges {
		joined = board.AppendRange(joined, r, gap)
	}
	return joined
}

// unwatchedDifferences counts the differing words that a quick stop cannot see.
func (s *session) unwatchedDifferences(words []Difference) (count int) {
	for _, word := range words {
		if !holds(s.watched, word.Addr) {
			count++
		}
	}
	return count
}
