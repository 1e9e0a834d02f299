// Package board drives an SLXS board over any byte stream: it flashes, runs and
// reads. Package port opens a real board, and package virtual starts a simulated one.
//
// Damaged and lost frames are repaired without the caller's help. A Board is
// not safe for concurrent use.
package board

import (
	"cmp"
	"context"
	"io"
	"time"

	"slxs/board/wire"
)

// DefaultTimeout is the longest wait without progress, unless Options says otherwise.
const DefaultTimeout = 4 * time.Second

// Options adjust a connection. The zero value is the default.
type Options struct {
	// Name starts every error message. It is usually the port.
	Name string
	// Timeout is the longest wait without progress. Time for which the process is stopped does not count.
	Timeout time.Duration
	// Greeting is the longest wait for the first answer. It defaults to Timeout.
	Greeting time.Duration
	// Steady keeps chance out of what is sent, for a board that has just powered up on a perfect line:
	// nonces count up, only a long silence is probed, and only a very slow line gets smaller frames.
	Steady bool
	// Pace is the most bytes a second, each way, for a USB bridge that drops what comes faster. At 0 the link starts
	// at full speed, and slows down if it finds such a bridge. If negative, the link never slows down.
	Pace int
	// Slowed, if set, hears of each slower pace that the link takes by itself.
	Slowed func(pace int)
	// Progress, if set, hears of long transfers and runs. A total of 0 means unknown.
	Progress func(task string, done, total uint64)
}

// Stats counts a connection's traffic.
type Stats struct {
	BytesSent, BytesReceived int
	Retries                  int // times that requests were sent again
}

// A Board is a connection to one board.
type Board struct {
	link *link
	wait uint16 // how long the board holds back its answer while it runs, in wire.WaitClocks

	clockCheck clockCheck
}

// Connect greets the board on stream. It takes the stream over, and closes it on
// failure. It does not stop a program that is running.
func Connect(ctx context.Context, stream io.ReadWriteCloser, options Options) (*Board, error) {
	options.Name = cmp.Or(options.Name, "board")
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	options.Greeting = cmp.Or(options.Greeting, options.Timeout)
	if options.Progress == nil {
		options.Progress = func(string, uint64, uint64) {}
	}
	b := &Board{link: newLink(stream, options), wait: firstWait}
	if err := b.link.greet(ctx); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// Name returns the name given in Options.
func (b *Board) Name() string { return b.link.Name }

// Info returns what the board said of itself.
func (b *Board) Info() wire.Info { return b.link.info }

// A Greeting is what the board showed of its past when the connection began.
type Greeting struct {
	Number  uint16 // of the command that it expected; 0 after a reset
	Unasked int    // replies that came first, to requests that this connection never sent
	Garbled bool   // a damaged frame came first
}

// Greeting returns what the first Hello found.
func (b *Board) Greeting() Greeting { return b.link.greeting }

// Stats returns the traffic so far.
func (b *Board) Stats() Stats { return b.link.stats }

// Close ends the connection. The board keeps its memory and state.
func (b *Board) Close() error { return b.link.stream.close() }
