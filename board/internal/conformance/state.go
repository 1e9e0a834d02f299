package conformance

import (
	"cmp"
	"fmt"

	"slxs"
	"slxs/board/wire"
)

const (
	countBits = 48
	// longestInstruction is in clocks. The watchdog allows no more.
	longestInstruction = 255
	// stopWait outlasts any instruction.
	stopWait = 4
	// runWait outlasts a run of 250 instructions.
	runWait = 0x100
)

func (s *session) set(state wire.State) {
	s.state = state
	s.ran = 0
	s.mayHalt = false
	s.history = append(s.history, event{op: wire.Set, first: int(state.PC)})
	s.add(answered(s.request(wire.Set, 0, 0, wire.EncodeState(state)), wire.OK))
}

// ask queues a Query, Run or Stop, and has check judge the state in its reply. The next flush fills in the result.
func (s *session) ask(op wire.Op, first, last uint16, data []byte, check func(wire.State) string) *wire.State {
	seen := new(wire.State)
	s.started = s.started || op == wire.Run
	if op == wire.Stop {
		s.history = append(s.history, event{op: op})
	}
	s.expectData(s.request(op, first, last, data), wire.StateBytes, func(data []byte) string {
		if data[wire.StateBytes-1] > 1 {
			return "the last value written has more than 17 bits"
		}
		*seen = wire.DecodeState(data)
		return cmp.Or(flagsProblem(data, 0), check(*seen))
	})
	return seen
}

// observe queues a Query, Run or Stop, whose wait, if it has one, must see the core stop.
func (s *session) observe(op wire.Op, first, last uint16, data []byte) *wire.State {
	return s.ask(op, first, last, data, func(got wire.State) string {
		if last-first >= stopWait && got.Running {
			return "the core still runs"
		}
		return ""
	})
}

// expected returns the check that a reply holds the state that the session has reached.
func (s *session) expected() func(wire.State) string {
	want, ran, mayHalt := s.state, s.ran, s.mayHalt
	return func(got wire.State) string {
		spent := (got.Clocks - want.Clocks) & wire.MaxCount
		want := want
		want.Halted = want.Halted || mayHalt && got.Halted
		if s.anyClocks && spent >= ran && spent <= ran*longestInstruction {
			want.Clocks = got.Clocks
		} else {
			want.Clocks = (want.Clocks + ran*uint64(s.info.ClocksPerCycle)) & wire.MaxCount
		}
		return stateProblem(got, want)
	}
}

func (s *session) query() { s.ask(wire.Query, 0, 0, nil, s.expected()) }

// run queues a Run that must end within runWait.
func (s *session) run(limit uint64) {
	s.follow(limit)
	s.ask(wire.Run, 0, runWait, wire.EncodeCount(limit), s.expected())
}

// follow notes a Run, and advances to its end.
func (s *session) follow(limit uint64) {
	s.foresee(limit)
	s.advance(limit)
}

// advance takes the expected state and memory to a halt, or to the limit.
func (s *session) advance(limit uint64) {
	from := s.state
	s.machine.Resume(from)
	s.err = cmp.Or(s.err, s.machine.Advance(s.ctx, limit))
	s.ran += s.machine.Cycles - from.Cycles
	s.state = s.machine.State()
	s.mayHalt = s.state.Halted && s.state.Cycles >= limit
	s.state.Halted = s.state.Cycles < limit
	s.state.Clocks, s.state.Mistimed = from.Clocks, from.Mistimed
}

// stateProblem names the first field that differs.
func stateProblem(got, want wire.State) string {
	fields := []struct {
		name      string
		got, want any
	}{
		{"the running flag", got.Running, want.Running},
		{"the halted flag", got.Halted, want.Halted},
		{"the mistimed flag", got.Mistimed, want.Mistimed},
		{"the cycle count", hex(got.Cycles), hex(want.Cycles)},
		{"the PC", hex(got.PC), hex(want.PC)},
		{"the last address written", hex(got.LastAddr), hex(want.LastAddr)},
		{"the last value written", hex(got.LastValue), hex(want.LastValue)},
		{"the signature", hex(got.Signature), hex(want.Signature)},
		{"the clock count", hex(got.Clocks), hex(want.Clocks)},
	}
	for _, field := range fields {
		if field.got != field.want {
			return fmt.Sprintf("%s is %v, not %v", field.name, field.got, field.want)
		}
	}
	return ""
}

func hex[T uint64 | slxs.Addr | slxs.Word | wire.Digest](n T) string {
	return fmt.Sprintf("%#x", uint64(n))
}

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
