package board

import (
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A stream reads and writes in the background, since either may block for ever
// on a port whose other end has gone, and the link must still be able to time out.
type stream struct {
	in     chan []byte
	out    chan parcel
	failed chan error
	close  func() error
	rests  atomic.Int64 // the time for which the writer has yet to rest, for the parcels queued
}

// A parcel is bytes for one write, and the rest that must follow it.
type parcel struct {
	data []byte
	rest time.Duration
}

const (
	// pieceBytes is the most that a paced line gets at once: half the queue of an RP2040's UART.
	pieceBytes = 16
	// mostParcels holds the largest request, and a trial, in pieces.
	mostParcels = 1024
)

func newStream(raw io.ReadWriteCloser) *stream {
	done := make(chan struct{})
	s := &stream{
		in:     make(chan []byte),
		out:    make(chan parcel, mostParcels),
		failed: make(chan error, 2), // one from the reader, one from the writer
	}
	s.close = sync.OnceValue(func() error {
		close(done)
		return raw.Close()
	})
	go s.read(raw, done)
	go s.write(raw, done)
	return s
}

func (s *stream) read(raw io.Reader, done <-chan struct{}) {
	buffer := make([]byte, 4096)
	for {
		n, err := raw.Read(buffer)
		select {
		case s.in <- slices.Clone(buffer[:n]):
		case <-done:
			return
		}
		if err != nil {
			s.failed <- err
			return
		}
	}
}

func (s *stream) write(raw io.Writer, done <-chan struct{}) {
	for {
		select {
		case next := <-s.out:
			if err := writeAll(raw, next.data); err != nil {
				s.failed <- err
				return
			}
			// A late piece is never made up for, since that would be a burst.
			time.Sleep(next.rest)
			s.rests.Add(-int64(next.rest))
		case <-done:
			return
		}
	}
}

// writeAll allows for a serial port that takes only part of a write.
func writeAll(raw io.Writer, data []byte) error {
	for len(data) > 0 {
		n, err := raw.Write(data)
		if err != nil {
			return err
		}
		data = data[n:]
	}
	return nil
}

// send queues data. With a pace, in bytes a second, it goes in pieces, and what follows it waits
// until a reply of replyBytes has had its time at that pace too.
func (s *stream) send(data []byte, replyBytes, pace int) {
	if pace == 0 {
		s.queue(parcel{data: data})
		return
	}
	byteTime := time.Second / time.Duration(pace)
	for piece := range slices.Chunk(data, pieceBytes) {
		s.queue(parcel{data: piece, rest: time.Duration(len(piece)) * byteTime})
	}
	if surplus := replyBytes - len(data); surplus > 0 {
		s.queue(parcel{rest: time.Duration(surplus) * byteTime})
	}
}

// queue never blocks. If the writer is stuck that far behind, the parcel counts as lost on the line.
func (s *stream) queue(next parcel) {
	select {
	case s.out <- next:
		s.rests.Add(int64(next.rest))
	default:
	}
}

// backlog returns about how long the pace will still hold back what is queued.
func (s *stream) backlog() time.Duration { return max(0, time.Duration(s.rests.Load())) }
