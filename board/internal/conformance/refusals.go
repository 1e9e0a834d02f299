package conformance

import (
	"bytes"

	"slxs/board/wire"
)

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
