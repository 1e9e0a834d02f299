// Package slede8 is the SLEDE8 guest: sixteen 8-bit registers and 16-bit instructions.
package slede8

import (
	"bytes"
	_ "embed"
	"fmt"

	"slxs/guest"
)

// Magic starts every binary.
const Magic = ".SLEDE8"

const (
	maxFileBytes = 4096
	maxCodeBytes = maxFileBytes - len(Magic)
)

// The classes: the lowest nibble of an instruction.
const (
	stopp = iota
	settByte
	settRegister
	finn
	memory
	arithmetic
	device
	compare
	hopp
	bhopp
	tur
	retur
	nope
)

// The operations of the classes that have several: the second nibble.
const (
	opLoad  = 0
	opStore = 1

	opInput  = 0
	opOutput = 1

	opAnd        = 0
	opOr         = 1
	opXor        = 2
	opShiftLeft  = 3
	opShiftRight = 4
	opAdd        = 5
	opSubtract   = 6

	opEqual          = 0
	opUnequal        = 1
	opLess           = 2
	opLessOrEqual    = 3
	opGreater        = 4
	opGreaterOrEqual = 5
)

//go:embed workload.s8asm
var workload []byte

// Machine implements guest.Machine.
type Machine struct{}

// Name returns "slede8".
func (Machine) Name() string { return "slede8" }

// Load reads a binary: the magic, and then the memory from address 0.
func (m Machine) Load(name string, binary []byte) (*guest.Program, error) {
	code, ok := bytes.CutPrefix(binary, []byte(Magic))
	switch {
	case !ok && bytes.HasPrefix([]byte(Magic), binary):
		return nil, fmt.Errorf("%s is cut short: it ends inside the %q that starts a SLEDE8 binary", name, Magic)
	case !ok:
		return nil, fmt.Errorf("%s is not a SLEDE8 binary: it does not start with %q", name, Magic)
	case len(binary) > maxFileBytes:
		return nil, fmt.Errorf("%s has %d bytes, and a SLEDE8 binary has at most %d", name, len(binary), maxFileBytes)
	}
	return &guest.Program{Machine: m, Binary: binary, Memory: code}, nil
}

// Workload returns a sort, and a sentence to sort.
func (m Machine) Workload() (*guest.Program, []byte, error) {
	p, err := m.Assemble("workload.s8asm", workload)
	return p, []byte("one instruction is enough to sort these letters\x00"), err
}

const stackDepth = 1000

type processor struct {
	// The zeros after the 4,096 bytes read as STOPP.
	ram   [guest.MemoryBytes + 3]byte
	r     [16]byte
	flag  bool
	pc    int
	stack []int
}

// Start returns a processor that is about to run p.
func (Machine) Start(p *guest.Program) guest.Processor {
	cpu := new(processor)
	copy(cpu.ram[:], p.Memory)
	return cpu
}

func (p *processor) PC() int { return p.pc }

func (p *processor) Step(devices *guest.Devices) guest.Status {
	low, high := p.ram[p.pc], p.ram[p.pc+1]
	p.pc += 2
	class, op := low&15, low>>4
	x := &p.r[high&15]
	y := p.r[high>>4]
	addr := int(high)<<4 | int(op)
	cell := &p.ram[int(p.r[1]&15)<<8|int(p.r[0])]

	switch {
	case class == stopp:
		return guest.Halted
	case class == settByte:
		p.r[op] = high
	case class == settRegister:
		p.r[op] = *x
	case class == finn:
		p.r[0], p.r[1] = byte(addr), byte(addr>>8)
	case class == memory && op == opLoad:
		*x = *cell
	case class == memory && op == opStore:
		*cell = *x
	case class == arithmetic && op <= opSubtract:
		*x = calculate(op, *x, y)
	case class == device && op == opInput:
		return devices.Input(x)
	case class == device && op == opOutput:
		return devices.Output(*x)
	case class == compare && op <= opGreaterOrEqual:
		p.flag = holds(op, *x, y)
	case class == hopp, class == bhopp && p.flag:
		p.pc = addr
	case class == tur && len(p.stack) == stackDepth:
		return guest.StackFull
	case class == tur:
		p.stack = append(p.stack, p.pc)
		p.pc = addr
	case class == retur && len(p.stack) == 0:
		return guest.StackEmpty
	case class == retur:
		top := len(p.stack) - 1
		p.pc = p.stack[top]
		p.stack = p.stack[:top]
	case class == nope, class == bhopp:
	default:
		return guest.BadInstruction
	}
	return guest.Running
}

func calculate(op, x, y byte) byte {
	switch op {
	case opAnd:
		return x & y
	case opOr:
		return x | y
	case opXor:
		return x ^ y
	case opShiftLeft:
		return x << (y % 32)
	case opShiftRight:
		return x >> (y % 32)
	case opAdd:
		return x + y
	default: // opSubtract
		return x - y
	}
}

func holds(op, x, y byte) bool {
	switch op {
	case opEqual:
		return x == y
	case opUnequal:
		return x != y
	case opLess:
		return x < y
	case opLessOrEqual:
		return x <= y
	case opGreater:
		return x > y
	default: // opGreaterOrEqual
		return x >= y
	}
}
