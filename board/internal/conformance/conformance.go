// Package conformance holds a board to docs/protocol.md, through its serial line alone.
//
// A test queues steps, each some bytes and the reply that is due. They go out in batches, and a Hello, the marker,
// ends each batch. The line keeps order, so the marker's reply proves that no other is still to come.
package conformance

import (
	"context"
	"time"

	"slxs/board"
)

// A Test checks one part of the protocol.
type Test struct {
	Name string
	body func(*session)
}

// A Violation is an answer, or a silence, that the protocol does not allow.
type Violation struct {
	// Step is what the host did, and Problem what the board made of it.
	Step, Problem string
}

func (v *Violation) Error() string { return v.Step + ": " + v.Problem }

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
