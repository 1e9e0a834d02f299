package board

import (
	"time"

	"slxs/board/wire"
)

const (
	greetingBytes = 2*wire.Overhead + wire.InfoBytes
	slowestWords  = 16      // in a frame on the slowest line
	mostRoom      = 1 << 20 // more than any board's queue
)

// A speed fits the traffic to how fast answers really come, whatever the nominal baud rate.
// Nothing comes back while a frame is on its way, so each must cross well within the time-out.
type speed struct {
	allowance time.Duration // how long the bytes in flight may take, beyond roundTrip
	roundTrip time.Duration // the shortest seen
	room      int           // the bytes that the line moves within the allowance
}

// newSpeed puts the whole of the greeting's time down to its bytes. Later answers show if it was mere delay.
func newSpeed(timeout, greeting time.Duration) speed {
	s := speed{allowance: timeout / 4, roundTrip: greeting}
	s.room = s.roomAt(greetingBytes, greeting)
	return s
}

// roomAt returns the room of a line that needs took for that many bytes.
func (s *speed) roomAt(bytes int, took time.Duration) int {
	scale := s.allowance.Seconds() / max(took, time.Microsecond).Seconds()
	return int(min(float64(bytes)*scale, mostRoom))
}

// measure takes the time of an answer, and the bytes that were in flight once its request was sent.
func (s *speed) measure(bytes int, took time.Duration) {
	s.roundTrip = min(s.roundTrip, took)
	queued := took - s.roundTrip
	switch {
	case queued < s.allowance/2:
		s.room = max(s.room, 2*bytes)
	case queued > s.allowance:
		s.room = s.roomAt(bytes, queued)
	}
}

// words returns the size of frame of which two fit the room.
func (s *speed) words() int {
	words := mostWords
	for words > slowestWords && 2*frameCost(words) > s.room {
		words /= 2
	}
	return words
}

// bearsLargestFrame reports whether, going by the quickest answer, one such frame crosses in half the time-out.
func (s *speed) bearsLargestFrame() bool {
	return 2*s.roomAt(greetingBytes, s.roundTrip) >= frameCost(mostWords)
}

// usualSilence returns how long a silence is no sign of a loss. More probes would only clog a slow line.
func (s *speed) usualSilence() time.Duration {
	usual := s.roundTrip + min(2*s.roundTrip, s.allowance)
	return min(usual, 3*s.allowance) // leaves a probe time to be answered
}

const (
	mostWords           = 256 // in one frame
	fewestWords         = 32
	framesInFlight      = 8
	framesBeforeGrowing = 16
	smallestQueue       = 1024 // holds the largest frame
	roomForProbes       = 256

	// A retry costs bytesPerRetry of credit, and each byte delivered earns one back.
	// When the credit runs out the link is given up, since a transfer would only crawl.
	bytesPerRetry = 400
	fullCredit    = 40 * bytesPerRetry
)

// A pace fits the size of frames, and the amount in flight, to the quality of the line.
type pace struct {
	words  int
	clean  int // frames since the last loss or change of size
	credit int // in bytes; a retry costs bytesPerRetry
}

func newPace() pace { return pace{words: mostWords, credit: fullCredit} }

// frameCost is the bytes that a transfer of that many words puts on the line.
func frameCost(words int) int { return wire.PackedBytes(words) + 2*wire.Overhead }

// room returns how many bytes may be in flight. They always fit the board's queue.
func (p *pace) room(queueBytes int) int {
	return min(queueBytes-roomForProbes, framesInFlight*frameCost(p.words))
}

func (p *pace) delivered(bytes int) {
	p.credit = min(p.credit+bytes, fullCredit)
	p.clean++
	if p.clean == framesBeforeGrowing {
		p.words = min(2*p.words, mostWords)
		p.clean = 0
	}
}

// lost records a retry.
func (p *pace) lost() {
	p.words = max(p.words/2, fewestWords)
	p.clean = 0
	p.credit -= bytesPerRetry
}

// exhausted reports whether the line is too bad to go on.
func (p *pace) exhausted() bool { return p.credit < 0 }
