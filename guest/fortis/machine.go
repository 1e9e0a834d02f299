package fortis

import "slxs/guest"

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
	if p.zeros++; nibble != 0 {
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

	switch signed := int8(p.r1); opcode {
	case sxv:
		p.r1 = operand
	case axv:
		p.r1 += byte(int8(operand<<4) >> 4)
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
		if [...]bool{true, signed == 0, signed < 0, signed > 0}[opcode-jrx] {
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
