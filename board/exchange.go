package board

import (
	"context"
	"iter"
	"slices"

	"slxs/board/wire"
)

// exchange carries out requests in order, with several in flight.
//
// After a loss it sends again everything from the first unanswered request, even
// what the board already did. So running any tail of the sequence a second time
// must leave the same result: a fill and its writes qualify, a Set and a Run do not.
func (l *link) exchange(ctx context.Context, requests iter.Seq[request]) error {
	next, stop := iter.Pull(requests)
	defer stop()
	return l.drain(ctx, &window{source: next}, l.handleReply)
}

func (l *link) do(ctx context.Context, requests ...request) error {
	return l.exchange(ctx, slices.Values(requests))
}

// A replyHandler acts on one frame from the board, and reports whether that is progress.
type replyHandler func(w *window, frame *wire.Frame) (progressed bool, err error)

// drain sends and receives until every request has its answer.
func (l *link) drain(ctx context.Context, w *window, handle replyHandler) (err error) {
	defer func() {
		if err != nil {
			l.startProbe() // the next exchange must learn where this one ended
		}
	}()
	deadline := l.clock.now() + l.Timeout
	for {
		if w.hasWaiting() && w.inFlight == 0 && !l.probing && l.suspectsBridge() {
			if err := l.fitBridge(ctx); err != nil {
				return err
			}
			deadline = l.clock.now() + l.Timeout
		}
		l.sendWaiting(w)
		if w.isEmpty() {
			return nil
		}
		frame, err := l.receive(ctx, w.oldest().wait, deadline)
		if err != nil {
			return err
		}
		progressed, err := handle(w, frame)
		if err != nil {
			return err
		}
		if progressed {
			l.seen = signs{}
			deadline = l.clock.now() + l.Timeout
		}
	}
}

// sendWaiting puts as many requests in flight as it may.
func (l *link) sendWaiting(w *window) {
	w.topUp()
	for l.maySend(w) {
		r := w.launch(l.number, l.clock.now())
		l.send(r.Frame, r.replyBytes)
		l.number = wire.NextNumber(l.number)
		w.topUp()
	}
}

func (l *link) maySend(w *window) bool {
	if l.probing || !w.hasWaiting() {
		return false
	}
	room := min(l.pace.room(l.info.QueueBytes), l.speed.room)
	if l.bridge.pace > 0 {
		room = min(room, pacedRoom)
	}
	return w.inFlight == 0 || w.cost(w.inFlight+1) <= room
}

// handleReply is the replyHandler of exchange. Probes count as progress, since the allowance of retries limits them.
func (l *link) handleReply(w *window, frame *wire.Frame) (progressed bool, err error) {
	switch {
	case l.answersProbe(frame) && l.probing:
		return true, l.resume(w, frame)
	case l.answersProbe(frame) && l.repeats > 0: // the requests queue behind these
		l.repeats--
		return true, nil
	case !w.awaits(frame): // late or repeated
		return false, nil
	case w.oldest().isAnsweredBy(frame):
		return true, l.accept(w, frame)
	}
	l.suspectLoss() // the oldest request, or its answer, was skipped
	return false, nil
}

// resume takes the answer to a probe. Whatever is still in flight then was lost.
func (l *link) resume(w *window, frame *wire.Frame) error {
	if err := l.endProbe(frame); err != nil {
		return err
	}
	if w.inFlight == 0 {
		return nil
	}
	w.rewind()
	l.stats.Retries++
	l.pace.lost()
	if l.pace.exhausted() {
		return l.tooNoisy()
	}
	return nil
}

// accept takes the answer to the oldest request.
func (l *link) accept(w *window, frame *wire.Frame) error {
	r := w.oldest()
	l.used = true
	if frame.Status == wire.Malformed && r.optional {
		w.retire()
		return nil
	}
	if frame.Status == wire.Running {
		return l.breachf("the board refused a command because its core is running")
	}
	if frame.Status != wire.OK || len(frame.Data) != r.replyBytes {
		return l.breachf("the board answered command %d with status %d and %d bytes, against the protocol; "+
			"load a new image", r.Op, frame.Status, len(frame.Data))
	}
	l.pace.delivered(r.cost())
	if r.wait == 0 {
		l.speed.measure(r.load, l.clock.now()-r.sentAt)
	}
	if r.answered != nil {
		r.answered(frame.Data)
	}
	w.retire()
	return nil
}
