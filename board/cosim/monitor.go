package cosim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// A MonitorFault is a command of the protocol that does not do what it should.
type MonitorFault struct {
	// Command is Set, Query, Write, Fill, Read or Hash. It is "Read or Hash" if they disagree and neither is cleared.
	Command string `json:"command"`
	// Evidence says in one line what was seen.
	Evidence string `json:"evidence"`
}

func (f *MonitorFault) Error() string { return f.Command + " is faulty: " + f.Evidence }

func faultIn(command, format string, args ...any) error {
	return &MonitorFault{Command: command, Evidence: fmt.Sprintf(format, args...)}
}

// blameMonitor makes a faulty command the result. The cycles are those in which a difference showed.
func (s *session) blameMonitor(fault *MonitorFault, seen Window) {
	s.result.Match = false
	if s.result.Memory == nil {
		s.result.Memory = s.image.Memory()
	}
	if !s.SkipSearch {
		s.result.Divergence = &Divergence{Kind: Monitor, Window: seen, Monitor: fault}
	}
}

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

// A field is one part of a board's state.
type field struct {
	name string
	of   func(wire.State) uint64
	// byRun means that a short run gives each bit both values, so its report can be checked without Set.
	byRun bool
}

var fields = []field{
	{name: "PC", of: func(s wire.State) uint64 { return uint64(s.PC) }, byRun: true},
	{name: "cycle count", of: func(s wire.State) uint64 { return s.Cycles }},
	{name: "clock count", of: func(s wire.State) uint64 { return s.Clocks }},
	{name: "signature", of: func(s wire.State) uint64 { return uint64(s.Signature) }, byRun: true},
	{name: "last address", of: func(s wire.State) uint64 { return uint64(s.LastAddr) }},
	{name: "last value", of: func(s wire.State) uint64 { return uint64(s.LastValue) }},
	{name: "halted flag", of: func(s wire.State) uint64 { return bit(s.Halted) }},
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// stripes give each bit both values, and tell any two bits apart.
var stripes = []uint64{
	0, math.MaxUint64, 0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
	0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
}

// checkSet sets each field in turn to each pattern, with the opposite in the other fields.
func (s *session) checkSet(ctx context.Context) error {
	for _, on := range stripes {
		off := ^on
		for chosen := range 4 {
			p := [4]uint64{off, off, off, off}
			p[chosen] = on
			state := wire.State{
				PC:        slxs.Addr(p[0]),
				Cycles:    p[1] & wire.MaxCount,
				Clocks:    p[2] & wire.MaxCount,
				Signature: wire.Digest(p[3]),
			}
			if err := s.set(ctx, state); err != nil {
				return err
			}
		}
	}
	return nil
}

// set gives the board a state, and checks that it took it.
func (s *session) set(ctx context.Context, want wire.State) error {
	want.Halted, want.LastAddr, want.LastValue = false, 0, 0
	if err := s.board.Set(ctx, want); err != nil {
		return err
	}
	got, err := s.board.Stop(ctx)
	if err != nil {
		return err
	}
	for _, f := range fields {
		if f.of(got) != f.of(want) {
			return s.blameSet(ctx, f, f.of(want), f.of(got))
		}
	}
	return nil
}

// blameSet tells a field that is set wrongly from one that is reported wrongly, where a run can.
func (s *session) blameSet(ctx context.Context, f field, want, got uint64) error {
	const seen = "the %s should be %#x after Set, but reads back as %#x"
	if !f.byRun {
		return faultIn("Set", seen+", unless it is the report of the state that is wrong", f.name, want, got)
	}
	misreported, err := s.misreports(ctx, f, want^got)
	if err != nil {
		return err
	}
	if misreported {
		return faultIn("Query", seen+"; the same bits are wrong after a run", f.name, want, got)
	}
	return faultIn("Set", seen, f.name, want, got)
}

// misreports runs from a state of zeros, and reports whether some of the suspect bits, and nothing else, go wrong.
// A wrong start or a wrong instruction would spread over the whole signature.
func (s *session) misreports(ctx context.Context, suspect field, bits uint64) (bool, error) {
	ref := expected.New(tour(), s.timing())
	if err := s.board.Restore(ctx, &ref.Mem, wire.State{}); err != nil {
		return false, err
	}
	var wrong uint64
	for cycle := uint64(1); cycle <= tourCycles; cycle++ {
		got, err := s.board.Run(ctx, cycle, nil)
		if err != nil {
			return false, err
		}
		if err := ref.Advance(ctx, cycle); err != nil {
			return false, err
		}
		want := ref.State()
		wrong |= suspect.of(got) ^ suspect.of(want)
		for _, f := range fields {
			if f.byRun && f.name != suspect.name && f.of(got) != f.of(want) {
				return false, nil
			}
		}
	}
	return wrong != 0 && wrong&^bits == 0, nil
}

const tourCycles = 32

// tour returns a program that jumps to and fro between two addresses that differ in every bit.
func tour() slxs.Image {
	const here, there, zero = 0x5555, 0xaaaa, 4
	image := make(slxs.Image, slxs.MemoryWords)
	for from, to := range map[int]slxs.Word{0: here, here: there, there: here} {
		copy(image[from:], []slxs.Word{zero, zero, zero, to})
	}
	return image
}
