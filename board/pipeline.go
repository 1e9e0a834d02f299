package board

import (
	"context"
	"iter"
	"slices"
	"time"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/pipeline"
)

// Pipeline returns the line beneath the board's calls, on which mixed requests can be kept in flight.
// It is for this module's own packages, and may change.
func (b *Board) Pipeline() pipeline.Line { return pipedLine{b} }

// A pipedLine is a board as package pipeline offers it.
type pipedLine struct{ board *Board }

func (p pipedLine) FrameWords() int { return p.board.link.frameWords() }

func (p pipedLine) Pace(ctx context.Context) (int, error) { return p.board.link.knownPace(ctx) }

// PromptClocks is one poll's wait, or two hashes of the whole memory, since every flash waits for one.
func (p pipedLine) PromptClocks() uint64 {
	return max(uint64(p.board.wait)*wire.WaitClocks, 2*slxs.MemoryWords)
}

func (p pipedLine) Exchange(ctx context.Context, requests iter.Seq[pipeline.Request]) error {
	next, stop := iter.Pull(requests)
	defer stop()
	x := &onceExchange{board: p.board, link: p.board.link, next: next}
	x.window.source = x.draw
	return x.link.drain(ctx, &x.window, x.handleReply)
}

// A onceExchange sends no request again that the board has taken. The board's numbers tell which those are.
type onceExchange struct {
	board  *Board
	link   *link
	next   func() (pipeline.Request, bool)
	window window
	done   []func(pipeline.Outcome, []byte) // of each request in the window
}

func (x *onceExchange) draw() (request, bool) {
	r, ok := x.next()
	if !ok {
		return request{}, false
	}
	if r.Op == wire.Run {
		r.Data = x.board.withKey(r.Data)
	}
	if r.Done == nil {
		r.Done = func(pipeline.Outcome, []byte) {}
	}
	x.done = append(x.done, r.Done)
	answered := func(data []byte) { x.finish(pipeline.Answered, data) }
	return request{Frame: r.Frame, replyBytes: r.ReplyBytes, answered: answered}, true
}

func (x *onceExchange) finish(outcome pipeline.Outcome, data []byte) {
	done := x.done[0]
	x.done = x.done[1:]
	done(outcome, data)
}

// drop ends the oldest count requests, which bring no data.
func (x *onceExchange) drop(count int, outcome pipeline.Outcome) {
	for range count {
		x.window.retire()
		x.finish(outcome, nil)
	}
}

func (x *onceExchange) handleReply(w *window, frame *wire.Frame) (progressed bool, err error) {
	l := x.link
	if l.answersProbe(frame) && l.probing {
		return true, x.resume(frame)
	}
	index := slices.IndexFunc(w.requests[:w.inFlight], func(r request) bool { return r.isAnsweredBy(frame) })
	if index < 0 {
		return l.handleReply(w, frame)
	}
	x.drop(index, pipeline.Lost) // the board keeps order, so it took these
	if frame.Status == wire.Running {
		x.drop(1, pipeline.Refused)
		return true, nil
	}
	return true, l.accept(w, frame)
}

// resume takes the answer to a probe, whose number is that of the first request that the board has not taken.
func (x *onceExchange) resume(frame *wire.Frame) error {
	l, w := x.link, &x.window
	taken := slices.IndexFunc(w.requests[:w.inFlight], func(r request) bool { return r.Number == frame.Number })
	switch {
	case taken >= 0:
		x.drop(taken, pipeline.Lost)
	case frame.Number == l.number:
		x.drop(w.inFlight, pipeline.Lost)
	case w.inFlight > 0 && frame.Number != 0: // 0 is a reset, which the link reports
		return l.breachf("the board expects command 0x%04x, which was never sent; is another program using it?",
			frame.Number)
	}
	return l.resume(w, frame)
}

func (p pipedLine) Borrow() pipeline.RawLine { return lentLine{p.board.link} }

// A lentLine is a link's stream in the hands of the protocol tests.
type lentLine struct{ link *link }

func (l lentLine) Timeout() time.Duration { return l.link.Timeout }

func (l lentLine) Send(data []byte) { l.link.sendBytes(data, 0, l.link.bridge.pace) }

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
