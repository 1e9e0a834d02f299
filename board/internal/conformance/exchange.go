package conformance

import (
	"fmt"
	"time"

	"slxs/board/wire"
)

const (
	// A marker's first and last are the same, and have these bits. No other Hello's do.
	markerBits = 0xc000
	// After this much silence another marker goes out, whose reply would prove the first one lost.
	firstQuiet = 100 * time.Millisecond
	// A board that answers each marker wrongly keeps a batch alive for only this many.
	mostMarkers = 40
	// strayBytes is how much more than is due a board may send before it counts as babbling.
	strayBytes = 300_000
	helloBytes = 2*wire.Overhead + wire.InfoBytes
)

// A harvest is what came back for a batch.
type harvest struct {
	replies []*wire.Frame // nil stands for a damaged one
	// marker is the reply that ended the batch. If there is none, unended says what happened instead.
	marker  *wire.Frame
	unended string
	// markerLost says that it answers a later marker than the batch's own.
	markerLost bool
}

func isMarker(h wire.Header) bool {
	return h.Op == wire.Hello && h.First == h.Last && h.First&markerBits == markerBits
}

// mark returns the nonce and the bytes of a new marker.
func (s *session) mark() (uint16, []byte) {
	s.markers++
	nonce := s.markers | markerBits
	return nonce, wire.Frame{Header: wire.Header{Op: wire.Hello, First: nonce, Last: nonce}}.Append(nil)
}

// exchange sends steps and a marker, and gathers the replies up to the marker's.
func (s *session) exchange(steps []step) (got harvest) {
	var batch []byte
	allowance := strayBytes
	for _, next := range steps {
		batch = append(batch, next.bytes...)
		allowance += 2 * (wire.Overhead + next.size)
	}
	own, marker := s.mark()
	s.line.Send(append(batch, marker...))
	awaited := map[uint16]bool{own: true}

	patience := s.line.Timeout() + min(time.Duration(len(batch))*s.byteTime, 4*s.line.Timeout())
	var silence time.Duration
	for allowance > 0 {
		if silence >= patience {
			got.unended = fmt.Sprintf("the board has answered no Hello for over %v", s.line.Timeout())
			return got
		}
		quiet := min(max(firstQuiet, silence), patience-silence)
		data, err := s.line.Receive(s.ctx, quiet)
		if err != nil {
			s.err = err
			return got
		}
		if len(data) == 0 {
			silence += quiet
			nonce, marker := s.mark()
			awaited[nonce] = true
			s.line.Send(marker)
			continue
		}
		allowance -= len(data)
		s.gather(&got, data, awaited)
		if got.marker != nil {
			got.markerLost = got.marker.First != own
			return got
		}
		if len(got.replies) > len(steps) && len(steps) > 0 {
			return got // one of them is a reply too many, which the judge will find
		}
		if len(awaited) < mostMarkers {
			silence = 0
		}
	}
	got.unended = "the board sends without end"
	return got
}

// gather decodes data. It drops the replies to markers that are no longer awaited.
func (s *session) gather(got *harvest, data []byte, awaited map[uint16]bool) {
	for _, b := range data {
		frame, damaged := s.decoder.Feed(b)
		switch {
		case frame != nil && frame.Reply && isMarker(frame.Header):
			if awaited[frame.First] && got.marker == nil {
				got.marker = frame
			}
		case frame != nil || damaged:
			got.replies = append(got.replies, frame)
		}
	}
}

// greet learns the next number and the speed of the line. Replies to whatever went before are dropped.
func (s *session) greet() {
	start := time.Now()
	got := s.exchange(nil)
	s.byteTime = time.Since(start) / helloBytes
	switch {
	case got.marker == nil:
		s.fail("Hello", "%s", got.unended)
	case len(got.marker.Data) < wire.InfoBytes:
		s.fail("Hello", "the reply has %d bytes of data, not %d", len(got.marker.Data), wire.InfoBytes)
	default:
		s.number = got.marker.Number
		s.infoData = got.marker.Data
	}
}

const orTheLine = "; a line that loses or damages bytes does this too"

// judge holds the replies to a batch against its steps.
func (s *session) judge(steps []step, got harvest) {
	replies := got.replies
	var unheard []step // the silent steps since the last reply
	for _, next := range steps {
		if next.silent {
			unheard = append(unheard, next)
			continue
		}
		if len(replies) == 0 {
			s.missing(next, got)
			return
		}
		if replies[0] != nil && replies[0].Header != next.reply && s.blameSilent(unheard, replies[0]) {
			return
		}
		if problem := next.problemWith(replies[0]); problem != "" {
			s.failAt(next, problem, replies[0] != nil && replies[0].Header == next.reply)
			return
		}
		replies = replies[1:]
		unheard = nil
	}

	after := "the Hello after " + steps[len(steps)-1].what
	switch {
	case len(replies) > 0 && replies[0] == nil:
		s.fail(after, "a damaged frame came back%s", orTheLine)
	case len(replies) > 0:
		s.blameSilent(unheard, replies[0])
		s.fail(after, "a reply came that is not due (%s)", describe(replies[0].Header))
	case got.marker == nil || got.markerLost:
		s.missing(step{what: after, progress: s.progress}, got)
	case got.marker.Number != steps[len(steps)-1].nextNumber:
		s.fail(after, "the board expects number %#04x, not %#04x", got.marker.Number, steps[len(steps)-1].nextNumber)
	}
}

func (s *session) missing(unanswered step, got harvest) {
	if got.marker == nil {
		s.failAt(unanswered, "no reply; "+got.unended, false)
		return
	}
	s.failAt(unanswered, "no reply, though a later Hello got one"+orTheLine, false)
}

// blameSilent fails the silent step that reply answers, and reports whether there is one.
func (s *session) blameSilent(silent []step, reply *wire.Frame) bool {
	for _, next := range silent {
		if next.reply.First == reply.First && next.reply.Last == reply.Last {
			s.fail(next.what, "the board must drop it in silence, but replied (%s)", describe(reply.Header))
			return true
		}
	}
	return false
}

// problemWith returns what is wrong with the step's reply, or "".
func (t step) problemWith(reply *wire.Frame) string {
	switch {
	case reply == nil:
		return "the reply is damaged" + orTheLine
	case reply.Header != t.reply:
		return fmt.Sprintf("the reply is (%s), not (%s)", describe(reply.Header), describe(t.reply))
	case len(reply.Data) != t.size:
		return fmt.Sprintf("the reply has %d bytes of data, not %d", len(reply.Data), t.size)
	case t.check != nil:
		return t.check(reply.Data)
	}
	return ""
}

func opName(op wire.Op) string {
	names := []string{"Hello", "Query", "Run", "Stop", "Set", "Write", "Fill", "Read", "Hash"}
	if int(op) < len(names) {
		return names[op]
	}
	return fmt.Sprint("command ", op)
}

func describeRequest(h wire.Header) string {
	if h.First == 0 && h.Last == 0 && h.Op <= wire.Set {
		return opName(h.Op)
	}
	return fmt.Sprintf("%s %04x..%04x", opName(h.Op), h.First, h.Last)
}

func describe(h wire.Header) string {
	text := fmt.Sprintf("%s, number %#04x, status %d", describeRequest(h), h.Number, h.Status)
	if !h.Reply {
		text += ", bit 7 clear"
	}
	return text
}
