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
		{"header", headerBits},
		{"damaged-frames", damagedFrames},
		{"short-frames", shortFrames},
		{"flags", flags},
		{"escapes", escapes},
		{"echoed-replies", echoedReplies},
		{"out-of-order", outOfOrder},
		{"repeated-frames", repeatedFrames},
		{"unknown-commands", unknownCommands},
		{"too-little-data", tooLittleData},
		{"full-queue", fullQueue},
		{"overflow", overflow},
		{"oversized-frames", oversizedFrames},
		{"words", words},
		{"range-edges", rangeEdges},
		{"long-ranges", longRanges},
		{"set", setBits},
		{"last-write", lastWrite},
		{"halt", halt},
		{"counters", counters},
		{"limit", limitBits},
		{"surplus-data", surplusData},
		{"check-of-clocks", checkOfClocks},
		{"wait-for-stop", waitForStop},
		{"stop", stop},
		{"while-running", whileRunning},
		{"wait-length", waitLength},
		{"no-wait", noWait},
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
