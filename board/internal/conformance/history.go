package conformance

import (
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/board/wire"
	"slxs/refsim"
)

const (
	// mostInstructions of a run are kept, and mostEvents are told.
	mostInstructions = 14
	mostEvents       = 12
)

// An event is a request that a later answer may depend on.
type event struct {
	op          wire.Op
	first, last int // of a Write or Fill. first is also the PC of a Set
	words       []slxs.Word
	run         *run
}

// A run is what the reference does for a Run.
type run struct {
	from, limit uint64 // cycle counts
	// executed holds the first instructions. end is the one that is then looked at, unless more were executed.
	executed []instruction
	end      *instruction
}

type instruction struct {
	refsim.Effect
	words [instructionWords]slxs.Word
}

func nextInstruction(m *refsim.Machine) instruction {
	return instruction{m.Peek(), [...]slxs.Word{m.Mem[m.PC], m.Mem[m.PC+1], m.Mem[m.PC+2], m.Mem[m.PC+3]}}
}

// foresee notes a Run from the session's state, and leaves that as it is.
func (s *session) foresee(limit uint64) {
	m := &s.machine.Machine
	r := &run{from: s.state.Cycles, limit: limit}
	m.PC, m.Cycles = s.state.PC, s.state.Cycles
	for len(r.executed) < mostInstructions {
		next := nextInstruction(m)
		if next.Halts() || m.Cycles >= limit {
			r.end = &next
			break
		}
		r.executed = append(r.executed, next)
		m.Step()
	}
	for _, done := range slices.Backward(r.executed) {
		m.Mem[done.B] = done.MemB
	}
	s.history = append(s.history, event{op: wire.Run, run: r})
}

// lastRun returns the latest run before the violation, or nil.
func (v *Violation) lastRun() *run {
	for _, e := range slices.Backward(v.history) {
		if e.run != nil {
			return e.run
		}
	}
	return nil
}

// AfterRun reports whether the core was told to run before the violation.
func (v *Violation) AfterRun() bool { return v.lastRun() != nil }

// Story tells the last requests up to the violation, with the instructions of each run.
func (v *Violation) Story() string {
	lines := []string{"the steps up to there, with what the reference does (addresses and words are hexadecimal):"}
	events := v.history
	if earlier := len(events) - mostEvents; earlier > 0 {
		lines = append(lines, fmt.Sprintf("  ... %d earlier", earlier))
		events = events[earlier:]
	}
	for _, e := range events {
		lines = append(lines, "  "+e.String())
	}
	return strings.Join(lines, "\n")
}

func (e event) String() string {
	switch {
	case e.op == wire.Run:
		return e.run.String()
	case e.op == wire.Set:
		return fmt.Sprintf("Set the PC to %04x", e.first)
	case e.op == wire.Stop:
		return "Stop"
	case e.op == wire.Fill:
		return fmt.Sprintf("Fill %04x..%04x with %05x", e.first, e.last, e.words[0])
	case len(e.words) > instructionWords:
		return fmt.Sprintf("Write %d words at %04x..%04x", len(e.words), e.first, e.last)
	}
	return fmt.Sprintf("Write %s at %04x", strings.Trim(fmt.Sprintf("%05x", e.words), "[]"), e.first)
}

func (r *run) String() string {
	lines := []string{fmt.Sprintf("Run from the cycle count %#x, with the limit %#x", r.from, r.limit)}
	for _, in := range r.executed {
		lines = append(lines, fmt.Sprintf("%s writes %05x, on to %04x", in.inputs(), in.Value, in.Next))
	}
	switch {
	case r.end == nil:
		lines = append(lines, "...")
	case r.end.Halts():
		lines = append(lines, r.end.inputs()+" is a halt")
	default:
		lines = append(lines, r.end.inputs()+" is looked at, but not executed")
	}
	return strings.Join(lines, "\n      ")
}

func (in instruction) inputs() string {
	const format = "%04x: a [%04x]=%05x, b [%04x]=%05x, c [%04x]=%05x, d %05x;"
	return fmt.Sprintf(format, in.PC, in.A, in.MemA, in.B, in.MemB, in.C, in.MemC, in.D)
}

// Program returns the start of the last run as a program, and the cycles that it takes.
// It returns nil if the violation is no wrong answer after a run, or if the run leaves no room for a jump at 0.
func (v *Violation) Program() (slxs.Image, uint64) {
	r := v.lastRun()
	if r == nil || !v.Answered {
		return nil, 0
	}
	instructions := slices.Clone(r.executed)
	if r.end != nil {
		instructions = append(instructions, *r.end)
	}
	// Backwards, so that each word ends with the value that its first read found.
	loaded := map[slxs.Addr]slxs.Word{}
	for _, in := range slices.Backward(instructions) {
		loaded[in.A], loaded[in.B], loaded[in.C] = in.MemA, in.MemB, in.MemC
		for i, word := range in.words {
			loaded[in.PC+slxs.Addr(i)] = word
		}
	}
	image := make(slxs.Image, slxs.MemoryWords)
	cycles := uint64(len(instructions))
	start := instructions[0].PC
	if start != 0 {
		image[instructionWords-1] = slxs.Word(start) // after three zeros, which make a jump
		cycles++
	}
	end := instructionWords
	for addr, word := range loaded {
		if start != 0 && addr < instructionWords {
			return nil, 0
		}
		image[addr] = word
		end = max(end, int(addr|(slxs.RowWords-1))+1)
	}
	return image[:end], cycles
}
