package conformance

import (
	"bytes"
	"fmt"

	"slxs/board/wire"
)

const (
	numberBits = 16
	// numberLap is how many commands bring the same number round again.
	numberLap = 0x8000
)

func (s *session) helloStep(frame wire.Frame) step {
	next := answered(frame, wire.OK)
	next.reply.Number = s.number
	next.size = len(s.infoData)
	next.check = func(data []byte) string {
		if bytes.Equal(data, s.infoData) {
			return ""
		}
		return fmt.Sprintf("the Info is %x, and was %x", data, s.infoData)
	}
	return next
}

func (s *session) hello(number, first, last uint16) {
	s.add(s.helloStep(wire.Frame{Header: wire.Header{Op: wire.Hello, Number: number, First: first, Last: last}}))
}

func hello(s *session) {
	if s.err == nil && (s.info.ClockHz == 0 || wire.DecodeInfo(s.infoData) != s.info) {
		s.fail("Hello", "the Info is %+v, and was %+v; it must not change, or hold a clock of 0 Hz",
			wire.DecodeInfo(s.infoData), s.info)
	}
	if s.number == 0 {
		s.about("after a reset")
		s.hello(0, 1, 2)
		s.misnumbered(s.bait(1), wire.NextNumber(0))
		s.misnumbered(s.bait(2), numberLap)
		s.query()
	}
	s.reset()
	for bit := range addressBits {
		s.about("with bit %d of the nonce and the number", bit)
		one := uint16(1) << bit
		s.hello(one, one, 0)
		s.hello(^one, 0, one)
		s.hello(s.number, ^one, topAddress)
		s.hello(s.number^one, topAddress, ^one)
	}
	s.unharmed()
}

// headerBits checks that a reply repeats its request's header, but for the status.
func headerBits(s *session) {
	for bit := range addressBits {
		one := uint16(1) << bit
		s.ask(wire.Query, one, one, nil, s.expected())
		s.ask(wire.Stop, ^one, ^one, nil, s.expected())
		s.add(answered(s.request(wire.Set, one, ^one, wire.EncodeState(s.state)), wire.OK))
		s.add(answered(s.request(opCount-1, ^one, one, nil), wire.Malformed))
	}
	for status := range wire.Status(8) {
		s.about("with status %d in the request", status)
		frame := s.request(wire.Set, 0, 0, wire.EncodeState(s.state))
		frame.Status = status
		s.add(answered(frame, wire.OK))
	}
}

// misnumbered sends frame with a number that the board does not expect.
func (s *session) misnumbered(frame wire.Frame, number uint16) {
	frame.Number = number
	s.add(answered(frame, wire.OutOfOrder))
}

func outOfOrder(s *session) {
	s.loadChain()
	s.set(wire.State{PC: programAt})
	for bit := range numberBits {
		s.about("with bit %d of the number wrong", bit)
		s.misnumbered(s.bait(bit), s.number^1<<bit)
		s.query()
	}
	s.about("after a lost frame")
	number := s.number
	for op := wire.Query; op < opCount; op++ {
		number = wire.NextNumber(number)
		s.misnumbered(s.draft(op, 0, 3, junk(setBytes)), number)
	}
	s.about("with number 0")
	s.misnumbered(s.bait(0), 0)
}

func repeatedFrames(s *session) {
	var earlier []wire.Frame
	for i := range 4 {
		frame := s.writeFrame(0x200, pattern(i, 4))
		s.topic = ""
		s.write(0x200, pattern(i, 4)...)
		s.about("sent twice")
		s.misnumbered(frame, frame.Number)
		earlier = append(earlier, frame)
	}
	s.topic = ""
	s.write(0x200, 1, 2, 3, 4)
	s.about("sent again, late")
	for _, frame := range earlier {
		s.misnumbered(frame, frame.Number)
	}
}

// numberSequence takes the number through every carry, and past its wrap. A refusal is the shortest way to use one.
func numberSequence(s *session) {
	for i := 0; i <= numberLap && s.err == nil; i++ {
		s.add(answered(s.request(opCount-1, 0, 0, nil), wire.Malformed))
	}
}

const (
	opCount    = 16
	setBytes   = 22
	limitBytes = 6
)

func junk(size int) []byte { return bytes.Repeat([]byte{0x11}, size) }

func (s *session) refused(status wire.Status, op wire.Op, first, last uint16, data []byte) {
	s.add(answered(s.request(op, first, last, data), status))
}

func unknownCommands(s *session) {
	s.loadChain()
	s.set(wire.State{PC: programAt})
	for op := wire.Hash + 1; op < opCount; op++ {
		s.refused(wire.Malformed, op, 0, 3, nil)
		s.refused(wire.Malformed, op, 0, 3, junk(setBytes))
		s.query()
	}
}

func tooLittleData(s *session) {
	s.loadChain()
	s.set(wire.State{PC: programAt})
	needs := []struct {
		op   wire.Op
		size int
	}{{wire.Run, limitBytes}, {wire.Set, setBytes}, {wire.Fill, wire.PackedBytes(1)}}
	for _, need := range needs {
		for size := range need.size {
			s.about("after %s with %d of its %d bytes", opName(need.op), size, need.size)
			s.refused(wire.Malformed, need.op, 0, 3, junk(size))
			s.query()
		}
	}

	// A short Write may have changed its own range, but nothing else.
	const first = 0x200
	for count := 1; count <= 9; count++ {
		last := first + count - 1
		for _, size := range []int{0, wire.PackedBytes(count - 1), wire.PackedBytes(count) - 1} {
			s.about("with %d bytes for %d words", size, count)
			s.refused(wire.Malformed, wire.Write, first, uint16(last), junk(size))
		}
		s.fill(first, last, background)
		s.read(first-1, last+1)
	}
}

func whileRunning(s *session) {
	s.reset()
	s.startLoop(0, 0)
	s.about("while the core runs")
	for op := wire.Set; op < opCount; op++ {
		status := wire.Running
		if op > wire.Hash {
			status = wire.Malformed
		}
		s.refused(status, op, stepAt, counterAt, junk(setBytes))
		s.misnumbered(s.draft(op, stepAt, counterAt, junk(setBytes)), s.number^1)
	}
	s.refused(wire.Running, wire.Read, 0, 0, nil)
	s.refused(wire.Running, wire.Hash, 0, 0, nil)
	s.hello(0, 1, 2)
	s.stillRunning(wire.Query, 0, stopWait, nil)

	s.about("after a Stop that is damaged, echoed or out of order")
	frame := s.draft(wire.Stop, 0, stopWait, nil)
	s.misnumbered(frame, s.number^1)
	s.ignored("a damaged Stop", frame.Header, framed(append(body(frame), 1)))
	frame.Reply = true
	s.ignored("the echo of a reply to Stop", frame.Header, frame.Append(nil))
	s.stillRunning(wire.Query, 0, stopWait, nil)

	s.about("a Run of a running core must leave its limit alone")
	s.stillRunning(wire.Run, 0, stopWait, wire.EncodeCount(0))
	s.stillRunning(wire.Query, 0, stopWait, nil)
	s.stopLoop()
}
