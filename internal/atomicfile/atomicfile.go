// Package atomicfile replaces files so that a failure leaves the old ones whole.
package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"slxs/internal/filelock"
	"slxs/internal/interrupt"
)

// Write replaces the file at path, or the one that a link there leads to. A stream, such as "-", is added to.
func Write(path string, data []byte) error { return Copy(path, bytes.NewReader(data)) }

// Copy is Write for content that may not fit in memory.
func Copy(path string, content io.Reader) error { return copyAll(map[string]io.Reader{path: content}) }

// WriteAll replaces files in dir, which it creates. All are staged before the first is replaced, so a full disk
// leaves no mix of old and new. The first by name goes before any is replaced, and comes back last, so a writer
// that is killed leaves a set that is plainly incomplete. A reader takes filelock.ForReading.
func WriteAll(dir string, files map[string][]byte) error {
	return Update(dir, func() (map[string][]byte, error) { return files, nil })
}

// Update is WriteAll for files that depend on what dir holds. No other writer is at work while prepare runs.
func Update(dir string, prepare func() (map[string][]byte, error)) error {
	dir = filepath.Clean(dir)
	_ = os.MkdirAll(dir, 0o777) // if this fails, so does the first file, with its name
	unlock, err := filelock.ForWriting(dir)
	if err != nil {
		return err
	}
	defer unlock()
	files, err := prepare()
	if err != nil {
		return err
	}
	readers := map[string]io.Reader{}
	for name, data := range files {
		readers[filepath.Join(dir, name)] = bytes.NewReader(data)
	}
	return copyAll(readers)
}

func copyAll(files map[string]io.Reader) error {
	var paths []string
	for _, path := range slices.Sorted(maps.Keys(files)) {
		if !IsStream(path) {
			paths = append(paths, path)
			continue
		}
		// This may block for ever, so it comes before there is anything to clear up.
		if err := writeStream(path, files[path]); err != nil {
			return writeError(path, err)
		}
	}

	release := interrupt.Hold()
	defer release()
	var all []*staged
	for _, path := range paths {
		file, err := stage(path, files[path])
		if err != nil {
			return writeError(path, err)
		}
		defer file.discard()
		all = append(all, file)
	}
	if len(all) > 1 {
		if err := os.Remove(all[0].target); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return writeError(paths[0], err)
		}
	}
	for i, file := range slices.Backward(all) {
		if err := os.Rename(file.temporary, file.target); err != nil {
			return writeError(paths[i], err)
		}
	}
	return nil
}

func writeError(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the name of the temporary file
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

const temporaryPrefix = ".slxs-"

// A staged file is whole, and waits to take its target's place.
type staged struct {
	temporary, target string
	release           func()
}

func (s *staged) discard() {
	os.Remove(s.temporary)
	s.release()
}

func stage(path string, content io.Reader) (*staged, error) {
	path, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	dir, name := filepath.Split(path)
	old, statErr := os.Stat(path)
	if name == "" || statErr == nil && old.IsDir() {
		return nil, errors.New("it is a folder")
	}
	if removed, found := removedFiles.Load(path); found && statErr != nil {
		old = removed.(fs.FileInfo)
	}
	if err := os.MkdirAll(dir+".", 0o777); err != nil {
		return nil, err
	}
	filelock.Sweep(dir + temporaryPrefix)
	s := &staged{target: path}
	var file *os.File
	s.temporary, s.release, err = filelock.Temporary(dir+temporaryPrefix, func(name string) (err error) {
		file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := fill(file, content, old); err != nil {
		s.discard()
		return nil, err
	}
	return s, nil
}

func fill(file *os.File, content io.Reader, old fs.FileInfo) error {
	defer file.Close()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if _, err := io.Copy(file, content); err != nil {
		return err
	}
	return file.Sync()
}

// removedFiles holds the fs.FileInfo of each path that Remove took, so that a private file comes back private.
var removedFiles sync.Map

// Remove takes away the file that Write would replace, if there is one. Links, streams and folders stay.
func Remove(path string) error {
	target, err := followLinks(path)
	if err != nil || IsStream(path) {
		return nil
	}
	dir, _ := filepath.Split(target)
	filelock.Sweep(dir + temporaryPrefix)
	old, err := os.Stat(target)
	if err != nil || old.IsDir() {
		return nil
	}
	removedFiles.Store(target, old)
	if err := os.Remove(target); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return writeError(path, err)
	}
	return nil
}

var standardNames = map[string]string{"-": "1", "/dev/stdout": "1", "/dev/stderr": "2"}

var descriptorName = regexp.MustCompile(`^/(?:dev|proc/self)/fd/(\d+)$`)

// descriptorOf returns the number of the open file that name stands for, or "".
func descriptorOf(name string) string {
	if found := descriptorName.FindStringSubmatch(name); found != nil {
		return found[1]
	}
	return standardNames[name]
}

// Descriptor returns the number of the open file that path leads to, such as "2" for /dev/stderr, or else "".
func Descriptor(path string) string {
	end, _ := followLinks(path) // a loop leads to none
	return descriptorOf(end)
}

// IsStdout reports whether the name of an output means stdout.
func IsStdout(path string) bool { return Descriptor(path) == "1" }

// followLinks returns where path leads, which need not exist. It stops at the name of an open file, since the file
// behind that is the shell's. Nothing is cleaned: ".." after a link to a folder is not the step back that it seems.
func followLinks(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil || descriptorOf(path) != "" {
			return path, nil
		}
		dir, _ := filepath.Split(path)
		if dir == "" {
			dir = "./"
		}
		path = target
		if !filepath.IsAbs(target) {
			path = dir + target
		}
	}
	return "", errors.New("its links form a loop")
}

// IsStream reports whether path is an open file, a device or a pipe, which can be neither replaced nor
// read twice.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return Descriptor(path) != "" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

func writeStream(path string, content io.Reader) (err error) {
	var file *os.File
	switch Descriptor(path) {
	case "1":
		file = os.Stdout
	case "2":
		file = os.Stderr
	default:
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		defer file.Close()
	}
	_, err = io.Copy(file, content)
	return err
}
