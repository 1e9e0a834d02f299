package board

import (
	"context"
	"iter"
	"slices"
	"time"

	"slxs/board/wire"
)

// A request is a command and what to do with its answer.
type request struct {
	wire.Frame
	replyBytes int
	wait       time.Duration // about how long the board will hold back its answer
	answered   func(data []byte)
}

func (r *request) cost() int { return 2*wire.Overhead + len(r.Data) + r.replyBytes }

// exchange carries out requests in order, with several in flight.
//
// After a loss it sends again everything from the first unanswered request, even
// what the board already did. So running any tail of the sequence a second time
// must leave the same result: a fill and its writes qualify, a Set and a Run do not.
func (l *link) exchange(ctx context.Context, requests iter.Seq[request]) (err error) {
	next, stop := iter.Pull(requests)
	defer stop()
	var queue []request // unanswered; the first sent of them are in flight
	sent := 0
	defer func() {
		if err != nil {
			l.probing = false
			l.probe() // the next exchange must learn where this one ended
		}
	}()

	deadline := time.Now().Add(l.Timeout)
	for {
		for !l.probing || len(queue) == 0 {
			if sent == len(queue) {
				r, ok := next()
				if !ok {
					break
				}
				queue = append(queue, r)
			}
			if l.probing || sent > 0 && !l.pace.admits(queue[:sent+1], l.info.QueueBytes) {
				break
			}
			queue[sent].Number, l.number = l.number, wire.NextNumber(l.number)
			l.send(queue[sent].Append(nil))
			sent++
		}
		if len(queue) == 0 {
			return nil
		}

		frame, err := l.receive(ctx, queue[0].wait, deadline, l.Timeout)
		if err != nil {
			return err
		}
		switch inFlight := slices.IndexFunc(queue[:sent], func(r request) bool { return r.Number == frame.Number }); {
		case l.answersProbe(frame):
			if err := l.settle(frame); err != nil {
				return err
			}
			if sent > 0 {
				if l.stats.Retries++; !l.pace.lost() {
					return l.tooNoisy()
				}
			}
			sent = 0
		case frame.Op == wire.Hello || inFlight < 0:
			// A late or repeated reply.
		case inFlight == 0 && answers(frame, &queue[0]):
			if err := l.accept(frame, &queue[0]); err != nil {
				return err
			}
			queue, sent = queue[1:], sent-1
			deadline = time.Now().Add(l.Timeout)
		case !l.probing:
			l.probe()
		}
	}
}

func answers(frame *wire.Frame, r *request) bool {
	return frame.Status != wire.OutOfOrder && frame.Op == r.Op && frame.First == r.First && frame.Last == r.Last
}

func (l *link) accept(frame *wire.Frame, r *request) error {
	l.used, l.heard = true, false
	switch {
	case frame.Status == wire.Running:
		return l.errorf("the board refused a command because its core is running")
	case frame.Status != wire.OK || len(frame.Data) != r.replyBytes:
		return l.errorf("the board answered command %d with status %d and %d bytes, against the protocol; load a new image",
			r.Op, frame.Status, len(frame.Data))
	}
	l.pace.delivered(r.cost())
	if r.answered != nil {
		r.answered(frame.Data)
	}
	return nil
}

func (l *link) do(ctx context.Context, requests ...request) error {
	return l.exchange(ctx, slices.Values(requests))
}
