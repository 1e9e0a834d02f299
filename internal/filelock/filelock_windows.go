package filelock

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// Try locks file, and returns false if someone else holds it. Where files cannot be locked, it returns true.
func Try(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, new(windows.Overlapped))
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// tryShared is used only on folders, which Windows cannot lock.
func tryShared(*os.File) bool { return true }

// open declines, since a file that is held open could be neither renamed nor removed.
func open(string) (*os.File, error) { return nil, errors.ErrUnsupported }

// removeUnclaimed goes by age, for want of claims.
func removeUnclaimed(path string) {
	const longestUse = 7 * 24 * time.Hour
	if info, err := os.Lstat(path); err == nil && time.Since(info.ModTime()) > longestUse {
		os.RemoveAll(path)
	}
}
