package conformance

import (
	"fmt"
	"math"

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
	return s.ask(op, first, last, data, func(got wire.State) string {
		if !got.Running || got.Halted {
			return "the flags do not say that the core runs, though nothing has stopped it"
		}
		return ""
	})
}

// runOn queues a Run of a program that does not halt.
func (s *session) runOn(first, last uint16) *wire.State {
	s.foresee(wire.MaxCount)
	return s.stillRunning(wire.Run, first, last, wire.EncodeCount(wire.MaxCount))
}

// startLoop starts a run that only Stop ends. The Run reaches an idle board, so its reply is never held up by another.
func (s *session) startLoop(first, last uint16) *wire.State {
	s.loadLoop()
	s.set(wire.State{PC: programAt})
	s.flush()
	return s.runOn(first, last)
}

// stopRunning stops the core, and holds its state against the reference at the count that it reports.
func (s *session) stopRunning() {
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
	s.advance(stopped.Cycles)
	if problem := s.expected()(*stopped); problem != "" {
		s.failAt(step{what: "Stop", progress: s.progress}, problem, true)
	}
}

// stopLoop stops the loop, and checks state and memory.
func (s *session) stopLoop() {
	s.stopRunning()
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
		s.runOn(0, wait)
		s.stopLoop()
	}
	s.about("a Stop without a wait must stop the core too")
	s.runOn(0, 0)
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

// Waits are measured by the clock count of a running core, so the host's own timing plays no part, with one
// exception: a pause between two requests looks like a wait. So the shortest of this many tries counts.
const tries = 8

// gap returns the fewest clocks between the reply to a Query and the reply that between returns.
// It stops trying once that is at most enough.
func (s *session) gap(enough int64, between func() *wire.State) int64 {
	shortest := int64(math.MaxInt64)
	for try := 0; try < tries && shortest > enough; try++ {
		s.flush()
		before := s.stillRunning(wire.Query, 0, 0, nil)
		after := between()
		s.flush()
		shortest = min(shortest, int64(after.Clocks-before.Clocks))
	}
	return shortest
}

// replyClocks returns how long a reply with the state takes on the line. The core must be running.
func (s *session) replyClocks() int64 {
	return s.gap(0, func() *wire.State { return s.stillRunning(wire.Query, 0, 0, nil) })
}

// jitter is how far two measurements of one wait may differ: by the instructions under way, and by about
// three bytes on the line, since the reply's header may need escapes.
func (s *session) jitter(replyClocks int64) int64 {
	instruction := int64(s.info.ClocksPerCycle)
	if s.anyClocks {
		instruction = longestInstruction
	}
	return 2*instruction + replyClocks/12
}

func waitLength(s *session) {
	s.reset()
	unheld := s.startLoop(0, 0)
	reply := s.replyClocks()
	jitter := s.jitter(reply)

	// The wait may begin while the last reply is still on the line, and escapes vary the length of that.
	const wait = 64
	for _, op := range []wire.Op{wire.Query, wire.Run} {
		most := wait*wire.WaitClocks + 3*reply/2 + jitter
		held := s.gap(most, func() *wire.State { return s.stillRunning(op, 1, 1+wait, dataOf(op, 0)) })
		if held > most || held < (wait-1)*wire.WaitClocks-jitter {
			s.fail(opName(op)+" of a running core", "a wait of %d clocks put %d between two replies",
				wait*wire.WaitClocks, held)
		}
	}
	s.stopLoop()

	ranges := [][2]uint16{{topAddress, topAddress}, {0, 0x100}}
	for bit := range addressBits {
		edge := uint16(1) << bit
		ranges = append(ranges, [2]uint16{edge - 1, edge + 1})
		if edge < 0x100 {
			ranges = append(ranges, [2]uint16{0, edge})
		}
	}
	for _, r := range ranges {
		s.topic = ""
		seen := s.startLoop(r[0], r[1])
		s.observe(wire.Stop, 0, stopWait, nil)
		s.flush()
		want := int64(r[1]-r[0]) * wire.WaitClocks
		held := int64(seen.Clocks - unheld.Clocks)
		if held > want+jitter || held < want-wire.WaitClocks-jitter {
			s.fail(fmt.Sprintf("Run %04x..%04x", r[0], r[1]), "the reply was held for %d clocks, not %d", held, want)
		}
	}
}

// noWait checks that first and last hold up neither Hello nor a refusal.
func noWait(s *session) {
	s.reset()
	s.startLoop(0, 0)
	reply := s.replyClocks()
	most := 4*reply + s.jitter(reply)
	last := uint16(min(4*most/wire.WaitClocks+1, topAddress))
	requests := []struct {
		what string
		send func()
	}{
		{"Hello", func() { s.hello(0, 0, last) }},
		{"a refused Read", func() { s.refused(wire.Running, wire.Read, 0, last, nil) }},
		{"an unknown command", func() { s.refused(wire.Malformed, opCount-1, 0, last, nil) }},
		{"a Query that is out of order", func() { s.misnumbered(s.draft(wire.Query, 0, last, nil), s.number^1) }},
	}
	for _, request := range requests {
		held := s.gap(most, func() *wire.State {
			request.send()
			return s.stillRunning(wire.Query, 0, 0, nil)
		})
		if held > most {
			s.fail(request.what+" while the core runs", "it took %d clocks, as if its range were a wait", held)
		}
	}
	s.stopLoop()
}
