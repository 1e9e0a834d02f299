//go:build unix

// Package filelock takes advisory locks, which end when the file is closed or its process dies.
package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// Try locks file, and returns false if someone else holds it. Where files cannot be locked, it returns true.
func Try(file *os.File) bool {
	return !errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}

func tryShared(file *os.File) bool {
	return !errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK)
}

// open follows no link and waits for no pipe, since anyone may have put the name there.
func open(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
}

// removeUnclaimed spares a file that cannot be locked, as its maker may be alive.
func removeUnclaimed(path string) {
	file, err := open(path)
	if err != nil {
		return
	}
	defer file.Close()
	if unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB) == nil {
		os.RemoveAll(path)
	}
}
