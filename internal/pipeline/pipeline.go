// Package pipeline keeps mixed requests in flight on a board's connection, and has each carried out exactly once.
//
// The calls of package board repair a loss by sending again what the board may already have done, which a Set and
// a Run do not bear. Here only what the board never saw is sent again. The price is that an answer can be Lost.
package pipeline

import (
	"context"
	"iter"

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
	// PromptClocks returns a number of clocks that the board is known to get through well within the time-out.
	PromptClocks() uint64
}
