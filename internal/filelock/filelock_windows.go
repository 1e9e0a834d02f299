package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// Try locks file, and returns false if someone else holds it. Where files cannot be locked, it returns true.
func Try(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, new(windows.Overlapped))
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
