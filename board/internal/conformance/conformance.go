// Package conformance holds a board to docs/reference/protocol.md, through its serial line alone.
//
// A test queues steps, each some bytes and the reply that is due. They go out in batches, and a Hello, the marker,
// ends each batch. The line keeps order, so the marker's reply proves that no other is still to come.
package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/internal/pipeline"
)

// A Test checks one part of the protocol.
type Test struct {
	Name string
	body func(*session)
}

// errCut ends a test that has taken all the steps that it may.
var errCut = errors.New("the test is cut short")

// Repeat runs the test up to the step of one of its violations, and reports whether that step failed again.
func (t Test) Repeat(ctx context.Context, b *board.Board, anyClocks bool, first *Violation) (bool, error) {
	cut := Test{body: func(s *session) {
		s.mostSteps = first.steps
		t.body(s)
	}}
	err := cut.Run(ctx, b, anyClocks)
	var again *Violation
	switch {
	case errors.As(err, &again):
		return again.Step == first.Step && again.steps == first.steps, nil
	case errors.Is(err, errCut):
		return false, nil
	}
	return false, err
}

// A Violation is an answer, or a silence, that the protocol does not allow.
type Violation struct {
	// Step is what the host did, and Problem what the board made of it.
	Step, Problem string
	// Actions is how many of a Script had begun by then.
	Actions int
	// Answered says that the reply was well formed, and its data wrong.
	Answered bool

	steps   int     // how many the test had taken by then
	history []event // up to then
}

func (v *Violation) Error() string { return v.Step + ": " + v.Problem }

// ErrPaced means that a test was not run. It repairs nothing, so it would blame the board for the line's losses.
var ErrPaced = errors.New("the protocol tests need a line that bears bursts at full speed, and this one is paced")

// Tests returns every test. Those that need Stop come last, since only a reset helps a board on which it fails.
func Tests() []Test {
	return []Test{
		{"number-sequence", numberSequence},
		{"hello", hello},
		{"header", guarded(headerBits)},
		{"damaged-frames", guarded(damagedFrames)},
		{"short-frames", guarded(shortFrames)},
		{"flags", guarded(flags)},
		{"escapes", guarded(escapes)},
		{"echoed-replies", guarded(echoedReplies)},
		{"out-of-order", guarded(outOfOrder)},
		{"repeated-frames", guarded(repeatedFrames)},
		{"unknown-commands", guarded(unknownCommands)},
		{"too-little-data", guarded(tooLittleData)},
		{"full-queue", guarded(fullQueue)},
		{"overflow", overflow},
		{"oversized-frames", guarded(oversizedFrames)},
		{"words", guarded(words)},
		{"range-edges", guarded(rangeEdges)},
		{"long-ranges", guarded(longRanges)},
		{"set", guarded(setBits)},
		{"last-write", guarded(lastWrite)},
		{"halt", guarded(halt)},
		{"counters", guarded(counters)},
		{"limit", guarded(limitBits)},
		{"surplus-data", surplusData},
		{"check-of-clocks", guarded(checkOfClocks)},
		{"wait-for-stop", guarded(waitForStop)},
		{"stop", guarded(stop)},
		{"while-running", whileRunning},
		{"wait-length", waitLength},
		{"no-wait", noWait},
	}
}

// guarded starts a test from a known memory and state, and checks both at its end.
func guarded(body func(*session)) func(*session) {
	return func(s *session) {
		s.reset()
		body(s)
		s.unharmed()
	}
}

// Run runs the test, and leaves memory and state undefined. With anyClocks, an instruction may take any time.
// The error is a *Violation, unless the line itself failed or ctx ended.
func (t Test) Run(ctx context.Context, b *board.Board, anyClocks bool) error {
	// If the line cannot even be tried out, the test will say what is wrong.
	if pace, _ := b.Pipeline().Pace(ctx); pace > 0 {
		return ErrPaced
	}
	s := &session{ctx: ctx, line: b.Pipeline().Borrow(), info: b.Info(), anyClocks: anyClocks}
	s.markers = uint16(b.Stats().BytesSent) // so that a late reply to an earlier test is no marker of this one
	s.greet()
	t.body(s)
	s.flush()
	s.line.Return()
	if s.err != nil && s.started {
		grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_, _ = b.Stop(grace) // the test's error is the one to report
	}
	return s.err
}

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

	progress
	mostSteps int // if not 0, the test ends after so many

	// What the board must hold once it has carried out the steps.
	machine expected.Machine
	state   wire.State // but with the clocks as they were set
	ran     uint64     // instructions since then
	mayHalt bool       // the limit came just at a halt, so either may have ended the run
}

// progress is how far a test has come.
type progress struct {
	taken   int // steps
	actions int
	history []event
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
	progress   progress
}

func (s *session) about(format string, args ...any) { s.topic = fmt.Sprintf(format, args...) }

func (s *session) fail(what, format string, args ...any) {
	s.failAt(step{what: what, progress: s.progress}, fmt.Sprintf(format, args...), false)
}

func (s *session) failAt(failed step, problem string, answered bool) {
	if s.err == nil {
		p := failed.progress
		s.err = &Violation{
			Step: failed.what, Problem: problem, Actions: p.actions, Answered: answered,
			steps: p.taken, history: p.history,
		}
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
	if s.mostSteps > 0 && s.taken == s.mostSteps {
		s.flush()
		s.err = cmp.Or(s.err, errCut)
	}
	s.taken++
	next.progress = s.progress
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
