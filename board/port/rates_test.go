package port

import (
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"slxs/board"
	"slxs/board/wire"
)

// A slowLine leads to a board that answers only Hello. It runs on the clock of synctest, so its delays are exact.
type slowLine struct {
	hears func(rate int) bool
	delay func(rate int) time.Duration // of an answer, which also waits for those before it

	mu   sync.Mutex
	host net.Conn // the far end of the port that was opened last
	sent chan struct{}
}

func (l *slowLine) open(_ context.Context, rate int) (io.ReadWriteCloser, error) {
	near, far := net.Pipe()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.host = far
	go func() {
		var decoder wire.Decoder
		data := make([]byte, 1)
		for {
			if _, err := far.Read(data); err != nil {
				return
			}
			if frame, _ := decoder.Feed(data[0]); frame != nil {
				l.answer(frame.Header, rate)
			}
		}
	}()
	return near, nil
}

func (l *slowLine) answer(hello wire.Header, rate int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.hears(rate) {
		return
	}
	hello.Reply = true
	info := slices.Repeat([]byte{12}, wire.InfoBytes) // figures that a board may have
	info[0] = wire.Version
	earlier, sent := l.sent, make(chan struct{})
	l.sent = sent
	time.AfterFunc(l.delay(rate), func() {
		defer close(sent)
		if earlier != nil {
			<-earlier
		}
		l.mu.Lock()
		host := l.host
		l.mu.Unlock()
		host.Write(wire.Frame{Header: hello, Data: info}.Append(nil))
	})
}

// connect asks for 1,000,000 baud, and returns the time that it took after the first time-out.
func (l *slowLine) connect(t *testing.T) (took time.Duration, err error) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		var b *board.Board
		b, err = connectWith(t.Context(), l.open, "line", 1_000_000, board.Options{Timeout: board.DefaultTimeout})
		took = time.Since(start) - board.DefaultTimeout
		if err == nil {
			b.Close()
		}
		time.Sleep(time.Minute) // for the answers that are still on their way
	})
	return took, err
}

func only(want int) func(int) bool { return func(rate int) bool { return rate == want } }

func always(delay time.Duration) func(int) time.Duration {
	return func(int) time.Duration { return delay }
}

func TestSearchFindsTheRateOfABoardThatAnswersLate(t *testing.T) {
	for _, rate := range usualRates[1:] {
		for _, ms := range []time.Duration{1, 140, 170, 400, 930, 1900} {
			delay := ms * time.Millisecond
			line := slowLine{hears: only(rate), delay: always(delay)}
			took, err := line.connect(t)
			var got *Error
			if !errors.As(err, &got) || got.Cause != WrongBaud || got.Baud != rate {
				t.Errorf("want advice for %d baud with answers after %v, got: %v", rate, delay, err)
			}
			if ms == 1 && took > 1300*time.Millisecond {
				t.Errorf("want a prompt board at %d baud found within 1.3s, got %v", rate, took)
			}
		}
	}
}

func TestSearchAdvisesNoRateIfOnlyTheSecondChanceIsSlow(t *testing.T) {
	for _, ms := range []time.Duration{1, 400, 3500} {
		awake := false
		line := slowLine{
			hears: func(rate int) bool {
				awake = awake || rate == 115_200
				return awake
			},
			delay: func(rate int) time.Duration {
				if rate == 115_200 {
					return time.Millisecond
				}
				return ms * time.Millisecond
			},
		}
		if _, err := line.connect(t); err != nil {
			t.Errorf("want a connection with answers after %d ms, got: %v", ms, err)
		}
	}
}

func TestSearchBlamesTheTimeoutForASlowerBoard(t *testing.T) {
	for _, ms := range []time.Duration{4100, 4500, 6000} {
		line := slowLine{hears: func(int) bool { return true }, delay: always(ms * time.Millisecond)}
		if _, err := line.connect(t); err == nil || !strings.Contains(err.Error(), "raise the time-out") {
			t.Errorf("want advice on the time-out with answers after %d ms, got: %v", ms, err)
		}
	}
}

func TestSearchOfAnEmptyPortEnds(t *testing.T) {
	line := slowLine{hears: only(0)}
	took, err := line.connect(t)
	if want := 7*quickTrial + board.DefaultTimeout/2; !errors.Is(err, errNoRate) || took != want {
		t.Errorf("want no board after %v, got after %v: %v", want, took, err)
	}
}
