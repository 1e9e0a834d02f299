package board

import (
	"context"
	"io"
	"math/rand/v2"

	"slxs/board/wire"
)

// A board that is still answering a killed run gets this many greetings' time to finish.
const backlogGreetings = 10

// A link carries frames, and knows which command number the board expects.
//
// Whenever that is in doubt, it probes: it sends Hello with a new nonce, and no
// request until the answer. The line keeps order, so that answer proves that
// every earlier request has been either answered or lost.
type link struct {
	Options
	stream  *stream
	decoder wire.Decoder
	unread  []byte
	info    wire.Info
	stats   Stats
	pace    pace
	speed   speed
	bridge  bridge
	clock   clock
	seen    signs

	greeting Greeting

	number  uint16 // of the next request
	used    bool   // the board has carried out a command since its reset
	probing bool
	nonce   uint32
	repeats int // of the last probe, whose answers may yet come
}

func newLink(raw io.ReadWriteCloser, options Options) *link {
	return &link{
		Options: options, stream: newStream(raw), pace: newPace(), bridge: newBridge(options.Pace), clock: newClock(),
	}
}

// send takes the size of the data in the frame's reply.
func (l *link) send(frame wire.Frame, replyBytes int) {
	l.sendBytes(frame.Append(nil), wire.Overhead+replyBytes, l.bridge.pace)
}

func (l *link) sendBytes(data []byte, replyBytes, pace int) {
	l.stats.BytesSent += len(data)
	l.stream.send(data, replyBytes, pace)
}

// frameWords returns the most words that the line now bears in one frame.
func (l *link) frameWords() int {
	if l.bridge.pace > 0 {
		return min(pacedWords, l.speed.words())
	}
	// The cut of the frames decides a simulated board's clocks, so a slow start must not change it.
	if l.Steady && l.speed.bearsLargestFrame() {
		return l.pace.words
	}
	return min(l.pace.words, l.speed.words())
}

func (l *link) hello() wire.Header {
	return wire.Header{Op: wire.Hello, First: uint16(l.nonce), Last: uint16(l.nonce >> 16)}
}

// startProbe starts a probe, and abandons any that is under way.
func (l *link) startProbe() {
	l.probing = true
	l.nonce++
	if !l.Steady {
		l.nonce = rand.Uint32()
	}
	l.repeats = 0
	l.send(wire.Frame{Header: l.hello()}, wire.InfoBytes)
}

// suspectLoss starts a probe, unless one is under way.
func (l *link) suspectLoss() {
	if !l.probing {
		l.startProbe()
	}
}

// breakSilence starts a probe, or repeats the one under way, which may itself have been lost.
func (l *link) breakSilence() {
	if l.probing {
		l.repeats++
		l.send(wire.Frame{Header: l.hello()}, wire.InfoBytes)
	} else {
		l.startProbe()
	}
}

// answersProbe reports whether frame has the nonce of the last probe.
func (l *link) answersProbe(frame *wire.Frame) bool { return answersHello(frame, l.hello()) }

func answersHello(frame *wire.Frame, hello wire.Header) bool {
	return frame.Op == wire.Hello && frame.First == hello.First && frame.Last == hello.Last
}

// endProbe takes the answer to a probe.
func (l *link) endProbe(frame *wire.Frame) error {
	freshFromReset := frame.Number == 0
	if l.used && freshFromReset {
		return l.errorf("%w", ErrReset)
	}
	l.probing = false
	l.number = frame.Number
	l.used = !freshFromReset
	return nil
}

func (l *link) greet(ctx context.Context) error {
	start := l.clock.now()
	deadline := start + l.Greeting
	l.startProbe()
	for {
		frame, err := l.receive(ctx, 0, deadline)
		if err != nil {
			return err
		}
		now := l.clock.now()
		if l.answersProbe(frame) {
			l.speed = newSpeed(l.Timeout, now-start)
			l.greeting.Garbled = l.seen.damage
			l.seen = signs{}
			l.greeting.Number = frame.Number
			return l.acceptGreeting(frame)
		}
		l.greeting.Unasked++
		if now-start < backlogGreetings*l.Greeting {
			deadline = now + l.Greeting
		}
	}
}

func (l *link) acceptGreeting(frame *wire.Frame) error {
	l.info = wire.DecodeInfo(frame.Data)
	if l.info.Version != wire.Version {
		return l.errorf("%w", &VersionError{Version: l.info.Version})
	}
	if l.info.QueueBytes < smallestQueue || l.info.ClocksPerCycle == 0 {
		return l.errorf("%w (%+v)", ErrBadInfo, l.info)
	}
	return l.endProbe(frame)
}
