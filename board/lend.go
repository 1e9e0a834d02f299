package board

import (
	"context"
	"time"

	"slxs/board/internal/rawline"
	"slxs/board/wire"
)

// Borrow lends the bytes under the connection to the protocol tests. The board must not be used until their Return.
// It is for this module's own packages, and may change.
func (b *Board) Borrow() rawline.Line { return lentLine{b.link} }

// A lentLine is a link's stream in the hands of the protocol tests.
type lentLine struct{ link *link }

func (l lentLine) Timeout() time.Duration { return l.link.Timeout }

func (l lentLine) Send(data []byte) {
	l.link.stats.BytesSent += len(data)
	l.link.stream.send(data)
}

func (l lentLine) Receive(ctx context.Context, limit time.Duration) ([]byte, error) {
	deadline := l.link.clock.now() + limit
	for len(l.link.unread) == 0 && l.link.clock.now() < deadline {
		if err := l.link.listen(ctx, clockTick); err != nil {
			return nil, err
		}
	}
	data := l.link.unread
	l.link.unread = nil
	return data, nil
}

// Return probes, since the link no longer knows which number the board expects.
func (l lentLine) Return() {
	l.link.decoder = wire.Decoder{}
	l.link.seen = signs{}
	l.link.startProbe()
}
