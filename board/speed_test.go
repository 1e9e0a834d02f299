package board

import (
	"errors"
	"io"
	"net"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"slxs"
	"slxs/board/wire"
)

// A slowLine leads to a model of the monitor's memory commands, in the time of a synctest bubble.
type slowLine struct {
	baud       int
	delay      time.Duration // in each direction
	wake, dead time.Duration // the board hears nothing before wake, or after dead unless that is 0
}

// carry returns the far end of one direction of the line.
func (s slowLine) carry(from io.Reader) io.Reader {
	type timedByte struct {
		value []byte
		due   time.Time
	}
	far, near := io.Pipe()
	onTheWay := make(chan timedByte, 1<<14)
	go func() {
		defer close(onTheWay)
		for {
			value := make([]byte, 1)
			if _, err := from.Read(value); err != nil {
				return
			}
			time.Sleep(10 * time.Second / time.Duration(s.baud))
			onTheWay <- timedByte{value, time.Now().Add(s.delay)}
		}
	}()
	go func() {
		defer near.Close()
		for b := range onTheWay {
			time.Sleep(time.Until(b.due))
			near.Write(b.value)
		}
	}()
	return far
}

func (s slowLine) serve(requests io.Reader, replies chan<- []byte) {
	defer close(replies)
	start := time.Now()
	var decoder wire.Decoder
	var memory slxs.Memory
	var number uint16
	for b := make([]byte, 1); ; {
		if _, err := requests.Read(b); err != nil {
			return
		}
		frame, _ := decoder.Feed(b[0])
		age := time.Since(start)
		if frame == nil || age < s.wake || s.dead > 0 && age > s.dead {
			continue
		}
		reply := wire.Frame{Header: frame.Header}
		reply.Reply = true
		switch {
		case frame.Op == wire.Hello:
			reply.Number = number
			reply.Data = []byte{wire.Version, 5, 12, 0, 0, 0, 1}
		case frame.Number != number:
			reply.Status = wire.OutOfOrder
		case frame.Op == wire.Write:
			wire.Unpack(memory[frame.First:frame.Last+1], frame.Data)
			number = wire.NextNumber(number)
		case frame.Op == wire.Read:
			reply.Data = wire.Pack(memory[frame.First : frame.Last+1])
			number = wire.NextNumber(number)
		}
		replies <- reply.Append(nil)
	}
}

// copyThrough writes 1,000 words and reads them back. It returns how long that took.
func (s slowLine) copyThrough(t *testing.T) (took time.Duration, err error) {
	host, device := net.Pipe()
	replies := make(chan []byte, 1024)
	fromBoard, boardOut := io.Pipe()
	go s.serve(s.carry(device), replies)
	go func() {
		defer boardOut.Close()
		for reply := range replies {
			boardOut.Write(reply)
		}
	}()
	go func() {
		toHost := s.carry(fromBoard)
		io.Copy(device, toHost)
		io.Copy(io.Discard, toHost)
	}()
	defer time.Sleep(time.Minute) // lets the line empty

	start := time.Now()
	b, err := Connect(t.Context(), host, Options{})
	if err != nil {
		return time.Since(start), err
	}
	defer b.Close()
	var written, read slxs.Memory
	words := Range{0, 1000}
	for i := range words.End {
		written[i] = slxs.Word(131 * i)
	}
	if err := b.Write(t.Context(), &written, words); err != nil {
		return time.Since(start), err
	}
	err = b.Read(t.Context(), &read, words)
	if !slices.Equal(read[:], written[:]) || b.Stats().Retries > 0 {
		t.Errorf("want the same words back with no retry, got %+v", b.Stats())
	}
	return time.Since(start), err
}

func TestSlowLinesWork(t *testing.T) {
	for name, c := range map[string]struct {
		line   slowLine
		within time.Duration
	}{
		"1200 baud":           {slowLine{baud: 1200}, 70 * time.Second},
		"300 baud":            {slowLine{baud: 300}, 6 * time.Minute},
		"round trip of 2.2 s": {slowLine{baud: 1e6, delay: 1100 * time.Millisecond}, time.Minute},
		"slow and far":        {slowLine{baud: 1200, delay: 1100 * time.Millisecond}, 5 * time.Minute},
		"wakes after 2.5 s":   {slowLine{baud: 1e6, wake: 2500 * time.Millisecond}, 3 * time.Second},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				took, err := c.line.copyThrough(t)
				t.Log("took", took)
				if err != nil || took > c.within {
					t.Errorf("got error %v after %v, want success within %v", err, took, c.within)
				}
			})
		})
	}
}

func TestDeadBoardIsReportedInTime(t *testing.T) {
	const lastAnswer = 200 * time.Millisecond // may still be on its way
	for line, want := range map[slowLine]error{
		{baud: 1e6, dead: time.Nanosecond}:       ErrSilent,
		{baud: 1e6, dead: 10 * time.Millisecond}: ErrStalled,
		{baud: 1200, dead: 10 * time.Second}:     ErrStalled,
	} {
		synctest.Test(t, func(t *testing.T) {
			took, err := line.copyThrough(t)
			if !errors.Is(err, want) || took > line.dead+lastAnswer+DefaultTimeout {
				t.Errorf("%+v: got %v after %v, want %v within the time-out", line, err, took, want)
			}
		})
	}
}

func TestASlowStartLeavesSteadyFramesWhole(t *testing.T) {
	const timeout = 30 * time.Second
	frameWords := func(steady bool, greeting time.Duration) int {
		l := link{Options: Options{Steady: steady}, pace: newPace(), speed: newSpeed(timeout, greeting)}
		return l.frameWords()
	}
	const slowStart, slowLine = 800 * time.Millisecond, 3 * time.Second
	if got := frameWords(true, slowStart); got != mostWords {
		t.Errorf("steady, after a slow start: got %d words, want %d", got, mostWords)
	}
	if got := frameWords(false, slowStart); got == mostWords {
		t.Error("not steady: got whole frames, want smaller ones")
	}
	if got := frameWords(true, slowLine); got == mostWords {
		t.Error("steady, on a slow line: got whole frames, want smaller ones")
	}
}

func TestClockLeavesOutAStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newClock()
		for range 20 {
			time.Sleep(clockTick)
			c.now()
		}
		time.Sleep(5 * time.Second)
		if got, want := c.now(), 20*clockTick+longestStep; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}
