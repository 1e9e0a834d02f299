// Package fortis is the Fortis guest: two 8-bit registers and 4-bit instructions.
package fortis

import (
	_ "embed"
	"fmt"

	"slxs/guest"
)

const (
	romCells = 16
	romBytes = romCells * 12 / 8
	// The PC counts nibbles, so it reaches only the first half of memory.
	addresses = 4096
)

// The opcodes.
const (
	sxv = iota
	axv
	son
	cop
	add
	sub
	mul
	div
	jrx
	brz
	brn
	brp
	pus
	pop
	rin
	out
)

func takesValue(opcode byte) bool { return opcode <= son }
func takesLabel(opcode byte) bool { return opcode >= jrx && opcode <= brp }

//go:embed workload.fortis
var workload []byte

// Machine implements guest.Machine.
type Machine struct{}

// Name returns "fortis".
func (Machine) Name() string { return "fortis" }

// Load reads a binary: the ROM, two cells in three bytes, and then the memory from address 0.
func (m Machine) Load(name string, binary []byte) (*guest.Program, error) {
	if len(binary) <= romBytes {
		return nil, fmt.Errorf("%s is cut short, or no Fortis binary: it has %d bytes, and code starts after %d",
			name, len(binary), romBytes)
	}
	if len(binary) > romBytes+guest.MemoryBytes {
		return nil, fmt.Errorf("%s has %d bytes, and a Fortis binary has at most %d",
			name, len(binary), romBytes+guest.MemoryBytes)
	}
	p := &guest.Program{Machine: m, Binary: binary, Memory: binary[romBytes:]}
	for i := 0; i < romBytes; i += 3 {
		pair := int(binary[i]) | int(binary[i+1])<<8 | int(binary[i+2])<<16
		p.ROM = append(p.ROM, pair%addresses, pair/addresses)
	}
	return p, nil
}

// Workload returns a program that lists primes, and how far to go.
func (m Machine) Workload() (*guest.Program, []byte, error) {
	p, err := m.Assemble("workload.fortis", workload)
	return p, []byte{40}, err
}

const zerosThatHalt = 3

type processor struct {
	ram    [guest.MemoryBytes]byte
	rom    []int
	r1, r2 byte
	pc, sp int
	zeros  int // the nibbles just fetched that were 0
}

// Start returns a processor that is about to run p.
func (Machine) Start(p *guest.Program) guest.Processor {
	cpu := &processor{rom: p.ROM, sp: guest.MemoryBytes - 1}
	copy(cpu.ram[:], p.Memory)
	return cpu
}

func (p *processor) PC() int { return p.pc }

func (p *processor) fetch() (nibble byte, halts bool) {
	nibble = p.ram[p.pc/2] >> (p.pc % 2 * 4) & 15
	p.pc = (p.pc + 1) % addresses
	if nibble == 0 {
		p.zeros++
	} else {
		p.zeros = 0
	}
	return nibble, p.zeros == zerosThatHalt
}

func (p *processor) Step(devices *guest.Devices) guest.Status {
	opcode, halts := p.fetch()
	var operand byte
	if !halts && (takesValue(opcode) || takesLabel(opcode)) {
		operand, halts = p.fetch()
	}
	if halts {
		return guest.Halted
	}

	switch opcode {
	case sxv:
		p.r1 = operand
	case axv:
		p.r1 += signExtend(operand)
	case son:
		p.r1 = p.r1<<4 | operand
	case cop:
		p.r2 = p.r1
	case add:
		p.r1 += p.r2
	case sub:
		p.r1 -= p.r2
	case mul:
		p.r1 *= p.r2
	case div:
		if p.r2 == 0 {
			return guest.DivisionByZero
		}
		p.r1 /= p.r2
	case jrx, brz, brn, brp:
		r1 := int8(p.r1)
		if opcode == jrx || opcode == brz && r1 == 0 || opcode == brn && r1 < 0 || opcode == brp && r1 > 0 {
			p.pc = p.rom[operand]
		}
	case pus:
		p.ram[p.sp] = p.r1
		p.sp = (p.sp + guest.MemoryBytes - 1) % guest.MemoryBytes
	case pop:
		p.sp = (p.sp + 1) % guest.MemoryBytes
		p.r1 = p.ram[p.sp]
	case rin:
		return devices.Input(&p.r1)
	case out:
		return devices.Output(p.r1)
	}
	return guest.Running
}

// signExtend widens a nibble that stands for -8 to 7.
func signExtend(nibble byte) byte {
	if nibble >= 8 {
		return nibble | 0xf0
	}
	return nibble
}
