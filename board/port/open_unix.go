//go:build unix

package port

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"slxs/internal/filelock"
)

func openDevice(name string, baud int) (io.ReadWriteCloser, error) {
	lock, err := claim(name)
	if err != nil {
		return nil, err
	}
	pseudo := isPseudoTerminal(name)
	if pseudo && runtime.GOOS == "darwin" {
		baud = 115200 // its pseudo-terminals refuse the high rates, and ignore the rate anyway
	}
	opened, err := openSerial(name, baud)
	if err != nil {
		release(lock)
		return nil, err
	}
	if pseudo {
		// On a pseudo-terminal, exclusive mode would outlive a killed client and lock everyone out.
		_ = unix.IoctlSetInt(int(lock.Fd()), unix.TIOCNXCL, 0)
	}
	tune(lock)
	// The library only sets the port up. Its reads and writes can block for good; closing the lock ends the lock's.
	return newDevice(lock, opened, func() { release(lock) }), nil
}

// release ends a claim. Closing alone would not while a child that is being started shares the descriptor.
func release(lock *os.File) {
	_ = unix.Flock(int(lock.Fd()), unix.LOCK_UN) // the close ends it otherwise
	lock.Close()
}

// claim checks that name is a terminal device, and locks it. The serial
// library's exclusive mode is not enough, as it does not hold back root.
func claim(name string) (*os.File, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
	case info.IsDir():
		return nil, notSerial(name, "a folder")
	case info.Mode()&fs.ModeNamedPipe != 0:
		return nil, notSerial(name, "a pipe")
	case info.Mode()&fs.ModeSocket != 0:
		return nil, notSerial(name, "a socket")
	case info.Mode()&fs.ModeCharDevice == 0:
		return nil, notSerial(name, "a file")
	}
	lock, err := os.OpenFile(name, os.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, notFound(name)
	case errors.Is(err, fs.ErrPermission):
		return nil, denied(name)
	case errors.Is(err, unix.EBUSY):
		return nil, busy(name)
	case err != nil:
		return nil, failure(Unusable, name, "%s: %w", name, errors.Unwrap(err))
	}
	if !term.IsTerminal(int(lock.Fd())) {
		err = notSerial(name, "another kind of device")
	} else if !filelock.Try(lock) || isTaken(lock) {
		err = busy(name)
	}
	if err != nil {
		release(lock)
		return nil, err
	}
	return lock, nil
}

func isPseudoTerminal(name string) bool {
	real, _ := filepath.EvalSymlinks(name)
	return strings.HasPrefix(real, "/dev/pts/") || runtime.GOOS == "darwin" && strings.HasPrefix(real, "/dev/ttys")
}
