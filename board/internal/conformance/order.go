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
