// Package port finds and opens a board's serial port, and explains what is wrong when it cannot.
package port

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"runtime"
	"strings"
	"sync"
	"time"

	"go.bug.st/serial"

	"slxs/board"
)

// Check reports whether name has the form of a port, without touching it.
func Check(name string) error {
	valid := name != "" && !strings.Contains(name, "://")
	if isNetwork(name) {
		_, number, err := net.SplitHostPort(address(name))
		valid = err == nil && number != "" && !strings.ContainsAny(number, "/?")
	}
	if !valid {
		return fmt.Errorf("%q is not a port: use a device, tcp://host:port, rfc2217://host:port or auto", name)
	}
	return nil
}

// Open opens a serial device, for this process alone, or a tcp:// or rfc2217:// address.
func Open(ctx context.Context, name string, baud int) (io.ReadWriteCloser, error) {
	return open(ctx, name, baud, board.DefaultTimeout)
}

// open is Open with the longest wait for each answer of a server.
func open(ctx context.Context, name string, baud int, timeout time.Duration) (io.ReadWriteCloser, error) {
	if err := Check(name); err != nil {
		return nil, err
	}
	if err := checkBaudOn(name, baud, List); err != nil {
		return nil, err
	}
	if isNetwork(name) {
		return openNetwork(ctx, name, baud, timeout)
	}
	return openWithin(ctx, name, openLimit, func() (io.ReadWriteCloser, error) {
		return openDevice(deviceName(name, runtime.GOOS), baud)
	})
}

// deviceName returns the name to open. On macOS, tty.* waits for a carrier and cu.* does not.
// On Windows, the serial library adds the \\.\ that COM10 and above need.
func deviceName(name, system string) string {
	if rest, ok := strings.CutPrefix(name, "/dev/tty."); ok && system == "darwin" {
		return "/dev/cu." + rest
	}
	if system == "windows" {
		return strings.ToUpper(strings.TrimSuffix(strings.TrimPrefix(name, `\\.\`), ":"))
	}
	return name
}

// modeFor keeps the library from asserting DTR and RTS on Windows. Elsewhere the system has asserted them by
// the time that the library could act, and a pseudo-terminal would fail to open; releaseLines sees to those.
func modeFor(baud int, system string) *serial.Mode {
	mode := &serial.Mode{BaudRate: baud}
	if system == "windows" {
		mode.InitialStatusBits = &serial.ModemOutputBits{DTR: false, RTS: false}
	}
	return mode
}

func openSerial(name string, baud int) (serial.Port, error) {
	opened, err := serial.Open(name, modeFor(baud, runtime.GOOS))
	if err == nil {
		releaseLines(opened)
		return opened, nil
	}
	var portErr *serial.PortError
	if !errors.As(err, &portErr) {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	switch portErr.Code() {
	case serial.PortNotFound:
		return nil, notFound(name)
	case serial.PortBusy:
		return nil, busy(name)
	case serial.PermissionDenied:
		return nil, denied(name)
	}
	return nil, failure(BadSettings, name, "%s: cannot set it up as a serial port at %d baud (%w)", name, baud, err)
}

func notFound(name string) error {
	if isBareAddress(name) {
		return fmt.Errorf("%s: no such port; for a server, write %s or %s", name, tcpPrefix+name, telnetPrefix+name)
	}
	return fmt.Errorf("%s: no such port; %s", name, plugInAdvice(List(), runtime.GOOS))
}

func plugInAdvice(ports []Info, system string) string {
	var names []string
	for _, p := range ports {
		names = append(names, p.Name)
	}
	advice := "there are no serial ports at all"
	if len(names) > 0 {
		advice = "the serial ports are " + strings.Join(names, ", ")
	}
	advice += "\nPlug the board in with a cable that carries data."
	if system == "linux" {
		advice += " If its port appears and then vanishes, brltty has taken it: sudo apt-get remove brltty"
	}
	return advice
}

func notSerial(name, what string) error {
	return failure(Unusable, name, "%s: not a serial device (it is %s), so nothing was sent to it", name, what)
}

func busy(name string) error {
	clients, servers := openers(name)
	holder := cmp.Or(strings.Join(clients, " and "), strings.Join(servers, " and "), "another program")
	return fmt.Errorf("%s: the port is busy: %s has it open; close that, or wait for it to finish", name, holder)
}

// Rivals names the other processes that have a device open, as "cat (pid 12)". Only Linux tells.
func Rivals(name string) []string {
	clients, _ := openers(name)
	return clients
}

// A device is an open serial port.
type device struct {
	io.ReadWriter
	close func() error
}

// newDevice takes over control. release must end the reads and writes of line, and free any lock.
func newDevice(line io.ReadWriter, control serial.Port, release func()) device {
	closeAll := func() error {
		defer release()
		// Closing would wait for output that a stalled port never takes.
		_ = control.ResetOutputBuffer()
		return control.Close()
	}
	closeOnce := sync.OnceValue(func() error { return closeWithin(closeLimit, closeAll) })
	return device{ReadWriter: line, close: closeOnce}
}

// Close frees the port. A second call waits for the first, so that any caller may then open the port again.
func (d device) Close() error { return d.close() }

type modemLines interface {
	SetDTR(asserted bool) error
	SetRTS(asserted bool) error
}

// releaseLines undoes what the system does on opening. An UPduino wires DTR and RTS to its flash pins, where
// they would drive against the FPGA. A port may refuse either, as a pseudo-terminal does, and still carry data.
func releaseLines(lines modemLines) {
	_ = lines.SetDTR(false)
	_ = lines.SetRTS(false)
}

// A driver can block in open and close, where nothing cancels it. These are the longest waits for one.
const (
	openLimit  = 3 * time.Second
	closeLimit = 500 * time.Millisecond
)

// openWithin gives up on open at the limit, or when ctx ends. A port that opens after that is closed.
func openWithin(
	ctx context.Context, name string, limit time.Duration, open func() (io.ReadWriteCloser, error),
) (io.ReadWriteCloser, error) {
	type result struct {
		line io.ReadWriteCloser
		err  error
	}
	waiting, giveUp := context.WithTimeout(ctx, limit)
	defer giveUp()
	done := make(chan result)
	go func() {
		line, err := open()
		select {
		case done <- result{line, err}:
		case <-waiting.Done():
			if err == nil {
				line.Close()
			}
		}
	}()
	select {
	case r := <-done:
		return r.line, r.err
	case <-waiting.Done():
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, failure(Unusable, name, "%s: its driver did not open it within %v", name, limit)
}

// closeWithin leaves a close that outlasts the limit to finish by itself.
func closeWithin(limit time.Duration, closePort func() error) error {
	done := make(chan error, 1)
	go func() { done <- closePort() }()
	// In steps, so that a stop of the whole process uses up only one.
	const steps = 10
	for range steps {
		select {
		case err := <-done:
			return err
		case <-time.After(limit / steps):
		}
	}
	return nil
}
