package conformance

import "slxs/board/wire"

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
