package expected_test

import (
	"context"
	"errors"
	"testing"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// twoSteps takes word 12 from word 13 twice, and halts.
var twoSteps = slxs.Image{
	12, 13, 14, 4,
	12, 13, 14, 8,
	14, 14, 14, 8,
	3, 10, 0, 0,
}

func atHalt() wire.State {
	signature := wire.Digest(0).Sign(13, 7, 4).Sign(13, 4, 8)
	return wire.State{Halted: true, PC: 8, Cycles: 2, Clocks: 10, Signature: signature, LastAddr: 13, LastValue: 4}
}

func TestEveryWayToTheHaltGivesOneState(t *testing.T) {
	advanced := expected.New(twoSteps, 5)
	if err := advanced.Advance(t.Context(), 100); err != nil {
		t.Fatal(err)
	}
	stepped := expected.New(twoSteps, 5)
	stepped.Step()
	resumed := expected.New(stepped.Mem[:], 5)
	resumed.Resume(stepped.State())
	for range 3 {
		stepped.Step()
		resumed.Step()
	}
	for name, m := range map[string]*expected.Machine{"advanced": advanced, "stepped": stepped, "resumed": resumed} {
		if got := m.State(); got != atHalt() {
			t.Errorf("%s: got %+v, want %+v", name, got, atHalt())
		}
		if m.Written != [expected.Rows]bool{3: true} {
			t.Errorf("%s: want row 3 alone marked as written", name)
		}
	}
}

func TestAnyClocksWaivesTheClocksAlone(t *testing.T) {
	for name, c := range map[string]struct {
		change         func(*wire.State)
		timed, untimed bool
	}{
		"not yet halted": {func(s *wire.State) { s.Running, s.Halted = true, false }, true, true},
		"clocks":         {func(s *wire.State) { s.Clocks++ }, false, true},
		"mistimed":       {func(s *wire.State) { s.Mistimed = true }, false, true},
		"PC":             {func(s *wire.State) { s.PC++ }, false, false},
		"cycles":         {func(s *wire.State) { s.Cycles++ }, false, false},
		"signature":      {func(s *wire.State) { s.Signature++ }, false, false},
		"last address":   {func(s *wire.State) { s.LastAddr++ }, false, false},
		"last value":     {func(s *wire.State) { s.LastValue++ }, false, false},
	} {
		got := atHalt()
		c.change(&got)
		for anyClocks, want := range map[bool]bool{false: c.timed, true: c.untimed} {
			m := expected.New(twoSteps, expected.TimingOf(wire.Info{ClocksPerCycle: 5}, anyClocks))
			m.Step()
			m.Step()
			if m.Agrees(got) != want {
				t.Errorf("%s, any clocks %t: want agreement to be %t", name, anyClocks, want)
			}
		}
	}
}

func TestClocksWrapAsTheBoardsCounterDoes(t *testing.T) {
	if got := expected.Timing(4).Clocks(1<<46 + 1); got != 4 {
		t.Errorf("got %d, want 4", got)
	}
}

func TestAdvanceEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := expected.New(twoSteps, 5).Advance(ctx, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func BenchmarkAdvance(b *testing.B) {
	countForEver := slxs.Image{8, 9, 10, 4, 10, 10, 10, 0, 1, 0, 0, 0}
	if err := expected.New(countForEver, 5).Advance(b.Context(), uint64(b.N)); err != nil {
		b.Fatal(err)
	}
}
