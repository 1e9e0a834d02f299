package batch

import (
	"context"
	"iter"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
)

// A mirror is what a right board's memory holds once it has done all that it was sent, leftovers included.
type mirror struct{ slxs.Memory }

// prepare makes the mirror ready for a run, and returns the ranges that the board must be sent.
func (m *mirror) prepare(t *trace) []board.Range {
	var stale []slxs.Addr
	put := func(addr slxs.Addr, value slxs.Word) {
		if m.Memory[addr] != value {
			m.Memory[addr] = value
			stale = append(stale, addr)
		}
	}
	for _, w := range t.needed {
		put(w.addr, w.value)
	}
	for _, w := range t.writes {
		// An answer left by an earlier case would hide a board that fails to store it.
		if w.isOutput && m.Memory[w.addr] == w.value {
			put(w.addr, w.loaded)
		}
	}
	return cover(stale, transferGap)
}

// run applies the writes of a run.
func (m *mirror) run(t *trace) {
	for _, w := range t.writes {
		m.Memory[w.addr] = w.value
	}
}

func (m *mirror) words(r board.Range) []slxs.Word { return m.Memory[r.Start:r.End] }

// compare hashes the board's whole memory. It also reads the ranges, since errors can cancel in a linear hash.
func (m *mirror) compare(ctx context.Context, client *board.Board, ranges []board.Range) (*evidence, error) {
	got := m.Memory
	if err := client.Read(ctx, &got, ranges...); err != nil {
		return nil, err
	}
	equal, err := client.Equals(ctx, &m.Memory)
	if err != nil || equal && got == m.Memory {
		return nil, err
	}
	blocks, err := client.Differing(ctx, &got)
	if err != nil {
		return nil, err
	}
	if err := client.Read(ctx, &got, blocks...); err != nil {
		return nil, err
	}
	return &evidence{differences: cosim.Differences(0, m.Memory[:], got[:])}, nil
}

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
