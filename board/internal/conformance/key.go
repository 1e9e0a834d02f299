package conformance

import (
	"fmt"
	"slices"

	"slxs"
	"slxs/board/wire"
)

// The flags of the check of clocks.
const (
	mistimedFlag = 1 << 2
	hasCheckFlag = 1 << 3
	// plainFlags are running and halted.
	plainFlags = 0b11
)

// flagsAfter queues a Query, Run or Stop with that data, whose reply must have just these flags beyond plainFlags.
func (s *session) flagsAfter(op wire.Op, data []byte, want byte) {
	s.expectData(s.request(op, 0, runWait, data), wire.StateBytes, func(data []byte) string {
		return flagsProblem(data, want)
	})
}

func flagsProblem(state []byte, want byte) string {
	got := state[0] &^ plainFlags
	if got == want {
		return ""
	}
	return fmt.Sprintf("flags 2 to 7 are %#02x, not %#02x", got, want)
}

// surplusData checks that data beyond a command's own changes nothing, however near it is to the key.
func surplusData(s *session) {
	s.reset()
	key := wire.AppendKey(nil)
	var others [][]byte
	for bit := range 8 * len(key) {
		other := slices.Clone(key)
		other[bit/8] ^= 1 << (bit % 8)
		others = append(others, other)
	}
	for size := 1; size < len(key); size++ {
		others = append(others, key[:size], key[size:])
	}
	for _, size := range []int{1, 4, 8, 32} {
		others = append(others, slices.Concat(key, junk(size)), slices.Concat(junk(size), key))
	}
	others = append(others, slices.Repeat(key, 2), slices.Repeat(key, 3), slices.Repeat(key, 9))
	for _, other := range others {
		s.about("with the surplus data %x", other)
		s.ask(wire.Query, 0, 0, other, s.expected())
	}

	s.loadChain()
	for i, surplus := range [][]byte{junk(1), junk(40)} {
		s.about("with %d bytes too many", len(surplus))
		with := func(frame wire.Frame, next step) {
			frame.Data = slices.Concat(frame.Data, surplus)
			next.bytes = frame.Append(nil)
			s.add(next)
		}
		list := pattern(i, 3)
		frame := s.writeFrame(0x200, list)
		with(frame, s.writeStep(0x200, list))

		s.machine.Mem[0x210] = list[0]
		frame = s.request(wire.Fill, 0x210, 0x210, wire.Pack([]slxs.Word{list[0]}))
		with(frame, answered(frame, wire.OK))

		s.state, s.ran = wire.State{PC: programAt, Cycles: uint64(i), Signature: 0x5a5a}, 0
		frame = s.request(wire.Set, 0, 0, wire.EncodeState(s.state))
		with(frame, answered(frame, wire.OK))

		frame = wire.Frame{Header: wire.Header{Op: wire.Hello, Last: 1}}
		with(frame, s.helloStep(frame))

		s.follow(3)
		s.ask(wire.Run, 0, runWait, slices.Concat(wire.EncodeCount(3), surplus), s.expected())
		s.ask(wire.Stop, 0, stopWait, surplus, s.expected())
		s.unharmed()
	}
}

// offersCheck sends the key, which a board without the check of clocks must ignore.
func (s *session) offersCheck() (offered bool) {
	expected := s.expected()
	s.expectData(s.request(wire.Query, 0, 0, wire.AppendKey(nil)), wire.StateBytes, func(data []byte) string {
		offered = wire.ChecksClocks(data)
		return expected(wire.DecodeState(data))
	})
	s.flush()
	return offered
}

// setWithKey has the board take a change of the cycle count's bit 0 for an instruction.
func (s *session) setWithKey(state wire.State) {
	s.state, s.ran = state, 0
	s.add(answered(s.request(wire.Set, 0, 0, wire.AppendKey(wire.EncodeState(state))), wire.OK))
}

func checkOfClocks(s *session) {
	s.about("with the key")
	var onTime, mistimed byte // a board without the check has neither flag
	if s.offersCheck() {
		onTime, mistimed = hasCheckFlag, hasCheckFlag|mistimedFlag
	}
	key := wire.AppendKey(nil)
	each := uint64(s.info.ClocksPerCycle)
	try := func(cycles, clocks, moreCycles, moreClocks uint64, want byte) {
		s.about("after a Set with the key from %#x cycles and %#x clocks, to %d and %d more",
			cycles, clocks, moreCycles, moreClocks)
		s.set(wire.State{Cycles: cycles, Clocks: clocks})
		s.setWithKey(wire.State{Cycles: cycles + moreCycles, Clocks: clocks + moreClocks})
		s.flagsAfter(wire.Query, key, want)
	}
	for bit := range 8 {
		one := uint64(1) << bit
		for cycles, clocks := range []uint64{0, one - 1, one, 0x100 - one} {
			try(uint64(cycles), clocks, 1, each, onTime)
			try(uint64(cycles), clocks, 1, (clocks+each)^one+0x100-clocks, mistimed)
		}
	}
	try(0, 0, 1, each+0x100, onTime)
	try(0, 0, 2, each+1, onTime)
	try(0, 0, 1, each+1, mistimed)

	s.about("once mistimed is set")
	s.setWithKey(wire.State{Cycles: 2, Clocks: 2*each + 1})
	s.refused(wire.Malformed, wire.Set, 0, 0, nil)
	s.misnumbered(s.draft(wire.Set, 0, 0, junk(setBytes)), s.number^1)
	s.loadChain()
	s.query()
	s.flagsAfter(wire.Stop, key, mistimed)
	s.flagsAfter(wire.Run, wire.AppendKey(wire.EncodeCount(0)), mistimed)

	s.about("after a Set without the key")
	s.set(wire.State{PC: programAt, Cycles: 1, Clocks: 0xf0})
	s.flagsAfter(wire.Query, key, onTime)
	if !s.anyClocks {
		s.about("after instructions that take the clocks in Info")
		s.run(wire.MaxCount)
		s.flagsAfter(wire.Stop, key, onTime)
	}
}
