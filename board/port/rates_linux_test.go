package port_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"slxs/board/internal/boardtest"
	"slxs/board/port"
	"slxs/internal/testkit/badline"
)

// A search gives each rate only a moment, which a busy computer may miss. So a test may search this often.
const mostSearches = 6

// isAt115200 reports whether the host has set the proxy's port to that rate.
func isAt115200(p *badline.Proxy) (is bool) {
	raw, _ := p.Master.SyscallConn()
	raw.Control(func(fd uintptr) {
		mode, err := unix.IoctlGetTermios(int(fd), unix.TCGETS)
		is = err == nil && mode.Cflag&unix.CBAUD == unix.B115200
	})
	return is
}

// filteredBoard returns the port of a new board, which hears what the filter lets through.
func filteredBoard(t *testing.T, toBoard badline.Filter) string {
	simulated := boardtest.Start(t, boardtest.Model(t))
	return boardtest.NewProxy(t, simulated.Port(), badline.Line{ToBoard: toBoard}).Port
}

func boardAt115200(t *testing.T) string {
	return filteredBoard(t, func(p *badline.Proxy, data []byte) []byte {
		if !isAt115200(p) {
			clear(data)
		}
		return data
	})
}

func advisedRate(err error) (baud int, advised bool) {
	var got *port.Error
	if !errors.As(err, &got) || got.Cause != port.WrongBaud {
		return 0, false
	}
	return got.Baud, true
}

func expectAdviceFor115200(t *testing.T, newPort func() string) {
	t.Helper()
	var err error
	for range mostSearches {
		name := newPort()
		err = tryConnect(t, name, time.Second)
		baud, advised := advisedRate(err)
		if !advised {
			continue
		}
		text := err.Error()
		if baud != 115200 || !strings.Contains(text, "answers at 115200") || !strings.Contains(text, name) {
			t.Errorf("want 115200 baud on %s, got %d: %v", name, baud, err)
		}
		return
	}
	t.Errorf("want advice on the rate, got: %v", err)
}

func TestWrongBaudRate(t *testing.T) {
	expectAdviceFor115200(t, func() string { return boardAt115200(t) })
}

func TestNoRateIsAdvisedForABoardThatWakesLate(t *testing.T) {
	var err error
	for range mostSearches {
		awake := false
		wakeInTheSearch := func(p *badline.Proxy, data []byte) []byte {
			awake = awake || isAt115200(p)
			if !awake {
				return nil
			}
			return data
		}
		err = tryConnect(t, filteredBoard(t, wakeInTheSearch), time.Second)
		if err == nil {
			return
		}
		if _, advised := advisedRate(err); advised {
			t.Fatalf("want no advice on the rate, got: %v", err)
		}
	}
	t.Error(err)
}
