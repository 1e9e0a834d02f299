package batch

import (
	"context"
	"slices"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/refsim"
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
	c = c.shortened(&m.Mem)
	result := Result{Case: c, Cycles: m.Cycles, Halted: m.Halted()}
	for _, r := range c.Outputs {
		result.Outputs = append(result.Outputs, slices.Clone(m.Mem[r.Start:r.End]))
	}
	return result
}

// A trace is a case's run on the reference, from a fresh load.
type trace struct {
	result Result
	// state is what a board reports at the end, but for its clocks.
	state wire.State
	// needed holds the inputs, the words used before they are written, and the outputs that are never written.
	// The run and its outputs are the same whatever the rest of memory holds.
	needed []word
	writes []write
}

type word struct {
	addr  slxs.Addr
	value slxs.Word
}

// A write is the last value that a run stores in a word.
type write struct {
	word
	loaded   slxs.Word
	isOutput bool
}

// size measures the time that the trace took and the memory that it holds.
func (t *trace) size() uint64 {
	words := len(t.needed) + len(t.writes)
	for _, output := range t.result.Outputs {
		words += len(output)
	}
	return t.state.Cycles + uint64(words)
}

// A role is what one run has to do with a word.
type role struct{ needed, written, isOutput bool }

// A tracer makes the traces of one program's cases.
type tracer struct {
	*machine
	roles [slxs.MemoryWords]role
	trace *trace
}

func (t *tracer) follow(ctx context.Context, c Case, limit uint64) (*trace, error) {
	if err := t.load(c); err != nil {
		return nil, err
	}
	clear(t.roles[:])
	t.trace = new(trace)
	for _, input := range c.Inputs {
		if input.Filler {
			continue
		}
		for i := range input.Words {
			t.need(input.Addr + slxs.Addr(i))
		}
	}
	if err := t.execute(ctx, limit); err != nil {
		return nil, err
	}
	t.trace.result = t.result(c)
	for _, r := range t.trace.result.Case.Outputs {
		for addr := r.Start; addr < r.End; addr++ {
			t.need(slxs.Addr(addr))
			t.roles[addr].isOutput = true
		}
	}
	for i := range t.trace.writes {
		w := &t.trace.writes[i]
		w.value, w.isOutput = t.Mem[w.addr], t.roles[w.addr].isOutput
	}
	return t.trace, nil
}

func (t *tracer) execute(ctx context.Context, limit uint64) error {
	for {
		if t.Cycles%expected.CancelInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// The instruction after the last counts too, since the board says whether it is a halt.
		effect := t.Peek()
		t.needOperands(&effect)
		if effect.Halts() || t.Cycles == limit {
			t.trace.state = t.State()
			return nil
		}
		t.noteWrite(effect.B)
		t.Step()
	}
}

// needOperands notes the words that decide what an instruction writes, where it goes, and whether it is a halt.
func (t *tracer) needOperands(e *refsim.Effect) {
	for i := range slxs.Addr(slxs.RowWords) {
		t.need(e.PC + i)
	}
	t.need(e.C)
	cancels := e.A == e.B     // x - x is 0 for any x
	mayHalt := e.Next == e.PC // it does if b already holds the value
	if !cancels || mayHalt {
		t.need(e.A)
		t.need(e.B)
	}
}

// need notes that a word matters as it is now. If the run has not written it, that is as it was loaded.
func (t *tracer) need(addr slxs.Addr) {
	role := &t.roles[addr]
	if !role.needed && !role.written {
		role.needed = true
		t.trace.needed = append(t.trace.needed, word{addr, t.Mem[addr]})
	}
}

func (t *tracer) noteWrite(addr slxs.Addr) {
	if !t.roles[addr].written {
		t.roles[addr].written = true
		t.trace.writes = append(t.trace.writes, write{word: word{addr: addr}, loaded: t.Mem[addr]})
		t.changed = append(t.changed, addr)
	}
}
