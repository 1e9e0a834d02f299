// Package pipeline keeps mixed requests in flight on a board's connection, and has each carried out exactly once.
//
// The calls of package board repair a loss by sending again what the board may already have done, which a Set and
// a Run do not bear. Here only what the board never saw is sent again. The price is that an answer can be Lost.
package pipeline

import (
	"context"
	"encoding/binary"
	"iter"
	"math"
	"time"

	"slxs"
	"slxs/board/wire"
)

// An Outcome is what became of a request.
type Outcome int

const (
	// Answered means that the board did it, and that its answer came.
	Answered Outcome = iota
	// Lost means that the board took the request, to do or to refuse, and that its answer did not come.
	Lost
	// Refused means that the board did nothing, since its core was running.
	Refused
)

// A Request is a command, and what to do at its end.
type Request struct {
	wire.Frame
	ReplyBytes int
	// Done, if set, is called once, in the order of the requests. There is data only if it was Answered.
	Done func(outcome Outcome, data []byte)
}

// A Line is a board's connection. The board's own methods may be used between exchanges.
type Line interface {
	// Exchange returns when every request is done. It draws a request only just before it can send it.
	Exchange(ctx context.Context, requests iter.Seq[Request]) error
	// FrameWords returns the most words that a Write or a Read should now hold.
	FrameWords() int
	// Pace returns the bytes a second to which the line is held, or 0. It tries the line out, unless that is known.
	Pace(ctx context.Context) (int, error)
	// PromptClocks returns a number of clocks that the board is known to get through well within the time-out.
	PromptClocks() uint64
	// Borrow takes the bytes under the line, for the tests of the protocol. The board must not be used until Return.
	Borrow() RawLine
}

// A RawLine carries bytes as they are, and repairs nothing.
type RawLine interface {
	Send(data []byte)
	// Receive returns the next bytes, or none if limit passes first.
	Receive(ctx context.Context, limit time.Duration) ([]byte, error)
	// Timeout is how long the user will wait for the board.
	Timeout() time.Duration
	// Return gives the line back to its board.
	Return()
}

// Set gives the board the PC, counts and signature of state.
func Set(state wire.State) Request {
	return Request{Frame: wire.Frame{Header: wire.Header{Op: wire.Set}, Data: wire.EncodeState(state)}}
}

// Run runs the core until it halts or its cycle count reaches limit. The board takes no further request until then,
// or until waitClocks have passed. The state has Mistimed if the board's CheckClocks has succeeded.
func Run(limit, waitClocks uint64, done func(Outcome, wire.State)) Request {
	wait := min(waitClocks/wire.WaitClocks+1, math.MaxUint16)
	return Request{
		Frame:      wire.Frame{Header: wire.Header{Op: wire.Run, Last: uint16(wait)}, Data: wire.EncodeCount(limit)},
		ReplyBytes: wire.StateBytes,
		Done: func(outcome Outcome, data []byte) {
			var state wire.State
			if outcome == Answered {
				state = wire.DecodeState(data)
			}
			done(outcome, state)
		},
	}
}

// Write stores a copy of words, from start on.
func Write(start int, words []slxs.Word) Request {
	return Request{Frame: wire.Frame{Header: rangeHeader(wire.Write, start, len(words)), Data: wire.Pack(words)}}
}

// Read fills words from start on, if it is Answered.
func Read(start int, words []slxs.Word, done func(Outcome)) Request {
	return Request{
		Frame:      wire.Frame{Header: rangeHeader(wire.Read, start, len(words))},
		ReplyBytes: wire.PackedBytes(len(words)),
		Done: func(outcome Outcome, data []byte) {
			if outcome == Answered {
				wire.Unpack(words, data)
			}
			done(outcome)
		},
	}
}

// Hash asks for the digest of the words from start up to end.
func Hash(start, end int, done func(Outcome, wire.Digest)) Request {
	return Request{
		Frame:      wire.Frame{Header: rangeHeader(wire.Hash, start, end-start)},
		ReplyBytes: wire.HashBytes,
		Done: func(outcome Outcome, data []byte) {
			var digest wire.Digest
			if outcome == Answered {
				digest = wire.Digest(binary.LittleEndian.Uint64(data))
			}
			done(outcome, digest)
		},
	}
}

func rangeHeader(op wire.Op, start, words int) wire.Header {
	return wire.Header{Op: op, First: uint16(start), Last: uint16(start + words - 1)}
}
