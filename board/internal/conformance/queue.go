package conformance

import (
	"fmt"

	"slxs"
	"slxs/board/wire"
)

const (
	// largestQueue is as much of a queue as a Read can keep waiting, and memory can take twice over.
	largestQueue = 1 << 15
	// scratchAt is where these tests write.
	scratchAt = 0x400
)

func (s *session) queueBytes() int { return min(s.info.QueueBytes, largestQueue) }

func wordsIn(bytes int) int { return 8 * bytes / slxs.WordBits }

// occupy starts a batch with a Read whose reply lasts as long as that many bytes take to arrive, at any baud rate.
func (s *session) occupy(bytes int) {
	s.flush()
	s.read(0, wordsIn(bytes))
}

// fullQueue keeps as many bytes in flight as Info allows: in one frame, in a few, and in very many.
func fullQueue(s *session) {
	room := s.queueBytes() - markerRoom
	for _, most := range []int{wordsIn(room), 100, 1} {
		s.about("with the queue full of Writes of up to %d words", most)
		s.occupy(s.queueBytes() + markerRoom)
		at := scratchAt
		for size := most; size > 0; {
			list := pattern(at+most, size)
			if s.queued+len(s.writeFrame(at, list).Append(nil)) > room {
				size--
				continue
			}
			s.push(s.writeStep(at, list))
			at += size
		}
		s.flush()
		s.hash(0, at)
	}
}

// overflow sends twice what the queue holds.
func overflow(s *session) {
	s.reset()
	for _, size := range []int{61, 4} {
		s.about("with twice the queue's size in flight")
		s.occupy(3 * s.queueBytes() / 2)
		var writes [][]slxs.Word
		for sent := 0; sent < 2*s.queueBytes(); sent += wire.Overhead + wire.PackedBytes(size) {
			writes = append(writes, pattern(sent+size, size))
		}
		s.flood(writes)
		s.unharmed()
	}
}

// oversizedFrames sends single frames of about the queue's size, and more.
func oversizedFrames(s *session) {
	fits := wordsIn(s.queueBytes() - headerBytes - crcBytes)
	for _, size := range []int{fits - 1, fits, fits + 1, 2*fits + 20} {
		s.about("with one frame of %d words", size)
		s.flush()
		s.flood([][]slxs.Word{pattern(size, size)})
		s.hash(0, scratchAt+size)
	}
	// If the queue is full just after a right CRC, the bytes that it cannot take still count.
	s.topic = ""
	for size := s.queueBytes() - 2; size <= s.queueBytes(); size++ {
		s.flush()
		bait := s.bait(size)
		bait.Data = junk(size - headerBytes - crcBytes)
		what := fmt.Sprintf("a frame with a right CRC at %d bytes, and more after it", size)
		s.ignored(what, bait.Header, framed(append(body(bait), 1, 2, 3)))
		s.flush()
	}
}

// flood sends Writes after the queued steps. Those past the queue's size may be lost, but only whole,
// and none may be carried out after one that was lost.
func (s *session) flood(writes [][]slxs.Word) {
	certain := len(s.steps)
	at := scratchAt
	number := s.number
	for _, list := range writes {
		s.push(answered(s.request(wire.Write, uint16(at), uint16(at+len(list)-1), wire.Pack(list)), wire.OK))
		if s.queued <= s.queueBytes() {
			certain = len(s.steps)
		}
		at += len(list)
	}
	steps := s.steps
	s.steps = nil
	s.queued = 0
	if s.err != nil {
		return
	}
	got := s.exchange(steps)
	if s.err != nil {
		return
	}
	due := survivors(steps, certain, got.replies)
	for i, list := range writes {
		index := len(steps) - len(writes) + i
		if index < len(due) && due[index].reply.Status == wire.OK {
			copy(s.machine.Mem[due[index].reply.First:], list)
			number = wire.NextNumber(number)
		}
	}
	s.number = number
	got.markerLost = false // it may have met the full queue
	s.judge(append(due, step{what: steps[len(steps)-1].what, silent: true, nextNumber: number}), got)
}

// survivors returns the steps that replies answer, each with the status that is due. The first ones are certain.
func survivors(steps []step, certain int, replies []*wire.Frame) (due []step) {
	lost := false
	for i, next := range steps {
		heard := len(due) < len(replies) && replies[len(due)] != nil && replies[len(due)].Number == next.reply.Number
		if i >= certain && !heard {
			lost = true
			continue
		}
		if lost {
			next.reply.Status = wire.OutOfOrder
		}
		due = append(due, next)
	}
	return due
}
