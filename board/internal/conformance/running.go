package conformance

import (
	"slxs"
	"slxs/board/wire"
)

// The words that the programs use, clear of every address with one bit set or one bit clear.
const (
	stepAt    = 0x0330
	counterAt = 0x0331
	zeroAt    = 0x0332
	sourceAt  = 0x0333
	programAt = 0x0350

	instructionWords = 4
	chainLength      = 12
)

// count returns the instruction that changes the counter, and goes on at next if it branches.
func count(next int) []slxs.Word { return []slxs.Word{stepAt, counterAt, zeroAt, slxs.Word(next)} }

// jump returns the instruction that only goes to target. At target itself, it is a halt.
func jump(target int) []slxs.Word { return []slxs.Word{zeroAt, zeroAt, zeroAt, slxs.Word(target)} }

func (s *session) loadData() { s.write(stepAt, 0x0b3d5, 0, 0, 0) }

// loadChain loads a program that halts after chainLength instructions, so that a board that misses its limit stops.
func (s *session) loadChain() {
	s.loadData()
	var program []slxs.Word
	for range chainLength {
		program = append(program, count(programAt+len(program)+instructionWords)...)
	}
	s.write(programAt, append(program, jump(programAt+len(program))...)...)
}

// loadLoop loads a program that never halts.
func (s *session) loadLoop() {
	s.loadData()
	s.write(programAt, append(count(programAt+instructionWords), jump(programAt)...)...)
}

// stillRunning queues a request whose reply must show a running core.
func (s *session) stillRunning(op wire.Op, first, last uint16, data []byte) *wire.State {
	seen := new(wire.State)
	s.ask(op, first, last, data, func(got wire.State) string {
		*seen = got
		if !got.Running || got.Halted {
			return "the flags do not say that the core runs, though nothing has stopped it"
		}
		return ""
	})
	return seen
}

// startLoop starts a run that only Stop ends. The Run reaches an idle board, so its reply is never held up by another.
func (s *session) startLoop(first, last uint16) *wire.State {
	s.loadLoop()
	s.set(wire.State{PC: programAt})
	s.flush()
	return s.stillRunning(wire.Run, first, last, wire.EncodeCount(wire.MaxCount))
}

// stopLoop stops the core, and holds its state and memory against the reference at the count that it reports.
func (s *session) stopLoop() {
	// Far more than a board executes in a test, and few enough for the reference to follow.
	const mostCycles = 1 << 31
	s.topic = ""
	stopped := s.observe(wire.Stop, 0, stopWait, nil)
	s.flush()
	if stopped.Cycles > mostCycles || stopped.Cycles < s.state.Cycles {
		s.fail("Stop", "the cycle count has gone from %#x to %#x", s.state.Cycles, stopped.Cycles)
	}
	if s.err != nil {
		return
	}
	s.follow(stopped.Cycles)
	if problem := s.expected()(*stopped); problem != "" {
		s.fail("Stop", "%s", problem)
	}
	s.about("after a Stop")
	s.query()
	s.read(stepAt, sourceAt)
	s.hash(programAt, programAt+2*instructionWords)
}

func stop(s *session) {
	s.about("of a stopped core")
	s.ask(wire.Stop, 0, 0, nil, s.expected())
	s.startLoop(0, 0)
	s.stopLoop()
	// The waits move the Stop against the clocks of an instruction.
	for wait := range uint16(12) {
		s.about("after a Stop")
		s.run(s.state.Cycles + 3)
		s.stillRunning(wire.Run, 0, wait, wire.EncodeCount(wire.MaxCount))
		s.stopLoop()
	}
	s.about("a Stop without a wait must stop the core too")
	s.stillRunning(wire.Run, 0, 0, wire.EncodeCount(wire.MaxCount))
	s.observe(wire.Stop, 0, 0, nil)
	s.observe(wire.Query, 0, stopWait, nil)
	s.stopLoop()
}

// waitForStop checks that a long wait, by each high bit, lasts until the core stops.
func waitForStop(s *session) {
	const cycles = 250
	s.loadLoop()
	s.set(wire.State{PC: programAt})
	for wait := uint16(runWait); wait != 0; wait <<= 1 {
		s.about("with a wait that outlasts the run")
		for _, first := range []uint16{0, topAddress - wait} {
			limit := s.state.Cycles + cycles
			s.follow(limit)
			s.ask(wire.Run, first, first+wait, wire.EncodeCount(limit), s.expected())
		}
	}
	// These runs outlast the reply to Run as well, if the line is quick.
	const longCycles, longWait = 8 * cycles, 8 * runWait
	for _, op := range []wire.Op{wire.Query, wire.Run} {
		limit := s.state.Cycles + longCycles
		s.observe(wire.Run, 0, 0, wire.EncodeCount(limit))
		s.follow(limit)
		s.ask(op, 0, longWait, dataOf(op, limit), s.expected())
	}
}

// dataOf returns the data of a Query, which is none, or of a Run.
func dataOf(op wire.Op, limit uint64) []byte {
	if op == wire.Run {
		return wire.EncodeCount(limit)
	}
	return nil
}
