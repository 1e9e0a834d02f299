package batch

import (
	"context"
	"slices"

	"slxs/board/wire"
	"slxs/internal/expected"

	"slxs"
)

// journalCycles is how many writes are noted for undoing. A longer run dwarfs the cost of copying all memory.
const journalCycles = 2048

// OnReference runs the cases on the reference simulator.
func (b Batch) OnReference(ctx context.Context) error {
	m := newMachine(b.Image)
	for c, err := range b.Cases {
		if err != nil {
			return err
		}
		if err := m.load(c); err != nil {
			return err
		}
		if err := m.run(ctx, b.MaxCycles); err != nil {
			return err
		}
		if err := b.Report(m.result(c)); err != nil {
			return err
		}
	}
	return nil
}

// A machine is the reference, with a quick way back to a fresh load.
type machine struct {
	expected.Machine
	fresh      *slxs.Memory
	changed    []slxs.Addr // since the last load
	anyChanged bool        // changed is incomplete
}

func newMachine(image slxs.Image) *machine {
	return &machine{fresh: image.Memory(), anyChanged: true}
}

// load makes the machine what a fresh load of the case would.
func (m *machine) load(c Case) error {
	if err := c.check(); err != nil {
		return err
	}
	if m.anyChanged {
		m.Mem = *m.fresh
	}
	for _, addr := range m.changed {
		m.Mem[addr] = m.fresh[addr]
	}
	m.changed, m.anyChanged = m.changed[:0], false
	m.Resume(wire.State{})
	for _, input := range c.Inputs {
		for i, word := range input.Words {
			addr := input.Addr + slxs.Addr(i)
			m.Mem[addr] = word
			m.changed = append(m.changed, addr)
		}
	}
	return nil
}

func (m *machine) run(ctx context.Context, limit uint64) error {
	for m.Cycles < min(limit, journalCycles) {
		effect, ok := m.Step()
		if !ok {
			return ctx.Err()
		}
		m.changed = append(m.changed, effect.B)
	}
	m.anyChanged = true
	if _, err := m.Run(ctx, limit); err != nil {
		return err
	}
	return ctx.Err()
}

func (m *machine) result(c Case) Result {
	result := Result{Case: c, Cycles: m.Cycles, Halted: m.Halted()}
	for _, r := range c.Outputs {
		result.Outputs = append(result.Outputs, slices.Clone(m.Mem[r.Start:r.End]))
	}
	return result
}
