package batch

import (
	"iter"
	"slices"

	"slxs"
	"slxs/board"
)

// Two ranges are joined over a gap that costs less than another request would.
const (
	transferGap = 12   // words, whose bytes are about those of a request and its answer
	hashGap     = 4096 // words, at a clock each
)

// cover returns ranges that hold the addresses, in order. It sorts addrs.
func cover(addrs []slxs.Addr, gap int) (ranges []board.Range) {
	slices.Sort(addrs)
	for _, addr := range addrs {
		ranges = board.AppendRange(ranges, board.Range{Start: int(addr), End: int(addr) + 1}, gap+1)
	}
	return ranges
}

// marked returns the addresses that have a mark.
func marked(marks *[slxs.MemoryWords]bool) (addrs []slxs.Addr) {
	for addr, isMarked := range marks {
		if isMarked {
			addrs = append(addrs, slxs.Addr(addr))
		}
	}
	return addrs
}

// frames cuts words, which lie from start on, to the size that the line bears at the time.
func frames(start int, words []slxs.Word, size func() int) iter.Seq2[int, []slxs.Word] {
	return func(yield func(int, []slxs.Word) bool) {
		for at := 0; at < len(words); {
			end := min(at+size(), len(words))
			if !yield(start+at, words[at:end]) {
				return
			}
			at = end
		}
	}
}
