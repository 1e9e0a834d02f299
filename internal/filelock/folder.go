package filelock

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

const (
	longestWait = time.Minute
	pause       = 2 * time.Millisecond
)

// ForWriting waits until it has a folder to itself.
func ForWriting(dir string) (unlock func(), err error) { return lockFolder(dir, Try) }

// ForReading waits until nobody is writing to a folder, and keeps it so.
func ForReading(dir string) (unlock func(), err error) { return lockFolder(dir, tryShared) }

func lockFolder(dir string, try func(*os.File) bool) (unlock func(), err error) {
	folder, err := os.Open(dir + "/.")
	if err != nil {
		return func() {}, nil // the use of its files will say what is wrong, if anything is
	}
	for waited := time.Duration(0); !try(folder); waited += pause {
		if waited > longestWait {
			folder.Close()
			return nil, fmt.Errorf("another process has kept the folder %s locked for over a minute", dir)
		}
		time.Sleep(pause)
	}
	return func() { folder.Close() }, nil
}

// Temporary has create make a file or folder, whose path is prefix and a random ending. Sweep spares it until
// release is called or the process dies.
func Temporary(prefix string, create func(path string) error) (path string, release func(), err error) {
	for {
		path = prefix + rand.Text()
		if err := create(path); err != nil {
			return "", nil, err
		}
		file, err := open(path)
		if os.IsNotExist(err) {
			continue
		}
		if err != nil {
			return path, func() {}, nil // nor can a sweep open it
		}
		if tryShared(file) && exists(path) { // shared, so that ForReading can still lock a folder
			return path, func() { file.Close() }, nil
		}
		file.Close() // a sweep came between the making and the lock
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !os.IsNotExist(err)
}

var randomEnding = regexp.MustCompile(`^[A-Z2-7]{26,}$`)

// Sweep removes what Temporary made with prefix for processes that have died. What it cannot remove, it leaves.
func Sweep(prefix string) {
	dir, start := filepath.Split(prefix)
	folder, err := os.Open(dir + ".")
	if err != nil {
		return
	}
	defer folder.Close()
	names, _ := folder.Readdirnames(0)
	for _, name := range names {
		if ending, found := strings.CutPrefix(name, start); found && randomEnding.MatchString(ending) {
			removeUnclaimed(dir + name)
		}
	}
}
