//go:build unix

package wave

import (
	"io"
	"os"
	"syscall"
)

// Capture makes a named pipe at path, and returns the end of the VCD that write sends into it.
// A long trace thus takes neither disk nor memory.
func Capture(path string, mostSteps int, write func() error) (*Trace, error) {
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		return nil, &os.PathError{Op: "mkfifo", Path: path, Err: err}
	}
	// While this end is open, the reader neither waits to open nor meets the end.
	keeper, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	pipe, err := os.Open(path)
	if err != nil {
		keeper.Close()
		return nil, err
	}
	defer pipe.Close()

	written := make(chan error)
	go func() {
		err := write()
		keeper.Close()
		written <- err
	}()
	trace, readErr := ReadTail(pipe, mostSteps)
	_, _ = io.Copy(io.Discard, pipe) // after a bad line, the writer must still be able to finish
	if err := <-written; err != nil {
		return nil, err
	}
	return trace, readErr
}
