package cosim

import (
	"context"
	"math"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/expected"
)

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
