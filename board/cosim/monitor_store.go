package cosim

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/internal/expected"
)

// blockWords is the size of the blocks that board.Differing returns.
const blockWords = 256

func blockOf(addr slxs.Addr) board.Range {
	start := int(addr) / blockWords * blockWords
	return board.Range{Start: start, End: start + blockWords}
}

// checkStores fills the memory, writes a block, and has Read and Hash confirm that, with both values of each bit.
// A word that fails whichever command stores it is left to the search, which may find the cycle that it spoils.
func (s *session) checkStores(ctx context.Context) error {
	block := blockOf(0)
	for _, flip := range []slxs.Word{slxs.WordMask, 0} {
		want := new(slxs.Memory)
		for addr := range want {
			want[addr] = flip
		}
		for addr := block.Start; addr < block.End; addr++ {
			const spread = 0x9e37 // odd, so no two words are the same
			want[addr] ^= slxs.Word(addr*spread) & slxs.WordMask
		}
		if err := s.board.Fill(ctx, flip, board.Everything()); err != nil {
			return err
		}
		if err := s.board.Write(ctx, want, block); err != nil {
			return err
		}
		got, err := readBack(ctx, s.board, want, []board.Range{block})
		if err != nil {
			return err
		}
		if err := s.blameStore(ctx, want, differences(want, got)); err != nil {
			return err
		}
	}
	return nil
}

// blameStore returns a *MonitorFault if a word that did not load can be stored by one of Write and Fill only.
func (s *session) blameStore(ctx context.Context, want *slxs.Memory, wrong []Difference) error {
	if len(wrong) == 0 {
		return nil
	}
	// If a word went astray, the first difference may be where it landed.
	missing := max(0, slices.IndexFunc(wrong, func(w Difference) bool { return w.Expected != 0 }))
	for _, i := range slices.Compact([]int{0, missing}) {
		if err := s.compareStores(ctx, want, wrong[i]); err != nil {
			return err
		}
	}
	return nil
}

// compareStores stores a word in three ways, each time over what it wrongly held.
func (s *session) compareStores(ctx context.Context, want *slxs.Memory, word Difference) error {
	block := blockOf(word.Addr)
	write := func() error { return s.board.Write(ctx, want, block) }
	fillAll := func() error { return s.board.Fill(ctx, word.Expected, board.Everything()) }
	fillEach := func() error {
		for addr := block.Start; addr < block.End; addr++ {
			if err := s.board.Fill(ctx, want[addr], board.Range{Start: addr, End: addr + 1}); err != nil {
				return err
			}
		}
		return nil
	}
	byWrite, writeErr := s.holdsAfter(ctx, word, write)
	byFillAll, fillAllErr := s.holdsAfter(ctx, word, fillAll)
	if err := errors.Join(writeErr, fillAllErr); err != nil {
		return err
	}
	const seen = "it does not store 0x%05x at 0x%04x, though %s does"
	if byWrite && !byFillAll {
		return faultIn("Fill", seen, word.Expected, word.Addr, "Write")
	}
	if byWrite || !byFillAll {
		return nil
	}
	// Two addresses that share a word would pass the long Fill, but not this.
	byFillEach, err := s.holdsAfter(ctx, word, fillEach)
	if err != nil || !byFillEach {
		return err
	}
	return faultIn("Write", seen, word.Expected, word.Addr, "Fill")
}

func (s *session) holdsAfter(ctx context.Context, word Difference, store func() error) (bool, error) {
	only := board.Range{Start: int(word.Addr), End: int(word.Addr) + 1}
	memory := new(slxs.Memory)
	memory[word.Addr] = word.Actual
	// Either command may be the faulty one, so both put the wrong word back.
	if err := s.board.Fill(ctx, word.Actual, only); err != nil {
		return false, err
	}
	if err := s.board.Write(ctx, memory, only); err != nil {
		return false, err
	}
	if err := store(); err != nil {
		return false, err
	}
	err := s.board.Read(ctx, memory, blockOf(word.Addr))
	return memory[word.Addr] == word.Expected, err
}

// restore puts the board into the reference's state. Only an inspected trial is reported, so only that
// pays for a check of the memory. A word that no command can store is errNotLoaded.
func (s *session) restore(ctx context.Context, ref *expected.Machine, look depth) error {
	if err := s.board.Restore(ctx, &ref.Mem, ref.State()); err != nil {
		return err
	}
	if look == inspected {
		wrong, err := readDifferences(ctx, s.board, &ref.Mem)
		if err != nil {
			return err
		}
		if len(wrong) > 0 {
			return cmp.Or(s.blameStore(ctx, &ref.Mem, wrong), errNotLoaded)
		}
	}
	return s.set(ctx, ref.State())
}
