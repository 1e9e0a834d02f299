package slede8

import "slxs/guest"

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
	x, y := &p.r[high&15], p.r[high>>4]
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
	case class == memory && op == 0:
		*x = *cell
	case class == memory && op == 1:
		*cell = *x
	case class == arithmetic && op <= 6:
		*x = [...]byte{*x & y, *x | y, *x ^ y, *x << (y % 32), *x >> (y % 32), *x + y, *x - y}[op]
	case class == device && op == 0:
		return devices.Input(x)
	case class == device && op == 1:
		return devices.Output(*x)
	case class == compare && op <= 5:
		p.flag = [...]bool{*x == y, *x != y, *x < y, *x <= y, *x > y, *x >= y}[op]
	case class == hopp, class == bhopp && p.flag:
		p.pc = addr
	case class == tur && len(p.stack) == stackDepth:
		return guest.StackFull
	case class == tur:
		p.stack, p.pc = append(p.stack, p.pc), addr
	case class == retur && len(p.stack) == 0:
		return guest.StackEmpty
	case class == retur:
		p.stack, p.pc = p.stack[:len(p.stack)-1], p.stack[len(p.stack)-1]
	case class == nope, class == bhopp:
	default:
		return guest.BadInstruction
	}
	return guest.Running
}
