package board

import (
	"context"
	"time"

	"slxs/board/wire"
)

// A probe follows this much silence, or more on a slow line. A needless one costs 33 bytes and no retry.
const (
	firstQuiet   = 100 * time.Millisecond
	longestQuiet = 300 * time.Millisecond
	steadyQuiet  = 2 * time.Second
)

// signs are what came in since the last progress, to explain a time-out.
type signs struct {
	bytes, damage, echo, reply bool
}

// receive returns the next reply, unless the link's clock reaches deadline. On the way it
// probes after a damaged frame, and after a silence longer than the board was asked to keep.
func (l *link) receive(ctx context.Context, asked, deadline time.Duration) (*wire.Frame, error) {
	heldBack := l.stream.backlog() // by the host itself, so it is no silence of the board's
	asked += heldBack
	deadline += heldBack
	quiet := firstQuiet
	quietSince := l.clock.now()
	for {
		frame := l.decode()
		if frame != nil {
			return frame, nil
		}
		now := l.clock.now()
		if now >= deadline {
			return nil, l.timedOut()
		}
		probeAt := quietSince + asked + max(quiet, l.speed.usualSilence())
		if l.Steady {
			probeAt += min(steadyQuiet, l.Timeout/4)
		}
		if now >= probeAt {
			l.breakSilence()
			quietSince = now
			asked = 0
			quiet = min(2*quiet, longestQuiet)
			continue
		}
		if err := l.listen(ctx, min(probeAt-now, deadline-now, clockTick)); err != nil {
			return nil, err
		}
		if len(l.unread) > 0 {
			quietSince = l.clock.now()
		}
	}
}

// listen waits for bytes, for at most limit.
func (l *link) listen(ctx context.Context, limit time.Duration) error {
	select {
	case l.unread = <-l.stream.in:
		l.stats.BytesReceived += len(l.unread)
		l.seen.bytes = l.seen.bytes || len(l.unread) > 0
		return nil
	case <-time.After(limit):
		return nil
	case err := <-l.stream.failed:
		l.stream.failed <- err // for later calls
		return &ClosedError{Port: l.Name, Err: err}
	case <-ctx.Done():
		return ctx.Err()
	}
}

// decode returns the next reply among the unread bytes, or nil.
func (l *link) decode() *wire.Frame {
	for len(l.unread) > 0 {
		frame, damaged := l.decoder.Feed(l.unread[0])
		l.unread = l.unread[1:]
		switch {
		case damaged:
			l.seen.damage = true
			l.suspectLoss()
		case frame != nil && frame.Reply:
			l.seen.reply = true
			return frame
		case frame != nil:
			l.seen.echo = true
		}
	}
	return nil
}

const (
	// Whoever waits on a clock reads it at least this often.
	clockTick = 50 * time.Millisecond
	// A longer gap between two readings means that the process was stopped, or busy elsewhere.
	longestStep = 2 * clockTick
)

// A clock measures the time for which the host has attended to the line.
// The rest is not the board's fault, so it counts towards no time-out.
type clock struct {
	lastRead time.Time
	elapsed  time.Duration
}

func newClock() clock { return clock{lastRead: time.Now()} }

func (c *clock) now() time.Duration {
	read := time.Now()
	c.elapsed += min(read.Sub(c.lastRead), longestStep)
	c.lastRead = read
	return c.elapsed
}
