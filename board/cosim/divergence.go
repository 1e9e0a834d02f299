package cosim

import (
	"context"
	"slices"

	"slxs"
	"slxs/internal/expected"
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
	// Intermittent is a fault that repeated, but not always in one cycle and way. Only its Window is known.
	Intermittent Kind = "intermittent"
	// Monitor is a faulty command of the protocol. No cycle is blamed.
	Monitor Kind = "monitor"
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
	// Overran means that the board retired more than it was allowed, so what it did in this cycle is not known.
	Overran bool `json:"overran,omitempty"`
}

// A Divergence is the first cycle at which board and reference differ.
type Divergence struct {
	Kind             Kind
	Cycle            uint64 // from 1; for Transient and Intermittent, the first of Window; for Monitor, 0
	Window           Window
	Instruction      refsim.Effect   // as the reference sees it
	Before           []refsim.Effect // the cycles just before
	Expected, Actual Outcome
	// Differences lists the words that differ right after the cycle.
	Differences []Difference
	// NeedsPowerUp means that the fault repeated from power-up, but not on the board that had shown it.
	NeedsPowerUp bool
	// Misreport is set if the core reported one write and made another.
	Misreport *Misreport
	// Monitor is set for that Kind.
	Monitor *MonitorFault
	// Resumed means that the core had been stopped just before the cycle.
	Resumed bool
}

// Located reports whether Cycle, Expected and Actual say what went wrong. If not, only Window is known.
func (d *Divergence) Located() bool {
	return d.Kind != Transient && d.Kind != Intermittent && d.Kind != Monitor
}

const cyclesShownBefore = 5

// explain describes a trial whose last cycle is the first wrong one.
func (s *session) explain(ctx context.Context, base *expected.Machine, t trial) (*Divergence, error) {
	d := &Divergence{Kind: Instruction, Cycle: t.to, Window: Window{First: t.to, Last: t.to}}
	lastGood := t.to - 1
	shown := min(lastGood, cyclesShownBefore)
	before := *base
	if err := before.Advance(ctx, lastGood-shown); err != nil {
		return nil, err
	}
	for before.Cycles < lastGood && !before.Halted() {
		effect, _ := before.Step()
		d.Before = append(d.Before, effect)
	}
	d.Differences = t.differences
	d.Instruction = before.Peek()
	d.Expected = expectedOutcome(&before)
	d.Actual = t.actualOutcome(&before)

	if t.got.Cycles == t.to && !d.Expected.Halted {
		if err := t.checkRecord(); err != nil {
			return nil, err
		}
		d.Misreport = t.misreport(&before.Mem, d.Expected.write())
	}

	onTime := d.Actual
	onTime.Clocks = d.Expected.Clocks
	if onTime != d.Expected || t.got.Signature != t.ref.Signature {
		return d, nil // the instruction itself went wrong
	}
	switch {
	case d.Misreport != nil:
		d.Actual.Addr, d.Actual.Value = d.Misreport.Stored.Addr, d.Misreport.Stored.Value
	case d.Actual.Clocks != d.Expected.Clocks:
		d.Kind = Clocks
	case len(d.Differences) > 0:
		d.blameMemory(d.Differences[0])
	}
	return d, nil
}

// expectedOutcome returns what the reference does in its next cycle.
func expectedOutcome(before *expected.Machine) Outcome {
	in := before.Peek()
	outcome := Outcome{Addr: in.B, Value: in.Value, NextPC: in.Next, Halted: in.Halts()}
	if !outcome.Halted {
		outcome.Clocks = uint64(before.Timing)
	}
	return outcome
}

// actualOutcome returns what the board did in the trial's last cycle, given the reference just before that.
func (t trial) actualOutcome(before *expected.Machine) Outcome {
	if t.got.Cycles > t.to {
		return Outcome{Overran: true}
	}
	if t.got.Cycles < t.to {
		in := before.Peek()
		return Outcome{Addr: in.B, Value: in.MemB, NextPC: t.got.PC, Halted: t.got.Halted, Hung: !t.got.Halted}
	}
	outcome := Outcome{Addr: t.got.LastAddr, Value: t.got.LastValue, NextPC: t.got.PC}
	// The board keeps only a total, which gives this cycle's clocks if those of the earlier ones are known.
	if before.Timing != expected.AnyClocks {
		outcome.Clocks = t.got.Clocks - before.State().Clocks
	}
	return outcome
}

// checkRecord returns a *MonitorFault if the signature clears an instruction that the rest of the state accuses.
func (t trial) checkRecord() error {
	want := t.ref.State()
	if t.got.Signature != want.Signature || len(t.differences) > 0 {
		return nil
	}
	if t.got.LastAddr == want.LastAddr && t.got.LastValue == want.LastValue && t.got.PC == want.PC {
		return nil
	}
	return faultIn("Query", "the signature shows that cycle %d wrote 0x%05x to 0x%04x and went to 0x%04x, "+
		"but the state says 0x%05x, 0x%04x and 0x%04x",
		t.to, want.LastValue, want.LastAddr, want.PC, t.got.LastValue, t.got.LastAddr, t.got.PC)
}

func (d *Divergence) blameMemory(word Difference) {
	d.Kind = Memory
	d.Expected.Addr, d.Expected.Value = word.Addr, word.Expected
	d.Actual.Addr, d.Actual.Value = word.Addr, word.Actual
}

// A Write is a value at an address.
type Write struct {
	Addr  slxs.Addr `json:"addr"`
	Value slxs.Word `json:"value"`
}

// A Misreport is an instruction whose write, as the core reported it, is not what memory holds afterwards.
type Misreport struct {
	Reported Write `json:"reported"`
	Stored   Write `json:"stored"`
}

func (o Outcome) write() Write { return Write{Addr: o.Addr, Value: o.Value} }

// misreport compares the write that a trial's last cycle reported with the board's memory.
// It returns nil if they agree.
func (t trial) misreport(before *slxs.Memory, want Write) *Misreport {
	reported := Write{Addr: t.got.LastAddr, Value: t.got.LastValue}
	after := t.ref.Mem
	for _, word := range t.differences {
		after[word.Addr] = word.Actual
	}
	changes := differences(before, &after)
	held := after[reported.Addr] == reported.Value
	changedThere := after[reported.Addr] != before[reported.Addr]
	if held && (changedThere || reported == want || len(changes) == 0) {
		return nil
	}

	stored := Write{Addr: reported.Addr, Value: after[reported.Addr]}
	stray := slices.IndexFunc(changes, func(w Difference) bool { return w.Actual == reported.Value })
	switch {
	case stray >= 0:
		stored = Write{Addr: changes[stray].Addr, Value: reported.Value}
	case len(t.differences) == 0:
		stored = want
	case len(changes) == 1:
		stored = Write{Addr: changes[0].Addr, Value: changes[0].Actual}
	}
	if stored == reported {
		return nil
	}
	return &Misreport{Reported: reported, Stored: stored}
}

func (m *Misreport) summary(want Write) string {
	what, fault := "value", "a wrong value"
	if m.Reported.Addr != m.Stored.Addr {
		what = "address"
	}
	if m.Stored.Addr != want.Addr {
		fault = "a write to the wrong address"
	}
	if m.Stored == want {
		fault = "a wrong report"
	}
	return fault + ": the core reports one " + what + " and writes another"
}
