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
