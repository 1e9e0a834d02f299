package tool

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"sync"
	"syscall"

	"slxs/internal/filelock"
)

// plainPath matches what is safe unquoted in Verilator's makefiles, and in the shell line by which Yosys runs ABC.
var plainPath = regexp.MustCompile(`^[A-Za-z0-9_./-]+$`)

var noRoomWords = regexp.MustCompile(`No space left on device|Dis[ck] quota exceeded`)

// IsPlain reports whether the tools can be given path as it is.
func IsPlain(path string) bool { return plainPath.MatchString(path) }

// temporaryRoot returns the real path of the user's temporary folder, or /tmp if the tools cannot work there.
func temporaryRoot() (string, error) {
	root, err := filepath.Abs(os.TempDir())
	if err != nil || runtime.GOOS == "windows" {
		return root, err
	}
	if !IsPlain(root) {
		return "/tmp", nil
	}
	root, err = filepath.EvalSymlinks(root)
	if err != nil {
		return "", fmt.Errorf("cannot use the temporary folder %s: %w", os.TempDir(), err)
	}
	if !IsPlain(root) {
		return "/tmp", nil
	}
	return root, nil
}

// Workspace makes a temporary folder that holds files. The caller removes it.
func Workspace(files map[string][]byte) (string, error) {
	parent, err := temporaryRoot()
	if err != nil {
		return "", err
	}
	mkdir := func(path string) error { return os.Mkdir(path, 0o700) }
	dir, release, err := filelock.Temporary(filepath.Join(parent, workspacePrefix), mkdir)
	if err != nil {
		return "", nameFullDisk(err)
	}
	keepClaim(dir, release)
	for name, data := range files {
		if err := WriteFile(filepath.Join(dir, name), data); err != nil {
			os.RemoveAll(dir)
			return "", err
		}
	}
	return dir, nil
}

const workspacePrefix = "slxs-work-"

// claims holds what releases each workspace of this process.
var (
	claims     = map[string]func(){}
	claimsLock sync.Mutex
)

// keepClaim also lets go of the workspaces that have been removed.
func keepClaim(dir string, release func()) {
	claimsLock.Lock()
	defer claimsLock.Unlock()
	for old, releaseOld := range claims {
		if _, err := os.Stat(old); os.IsNotExist(err) {
			releaseOld()
			delete(claims, old)
		}
	}
	claims[dir] = release
}

// ClearLeftovers removes the workspaces of processes that were killed.
func ClearLeftovers() {
	if parent, err := temporaryRoot(); err == nil {
		filelock.Sweep(filepath.Join(parent, workspacePrefix))
	}
}

// WriteFile writes a file of a workspace.
func WriteFile(path string, data []byte) error {
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = os.WriteFile(path, data, 0o666)
	}
	return nameFullDisk(err)
}

// IsDiskFull reports whether a write failed for lack of room.
func IsDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

func nameFullDisk(err error) error {
	if IsDiskFull(err) {
		return errNoRoom()
	}
	return err
}

func errNoRoom() error {
	root, _ := temporaryRoot() // it was found, or nothing would have been written
	return fmt.Errorf("the disk that holds the temporary folder %s is full (%w); "+
		"make room, or set TMPDIR to a folder on another disk", root, syscall.ENOSPC)
}

// ranOutOfRoom judges a tool that has ended. The compiler says so, and frees what it wrote. Verilator and others leave
// their files cut short and exit with 0, so only another write shows it.
func ranOutOfRoom(output string, failure error) bool {
	if failure != nil && noRoomWords.MatchString(output) {
		return true
	}
	const probeBytes = 128 << 10
	dir, err := Workspace(map[string][]byte{"probe": make([]byte, probeBytes)})
	if err == nil {
		os.RemoveAll(dir)
	}
	return IsDiskFull(err)
}
