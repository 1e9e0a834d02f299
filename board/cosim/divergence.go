package cosim

import (
	"context"
	"slices"

	"slxs"
	"slxs/refsim"
)

// A Kind says how board and reference came apart.
type Kind string

const (
	// Instruction is a wrong write, a wrong branch, or a disagreement on halting.
	Instruction Kind = "instruction"
	// Clocks is a right instruction that took the wrong number of clocks.
	Clocks Kind = "clocks"
	// Memory is a word that changed although no instruction wrote it. At cycle 0, it did not load.
	Memory Kind = "memory"
	// Transient is a fault that did not repeat, so that only its Window is known.
	Transient Kind = "transient"
)

// A Window is a range of cycles, counted from 1.
type Window struct {
	First uint64 `json:"first"`
	Last  uint64 `json:"last"`
}

// An Outcome is what one side did in a cycle. For Memory, Addr and Value are those of the changed word.
type Outcome struct {
	Addr   slxs.Addr `json:"addr"`
	Value  slxs.Word `json:"value"`
	NextPC slxs.Addr `json:"next_pc"`
	Clocks uint64    `json:"clocks"`
	// Halted and Hung mean that the side executed nothing.
	Halted bool `json:"halted,omitempty"`
	Hung   bool `json:"hung,omitempty"`
}

// A Divergence is the first cycle at which board and reference differ.
type Divergence struct {
	Kind             Kind
	Cycle            uint64 // from 1; for Transient, the first of Window
	Window           Window
	Instruction      refsim.Effect   // as the reference sees it
	Before           []refsim.Effect // the cycles just before
	Expected, Actual Outcome
	// Differences lists the words that differ right after the cycle.
	Differences []Difference
}

const cyclesShownBefore = 5

// explain describes a trial whose last cycle is the first wrong one.
func (s *session) explain(ctx context.Context, base *reference, t trial) (*Divergence, error) {
	d := &Divergence{Kind: Instruction, Cycle: t.to, Window: Window{t.to, t.to}}
	before := *base
	if err := before.advance(ctx, max(t.to-1, cyclesShownBefore)-cyclesShownBefore); err != nil {
		return nil, err
	}
	for before.Cycles < t.to-1 && !before.Halted() {
		effect, _ := before.Step()
		d.Before = append(d.Before, effect)
	}
	var err error
	if _, d.Differences, err = readBack(ctx, s.board, &t.ref.Mem, nil); err != nil {
		return nil, err
	}

	in := before.Peek()
	d.Instruction = in
	d.Expected = Outcome{Addr: in.B, Value: in.Value, NextPC: in.Next, Clocks: before.clocksPerCycle}
	if in.Halts() {
		d.Expected.Halted, d.Expected.Clocks = true, 0
	}
	d.Actual = Outcome{Addr: t.got.LastAddr, Value: t.got.LastValue, NextPC: t.got.PC, Clocks: t.got.Clocks - before.state().Clocks}
	if t.got.Cycles < t.to {
		d.Actual = Outcome{Addr: in.B, Value: in.MemB, NextPC: t.got.PC, Halted: t.got.Halted, Hung: !t.got.Halted}
	}

	onTime := d.Actual
	onTime.Clocks = d.Expected.Clocks
	switch {
	case onTime != d.Expected || t.got.Signature != t.ref.signature:
	case d.Actual != d.Expected:
		d.Kind = Clocks
	case len(d.Differences) > 0:
		d.readWriteFromMemory()
	}
	return d, nil
}

// readWriteFromMemory handles a core that reported the right write while memory shows otherwise.
func (d *Divergence) readWriteFromMemory() {
	missed := slices.IndexFunc(d.Differences, func(w Difference) bool { return w.Addr == d.Expected.Addr })
	if missed < 0 {
		d.blameMemory(d.Differences[0])
		return
	}
	d.Actual.Value = d.Differences[missed].Actual
	if stray := slices.IndexFunc(d.Differences, func(w Difference) bool { return w.Actual == d.Expected.Value }); stray >= 0 {
		d.Actual.Addr, d.Actual.Value = d.Differences[stray].Addr, d.Expected.Value
	}
}

func (d *Divergence) blameMemory(word Difference) {
	d.Kind = Memory
	d.Expected.Addr, d.Expected.Value = word.Addr, word.Expected
	d.Actual.Addr, d.Actual.Value = word.Addr, word.Actual
}
