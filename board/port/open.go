// Package port finds and opens a board's serial port, and explains what is wrong when it cannot.
package port

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"go.bug.st/serial"

	"slxs/board"
)

// Check reports whether name has the form of a port, without touching it.
func Check(name string) error {
	valid := name != "" && !strings.Contains(name, "://")
	if isNetwork(name) {
		valid = hasAddress(name)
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

func openSerial(name string, baud int) (serial.Port, error) {
	opened, err := serial.Open(name, &serial.Mode{BaudRate: baud})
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
