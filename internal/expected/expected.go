// Package expected is the reference machine, with the state that a right board must report.
package expected

import (
	"context"

	"slxs"
	"slxs/board/wire"
	"slxs/refsim"
)

const (
	// Rows is how many rows the memory has.
	Rows = slxs.MemoryWords / slxs.RowWords
	// CancelInterval is how many cycles a long run goes between looks at its context.
	CancelInterval = 1 << 20
)

// A Timing is the number of clocks that each instruction must take.
type Timing uint64

// AnyClocks lets an instruction take any number of clocks. No board may state it.
const AnyClocks Timing = 0

// TimingOf returns the timing that a board states, unless anyClocks waives it.
func TimingOf(info wire.Info, anyClocks bool) Timing {
	if anyClocks {
		return AnyClocks
	}
	return Timing(info.ClocksPerCycle)
}

// Clocks returns what a board's counter shows after that many cycles. It is 0 for AnyClocks.
func (t Timing) Clocks(cycles uint64) uint64 { return (cycles * uint64(t)) & wire.MaxCount }

// Due returns the state that got must equal: want, but for AnyClocks with whatever got says of its clocks.
func (t Timing) Due(want, got wire.State) wire.State {
	if t == AnyClocks {
		want.Clocks, want.Mistimed = got.Clocks, got.Mistimed
	}
	return want
}

// A Machine is the reference with the record that a board keeps. Assigning one copies it whole.
// Step and Advance keep the record. The reference's own Run does not.
type Machine struct {
	refsim.Machine
	Timing    Timing
	Signature wire.Digest
	LastAddr  slxs.Addr
	LastValue slxs.Word
	// Written marks the rows that were written since the caller last cleared it.
	Written [Rows]bool
}

// New returns a machine that has loaded image and stands at PC 0.
func New(image slxs.Image, timing Timing) *Machine {
	m := &Machine{Timing: timing}
	copy(m.Mem[:], image)
	return m
}

// Resume takes over a board's PC, cycle count, signature and last write.
func (m *Machine) Resume(state wire.State) {
	m.PC, m.Cycles = state.PC, state.Cycles
	m.Signature = state.Signature
	m.LastAddr, m.LastValue = state.LastAddr, state.LastValue
}

// Step executes one instruction. If that is a halt, it changes nothing and returns false.
func (m *Machine) Step() (refsim.Effect, bool) {
	effect, ok := m.Machine.Step()
	if ok {
		m.record(&effect)
	}
	return effect, ok
}

// Advance runs to cycle limit, or to a halt.
func (m *Machine) Advance(ctx context.Context, limit uint64) error {
	for m.Cycles < limit {
		if m.Cycles%CancelInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		effect, ok := m.Machine.Step() // m.Step would cost a second call in every cycle
		if !ok {
			break
		}
		m.record(&effect)
	}
	return nil
}

func (m *Machine) record(effect *refsim.Effect) {
	m.Signature = m.Signature.Sign(effect.B, effect.Value, effect.Next)
	m.LastAddr, m.LastValue = effect.B, effect.Value
	m.Written[effect.B/slxs.RowWords] = true
}

// State returns what a board that stopped here would report.
func (m *Machine) State() wire.State {
	return wire.State{
		Halted:    m.Halted(),
		PC:        m.PC,
		Cycles:    m.Cycles,
		Clocks:    m.Timing.Clocks(m.Cycles),
		Signature: m.Signature,
		LastAddr:  m.LastAddr,
		LastValue: m.LastValue,
	}
}

// Agrees compares the instructions executed so far. Whether the next one is a halt belongs to the next cycle.
func (m *Machine) Agrees(got wire.State) bool {
	want := m.Timing.Due(m.State(), got)
	want.Running, want.Halted = got.Running, got.Halted
	return got == want
}
