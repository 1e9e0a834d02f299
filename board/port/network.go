package port

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"slxs/board"
	"slxs/board/internal/telnet"
)

const (
	tcpPrefix    = "tcp://"
	telnetPrefix = "rfc2217://"

	shortestDial = 3 * time.Second
	// ser2net takes a moment to free the port after a client leaves.
	busyTries = 10
	busyPause = 50 * time.Millisecond
)

// isNetwork reports whether a port is reached through a server.
func isNetwork(name string) bool { return isRaw(name) || strings.HasPrefix(name, telnetPrefix) }

// isRaw reports whether a port is reached through a server that fixes the rate itself.
func isRaw(name string) bool { return strings.HasPrefix(name, tcpPrefix) }

func address(name string) string {
	_, rest, _ := strings.Cut(name, "://")
	return rest
}

// isBareAddress reports whether name is a host and a number, as other tools take them.
func isBareAddress(name string) bool {
	host, number, err := net.SplitHostPort(name)
	if err != nil || strings.ContainsAny(host, `/\`) {
		return false
	}
	_, err = strconv.ParseUint(number, 10, 16)
	return err == nil
}

func openNetwork(ctx context.Context, name string, baud int, timeout time.Duration) (io.ReadWriteCloser, error) {
	dialer := net.Dialer{Timeout: max(timeout, shortestDial)}
	for try := 1; ; try++ {
		socket, err := dialer.DialContext(ctx, "tcp", address(name))
		if err != nil {
			return nil, failure(Unreachable, name, "%s: %w", name, err)
		}
		if isRaw(name) {
			return &rawConn{Conn: socket}, nil
		}
		stopWatching := context.AfterFunc(ctx, func() { socket.Close() })
		conn, err := telnet.Start(socket, baud, timeout)
		stopWatching()
		if err == nil {
			return conn, nil
		}
		socket.Close()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var closed *telnet.ClosedError
		if try == busyTries || !errors.As(err, &closed) {
			return nil, explainTelnet(err, name)
		}
		time.Sleep(busyPause)
	}
}

// A rawConn fails a read once the first bytes show that they come from the server and not from a board.
type rawConn struct {
	net.Conn
	first []byte
}

func (c *rawConn) Read(p []byte) (int, error) {
	const kept = 200
	n, err := c.Conn.Read(p)
	c.first = append(c.first, p[:min(n, kept-len(c.first))]...)
	switch {
	case telnet.IsGreeting(c.first):
		return 0, errTelnet
	case err != nil && bytes.HasPrefix(c.first, []byte(ser2netOpenFailure)):
		return n, &telnet.ClosedError{Farewell: c.first}
	case bytes.HasPrefix(c.first, []byte(ser2netBusy)):
		return 0, errBusy
	}
	return n, err
}

// What ser2net says before it hangs up.
const (
	ser2netBusy        = "Port already in use"
	ser2netOpenFailure = "Device open failure"
)

var (
	errTelnet = errors.New("the server speaks telnet")
	errBusy   = errors.New("the port is busy: ser2net is serving another client; try again later")
)

// explainNetwork adds the likely reason why the greeting through a raw server failed.
func explainNetwork(err error, name string) error {
	var farewell *telnet.ClosedError
	switch {
	case errors.Is(err, errTelnet):
		return fmt.Errorf("%s: %w; use %s%s", name, errTelnet, telnetPrefix, address(name))
	case errors.Is(err, errBusy):
		return fmt.Errorf("%s: %w", name, errBusy)
	case errors.As(err, &farewell):
		return err
	case errors.Is(err, board.ErrClosed):
		return fmt.Errorf("%s: the server closed the connection, "+
			"so the board is probably busy with another client; try again later", name)
	case errors.Is(err, board.ErrSilent), errors.Is(err, board.ErrNoise):
		return fmt.Errorf("%w; check that the server is in raw mode at the image's baud rate, "+
			"and that the board has the SLXS bitstream", err)
	}
	return err
}

// explainTelnet says what to do about a server that did not set up its port.
func explainTelnet(err error, name string) error {
	var closed *telnet.ClosedError
	switch {
	case errors.As(err, &closed) && bytes.Contains(closed.Farewell, []byte(ser2netBusy)):
		return fmt.Errorf("%s: %w", name, errBusy)
	case errors.Is(err, telnet.ErrNotTelnet):
		return fmt.Errorf("%s: %w; if it is in raw mode, use %s%s; if it is slow, raise the time-out",
			name, err, tcpPrefix, address(name))
	case errors.Is(err, telnet.ErrNoComPort):
		return fmt.Errorf("%s: %w; give ser2net the accepter telnet(rfc2217)", name, err)
	case errors.Is(err, telnet.ErrSettings):
		return failure(BadSettings, name, "%s: %w", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
