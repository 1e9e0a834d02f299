package conformance

import (
	"context"
	"fmt"
	"time"

	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/internal/pipeline"
)

const (
	// markerRoom holds a marker, with every byte escaped.
	markerRoom = 2 * wire.Overhead
	// largestBatch keeps a board with a huge queue from being flooded.
	largestBatch = 4096
)

// A session is one test's talk with a board. After its first error it sends nothing more.
type session struct {
	ctx       context.Context
	line      pipeline.RawLine
	info      wire.Info
	anyClocks bool
	err       error

	decoder  wire.Decoder
	markers  uint16        // counts them, for their nonces
	byteTime time.Duration // no less than a byte takes on the line
	infoData []byte
	started  bool // the core has been told to run

	// topic says what the next steps are about.
	topic  string
	number uint16 // of the next command
	steps  []step
	queued int // bytes in steps

	// What the board must hold once it has carried out the steps.
	machine expected.Machine
	state   wire.State // but with the clocks as they were set
	ran     uint64     // instructions since then
}

// A step is something to send, and the reply that is due.
type step struct {
	what  string
	bytes []byte
	// silent says that no reply may come. Then reply tells only which step a stray one belongs to.
	silent bool
	reply  wire.Header
	size   int // of the reply's data
	// check, if set, returns what is wrong with that data, or "".
	check func(data []byte) string
	// nextNumber is what the board expects afterwards.
	nextNumber uint16
}

func (s *session) about(format string, args ...any) { s.topic = fmt.Sprintf(format, args...) }

func (s *session) fail(what, format string, args ...any) {
	if s.err == nil {
		s.err = &Violation{Step: what, Problem: fmt.Sprintf(format, args...)}
	}
}

// add queues a step, and first sends the earlier ones if the board's queue would not hold them all.
func (s *session) add(next step) {
	if s.queued+len(next.bytes)+markerRoom > min(s.info.QueueBytes, largestBatch) {
		s.flush()
	}
	s.push(next)
}

// push queues a step, whatever the size of the batch.
func (s *session) push(next step) {
	if s.topic != "" {
		next.what = s.topic + ": " + next.what
	}
	next.nextNumber = s.number
	s.steps = append(s.steps, next)
	s.queued += len(next.bytes)
}

// ignored queues bytes that must have no reply and no effect. They hold that header, or something like it.
func (s *session) ignored(what string, header wire.Header, bytes []byte) {
	s.add(step{what: what, bytes: bytes, silent: true, reply: header})
}

// request returns a frame with the next number, and uses that up.
func (s *session) request(op wire.Op, first, last uint16, data []byte) wire.Frame {
	frame := s.draft(op, first, last, data)
	s.number = wire.NextNumber(s.number)
	return frame
}

// draft returns a frame with the next number, and leaves that unused.
func (s *session) draft(op wire.Op, first, last uint16, data []byte) wire.Frame {
	return wire.Frame{Header: wire.Header{Op: op, Number: s.number, First: first, Last: last}, Data: data}
}

// answered returns the step that sends frame, and expects that status and no data.
func answered(frame wire.Frame, status wire.Status) step {
	reply := frame.Header
	reply.Reply = true
	reply.Status = status
	return step{what: describeRequest(frame.Header), bytes: frame.Append(nil), reply: reply}
}

// expectData queues a frame whose reply must have that much data, and has check judge it.
func (s *session) expectData(frame wire.Frame, size int, check func(data []byte) string) {
	next := answered(frame, wire.OK)
	next.size, next.check = size, check
	s.add(next)
}

// flush sends the queued steps, and judges their replies.
func (s *session) flush() {
	steps := s.steps
	s.steps = nil
	s.queued = 0
	if len(steps) == 0 || s.err != nil {
		return
	}
	got := s.exchange(steps)
	if s.err == nil {
		s.judge(steps, got)
	}
}
