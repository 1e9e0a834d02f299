package board

import (
	"context"
	"slices"

	"slxs/board/wire"
)

// Some USB bridges take bytes faster than their UART sends them, and drop what their small queue cannot hold.
// Noise strikes anywhere, but such a bridge always loses the end of a burst. So a trial sends one burst of Hellos
// at full speed, and if its end is lost, the same again at slower paces. A Hello changes nothing on the board.
const (
	trialFrames  = 16
	trialTail    = 6  // the last frames, which decide
	trialPadding = 35 // bytes of surplus data, which keep the replies shorter than the requests

	// In bytes a second. The first suits 115,200 baud, and the last 9,600.
	firstPace   = 5000
	slowestPace = 625

	// One retry is no pattern. A line that passes its trial gets only one more, when the link is about to give up.
	retriesBeforeTrial = 2
	lastTrialAt        = 3 * bytesPerRetry // of credit
	// A pace is halved when the retries have outrun the deliveries by 12.
	slowerAt = fullCredit - 12*bytesPerRetry

	// Short frames keep each burst of replies short, and a loss cheap.
	pacedWords = fewestWords
	pacedRoom  = 400
)

// A bridge is what a link knows of the pace that its line bears.
type bridge struct {
	pace    int  // in bytes a second, or 0 for full speed
	tried   bool // there has been a trial
	settled bool // nothing is left to try
}

func newBridge(pace int) bridge { return bridge{pace: max(pace, 0), tried: pace > 0} }

// maySlowDown is false for a line that is known to be perfect, whose losses are the design's.
func (l *link) maySlowDown() bool { return !l.Steady && l.Pace >= 0 }

// suspectsBridge reports whether the losses so far call for fitBridge.
func (l *link) suspectsBridge() bool {
	switch {
	case !l.maySlowDown() || l.bridge.settled:
		return false
	case l.bridge.pace > 0:
		return l.pace.credit <= slowerAt && l.bridge.pace/2 >= slowestPace
	case l.bridge.tried:
		return l.pace.credit <= lastTrialAt
	}
	return l.stats.Retries >= retriesBeforeTrial
}

// fitBridge slows the link down if that cures its losses. No request may be in flight.
func (l *link) fitBridge(ctx context.Context) error {
	if l.bridge.pace > 0 {
		// The bridge is known to drop bytes. A busy computer or a network can bunch the pieces up again.
		l.slowDown(l.bridge.pace / 2)
		return nil
	}
	l.bridge.settled = l.bridge.tried
	l.bridge.tried = true
	passed, err := l.trial(ctx, 0)
	if err != nil || passed > 0 {
		return err
	}
	for pace := firstPace; pace >= slowestPace; pace /= 2 {
		passed, err := l.trial(ctx, pace)
		if err != nil {
			return err
		}
		if passed > trialTail/2 {
			return l.confirmBridge(ctx, pace)
		}
	}
	return nil
}

// confirmBridge tries full speed once more, since a spell of noise may have ended between the trials.
func (l *link) confirmBridge(ctx context.Context, pace int) error {
	passed, err := l.trial(ctx, 0)
	if err == nil && passed == 0 {
		l.slowDown(pace)
	}
	return err
}

// slowDown forgives the retries so far, which say nothing of the line at its new pace.
func (l *link) slowDown(pace int) {
	l.bridge = newBridge(pace)
	l.pace = newPace()
	if l.Slowed != nil {
		l.Slowed(pace)
	}
}

// trial sends the Hellos at a pace, and returns how many of the last ones were answered.
func (l *link) trial(ctx context.Context, pace int) (passed int, err error) {
	var burst []byte
	var nonces []wire.Header
	for range trialFrames {
		l.nonce++
		nonces = append(nonces, l.hello())
		burst = wire.Frame{Header: l.hello(), Data: make([]byte, trialPadding)}.Append(burst)
	}
	l.sendBytes(burst, 0, pace)
	l.startProbe() // its answer ends the trial

	deadline := l.clock.now() + l.Timeout
	for {
		frame, err := l.receive(ctx, 0, deadline)
		if err != nil {
			return 0, err
		}
		if l.answersProbe(frame) {
			l.seen = signs{}
			return passed, l.endProbe(frame)
		}
		index := slices.IndexFunc(nonces, func(hello wire.Header) bool { return answersHello(frame, hello) })
		if index < 0 {
			continue
		}
		nonces = nonces[index+1:]
		deadline = l.clock.now() + l.Timeout
		if len(nonces) < trialTail {
			passed++
		}
	}
}

// knownPace returns the link's pace, after a trial if there has been none.
func (l *link) knownPace(ctx context.Context) (int, error) {
	var err error
	if l.maySlowDown() && !l.bridge.tried {
		err = l.fitBridge(ctx)
	}
	return l.bridge.pace, err
}
