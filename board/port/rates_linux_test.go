package port_test

import (
	"testing"

	"golang.org/x/sys/unix"

	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/port"
	"slxs/internal/testkit/badline"
)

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

func expectAdviceFor115200(t *testing.T, name string) {
	t.Helper()
	err := expectErrorWithin(t, board.DefaultTimeout, name, "answers at 115200")
	if got := expectCause(t, err, port.WrongBaud).Baud; got != 115200 {
		t.Errorf("want 115200 baud, got %d: %v", got, err)
	}
}

func TestWrongBaudRate(t *testing.T) {
	t.Parallel()
	expectAdviceFor115200(t, boardAt115200(t))
}

func TestNoRateIsAdvisedForABoardThatWakesLate(t *testing.T) {
	t.Parallel()
	awake := false
	wakeInTheSearch := func(p *badline.Proxy, data []byte) []byte {
		awake = awake || isAt115200(p)
		if !awake {
			return nil
		}
		return data
	}
	if err := tryConnect(t, filteredBoard(t, wakeInTheSearch), board.DefaultTimeout); err != nil {
		t.Error(err)
	}
}
