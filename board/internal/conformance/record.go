package conformance

import (
	"slxs"
	"slxs/board/wire"
)

const signatureBits = 64

// setBits sets each bit of the state alone, and clears it alone.
func setBits(s *session) {
	fields := []struct {
		name string
		bits int
		flip func(state *wire.State, mask uint64)
	}{
		{"the PC", addressBits, func(state *wire.State, mask uint64) { state.PC ^= slxs.Addr(mask) }},
		{"the cycles", countBits, func(state *wire.State, mask uint64) { state.Cycles ^= mask }},
		{"the clocks", countBits, func(state *wire.State, mask uint64) { state.Clocks ^= mask }},
		{"the signature", signatureBits, func(state *wire.State, mask uint64) { state.Signature ^= wire.Digest(mask) }},
	}
	ones := wire.State{PC: topAddress, Cycles: wire.MaxCount, Clocks: wire.MaxCount, Signature: 1<<signatureBits - 1}
	for _, field := range fields {
		for bit := range field.bits {
			for value, state := range []wire.State{ones, {}} {
				s.about("after a Set with only bit %d of %s at %d", bit, field.name, value)
				field.flip(&state, 1<<bit)
				s.set(state)
				s.query()
			}
		}
	}
}

// lastWrite has one instruction start at, write to and jump to addresses with each bit, and write each bit.
func lastWrite(s *session) {
	s.loadData()
	for bit := range slxs.WordBits {
		for _, flip := range []slxs.Word{0, slxs.WordMask} {
			value := 1<<bit ^ flip
			target := slxs.Word(1<<(bit%addressBits)^flip) & topAddress
			next := slxs.Word(1<<((bit+5)%addressBits)^flip) & topAddress
			pc := min(int(1<<((bit+8)%addressBits)^flip)&topAddress, topAddress+1-instructionWords)
			s.about("after an instruction at %04x that writes %05x to %04x", pc, uint32(value), uint32(target))
			s.write(int(next), background) // so that no halt stands there
			s.write(sourceAt, value)
			s.write(pc, target, target, sourceAt, next)
			s.set(wire.State{PC: slxs.Addr(pc), Signature: s.state.Signature})
			s.run(1)
			s.about("after a Set, which clears the last write")
			s.set(wire.State{Signature: s.state.Signature})
			s.query()
		}
	}
}

func halt(s *session) {
	s.loadChain()
	s.set(wire.State{PC: programAt})
	s.about("up to a halt")
	s.run(wire.MaxCount)
	s.about("at a halt")
	s.query()
	s.ask(wire.Stop, 0, stopWait, nil, s.expected())
	s.run(wire.MaxCount)
	s.write(0, 1)
	s.fill(1, 2, 3)
	s.read(counterAt, counterAt)
	s.refused(wire.Malformed, wire.Set, 0, 0, nil)
	s.unharmed()

	s.about("after a Set, which clears the halted flag")
	s.set(wire.State{PC: s.state.PC})
	s.query()
	s.run(wire.MaxCount)
	s.about("after the halt was overwritten")
	s.write(int(s.state.PC), jump(programAt)...)
	s.run(3)
}

// counters takes each count over each of its carries, with the bits above it clear, and set.
func counters(s *session) {
	s.loadChain()
	for bit := 1; bit <= countBits; bit++ {
		below := uint64(1)<<bit - 1
		for _, start := range []uint64{below, wire.MaxCount &^ (below + 1)} {
			s.about("counting cycles from %#x", min(start, wire.MaxCount-2))
			s.set(wire.State{PC: programAt, Cycles: min(start, wire.MaxCount-2)})
			s.run(s.state.Cycles + 2)
			s.about("counting clocks from %#x", start)
			s.set(wire.State{PC: programAt, Clocks: start})
			s.run(2)
		}
	}
}

// limitBits has each bit of the limit decide whether the core runs, and where it stops.
func limitBits(s *session) {
	s.loadChain()
	try := func(cycles, limit uint64) {
		s.about("from %#x cycles with the limit %#x", cycles, limit)
		s.set(wire.State{PC: programAt, Cycles: cycles})
		s.run(limit)
	}
	try(0, 0)
	try(wire.MaxCount-1, wire.MaxCount)
	try(wire.MaxCount, wire.MaxCount)
	for bit := range countBits {
		one := uint64(1) << bit
		try(one-1, one)
		try(0, one)
		try(one, one-1)
		try(wire.MaxCount-one-2, wire.MaxCount-one)
	}
	s.about("going on to a higher limit")
	s.set(wire.State{PC: programAt})
	for _, limit := range []uint64{1, 1, 2, 5, 3, 6} {
		s.run(limit)
	}
}
