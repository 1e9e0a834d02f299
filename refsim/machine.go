// Package refsim is the reference simulator: the definition of the SLXS machine in Go.
package refsim

import (
	"context"

	"slxs"
)

// A Machine is the state of an SLXS processor. Assigning one copies it whole.
type Machine struct {
	Mem    slxs.Memory
	PC     slxs.Addr
	Cycles uint64 // instructions executed
}

// New returns a machine that has loaded image and stands at PC 0.
func New(image slxs.Image) *Machine {
	m := new(Machine)
	copy(m.Mem[:], image)
	return m
}

// An Effect is one instruction, its inputs, and what it does.
type Effect struct {
	PC               slxs.Addr
	A, B, C          slxs.Addr
	D                slxs.Word // the target, and the shift flag in bit 16
	MemA, MemB, MemC slxs.Word
	Value            slxs.Word // what it writes to B
	Next             slxs.Addr
}

// Halts reports whether the instruction would change nothing, which is how a program ends.
func (e *Effect) Halts() bool { return e.Next == e.PC && e.Value == e.MemB }

// Jumps reports whether the instruction goes to its target, even if that is the next row.
func (e *Effect) Jumps() bool { return ((e.MemB - e.MemA) & slxs.WordMask).Signed() <= 0 }

// Peek returns what the instruction at the PC would do.
func (m *Machine) Peek() Effect {
	e := Effect{PC: m.PC, D: m.Mem[m.PC+3], Next: m.PC + 4}
	e.A, e.B, e.C = slxs.Addr(m.Mem[m.PC]), slxs.Addr(m.Mem[m.PC+1]), slxs.Addr(m.Mem[m.PC+2])
	e.MemA, e.MemB, e.MemC = m.Mem[e.A], m.Mem[e.B], m.Mem[e.C]

	diff := (e.MemB - e.MemA) & slxs.WordMask
	e.Value = diff ^ e.MemC
	if e.D&slxs.TopBit != 0 {
		e.Value >>= 1
	}
	if diff == 0 || diff&slxs.TopBit != 0 {
		e.Next = slxs.Addr(e.D)
	}
	return e
}

// Halted reports whether the instruction at the PC is a halt.
func (m *Machine) Halted() bool {
	e := m.Peek()
	return e.Halts()
}

// Step executes one instruction. If that is a halt, it changes nothing and returns false.
func (m *Machine) Step() (Effect, bool) {
	e := m.Peek()
	if e.Halts() {
		return e, false
	}
	m.Mem[e.B] = e.Value
	m.PC = e.Next
	m.Cycles++
	return e, true
}

// Run executes instructions until the machine halts or Cycles reaches limit, and
// reports whether it has halted. It fails only if ctx ends.
func (m *Machine) Run(ctx context.Context, limit uint64) (halted bool, err error) {
	const slice = 1 << 22 // a few milliseconds between looks at ctx
	for m.Cycles < limit && !halted {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		halted = m.run(min(limit-m.Cycles, slice))
	}
	return m.Halted(), nil
}

// run is Step in a loop, tuned. A property test holds the two equal.
func (m *Machine) run(cycles uint64) (halted bool) {
	mem := &m.Mem
	pc := m.PC
	left := cycles
	for ; left > 0; left-- {
		b := slxs.Addr(mem[pc+1])
		d := mem[pc+3]
		old := mem[b]
		diff := (old - mem[slxs.Addr(mem[pc])]) & slxs.WordMask
		shift := d >> 16 & 1
		value := (diff ^ mem[slxs.Addr(mem[pc+2])]) >> shift
		mem[b] = value
		// Most instructions go to the next one either way; that test predicts well.
		if slxs.Addr(d) == pc+4 || isPositive(diff) {
			pc += 4
			continue
		}
		if slxs.Addr(d) == pc && value == old {
			break
		}
		pc = slxs.Addr(d)
	}
	m.PC = pc
	m.Cycles += cycles - left
	return left > 0
}

// isPositive takes one comparison in place of two, for speed: less 1, a zero wraps to above every word.
func isPositive(w slxs.Word) bool { return w-1 < slxs.TopBit-1 }
