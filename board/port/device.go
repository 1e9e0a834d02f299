package port

import (
	"context"
	"io"
	"sync"
	"time"

	"go.bug.st/serial"
)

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
