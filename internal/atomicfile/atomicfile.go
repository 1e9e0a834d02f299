// Package atomicfile replaces files so that a failure leaves the old ones whole.
package atomicfile

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"slxs/internal/interrupt"
)

// Write replaces the file at path, or the one that a link there leads to. A stream, such as "-", is added to.
func Write(path string, data []byte) error { return Copy(path, bytes.NewReader(data)) }

// Copy is Write for content that may not fit in memory.
func Copy(path string, content io.Reader) error { return copyAll(map[string]io.Reader{path: content}) }

// WriteAll replaces files in dir, which it creates. All are staged before the
// first is replaced, so a full disk leaves no mix of old and new.
func WriteAll(dir string, files map[string][]byte) error {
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
	var commits []func() error
	for _, path := range paths {
		commit, discard, err := stage(path, files[path])
		if err != nil {
			return writeError(path, err)
		}
		defer discard()
		commits = append(commits, commit)
	}
	for i, commit := range commits {
		if err := commit(); err != nil {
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

func stage(path string, content io.Reader) (commit func() error, discard func(), err error) {
	path, err = followLinks(path)
	if err != nil {
		return nil, nil, err
	}
	dir, name := filepath.Split(path)
	old, statErr := os.Stat(path)
	if name == "" || statErr == nil && old.IsDir() {
		return nil, nil, errors.New("it is a folder")
	}
	if err := os.MkdirAll(dir+".", 0o777); err != nil {
		return nil, nil, err
	}
	temporary := dir + ".slxs-" + rand.Text()
	discard = func() { os.Remove(temporary) }
	if err := create(temporary, content, old); err != nil {
		discard()
		return nil, nil, err
	}
	return func() error { return os.Rename(temporary, path) }, discard, nil
}

func create(path string, content io.Reader, old fs.FileInfo) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer file.Close()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if _, err := io.Copy(file, content); err != nil {
		return err
	}
	return file.Sync()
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
