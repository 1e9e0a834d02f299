// Package cache keeps the results of slow builds, by content and not by path.
//
// A key covers what is known before a build. Each build under a key makes a numbered entry: a folder with its
// products and a record. The record has the digest of each product, and of each input that the build learnt of as it
// ran. One judge, isGood, reads it before any entry is used.
package cache

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"slxs/internal/filelock"
	"slxs/internal/interrupt"
	"slxs/internal/tool"
)

// A key keeps its newest entries, and any so young that a running program may still start them.
const (
	keptVersions = 16
	keptFor      = 7 * 24 * time.Hour
)

// Key names an entry after its kind, its input files and its settings.
func Key(kind string, files map[string][]byte, settings ...string) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q", recordFile, settings)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(hash, "%q %d %s", name, len(files[name]), files[name])
	}
	return fmt.Sprintf("%s-%x", kind, hash.Sum(nil)[:12])
}

// Dir is Tracked for a build whose key covers all of its inputs.
func Dir(ctx context.Context, key string, build func(dir string) error) (string, error) {
	return Tracked(ctx, key, nil, func(dir string) (Inputs, error) { return Inputs{}, build(dir) })
}

// Tracked returns the folder of a good entry for key. If there is none, build fills a new one, and may return
// ErrInputsUnknown. Recent entries stay, so that undoing an edit needs no build.
func Tracked(ctx context.Context, key string, places Places, build func(dir string) (Inputs, error)) (string, error) {
	root, err := root()
	if err != nil {
		return "", unusable(err)
	}
	known := versions(root, key)
	files := digests{}
	for _, version := range slices.Backward(known) {
		if dir := filepath.Join(root, entryName(key, version)); isGood(dir, places, files) {
			return dir, nil
		}
	}
	prune(root, key, known)

	// A number is never used twice, so a path that was handed out cannot come to hold another build.
	next := 0
	if len(known) > 0 {
		next = known[len(known)-1] + 1
	}
	for ; ; next++ {
		dir := filepath.Join(root, entryName(key, next))
		built, err := create(ctx, dir, func(staging string) error { return buildAndRecord(staging, places, build) })
		if err != nil {
			return "", err
		}
		if built || isGood(dir, places, digests{}) {
			return dir, nil
		}
	}
}

// create makes an entry, unless another process does so first. It appears whole or not at all.
func create(ctx context.Context, dir string, fill func(staging string) error) (built bool, err error) {
	root := filepath.Dir(dir)
	if err := os.MkdirAll(root, 0o777); err != nil {
		return false, unusable(err)
	}
	lock, err := openLock(dir + ".lock")
	if err != nil {
		return false, unusable(err)
	}
	defer lock.Close()
	for !filelock.Try(lock) {
		select {
		case <-ctx.Done():
			return false, ctx.Err()
		case <-time.After(50 * time.Millisecond):
		}
	}
	if exists(dir) {
		return false, nil
	}

	release := interrupt.Hold()
	defer release()
	// MkdirTemp would ignore the umask, and shut other users out.
	staging := filepath.Join(root, "new-"+rand.Text())
	if err := os.Mkdir(staging, 0o777); err != nil {
		return false, unusable(err)
	}
	defer os.RemoveAll(staging)
	err = fill(staging)
	var failed *fs.PathError
	if errors.As(err, &failed) && filepath.Dir(failed.Path) == staging && tool.IsDiskFull(err) {
		return false, unusable(err)
	}
	if err != nil {
		return false, err
	}
	err = os.Rename(staging, dir)
	if err != nil && !exists(dir) {
		return false, unusable(err)
	}
	return err == nil, nil
}

// openLock opens a lock file. Another user's may be read-only, which is enough to lock it.
func openLock(path string) (*os.File, error) {
	lock, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if errors.Is(err, fs.ErrPermission) {
		if readOnly, err := os.Open(path); err == nil {
			return readOnly, nil
		}
	}
	return lock, err
}

func root() (string, error) {
	if dir := os.Getenv("SLXS_CACHE"); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "slxs"), err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func unusable(err error) error {
	if tool.IsDiskFull(err) {
		dir, _ := root() // it was found, or nothing would have been written
		return fmt.Errorf("cannot use the cache: the disk that holds %s is full; "+
			"make room, or set SLXS_CACHE to a folder on another disk", dir)
	}
	return fmt.Errorf("cannot use the cache: %w; set SLXS_CACHE to a folder that you can write to", err)
}

func entryName(key string, version int) string { return fmt.Sprintf("%s.%d", key, version) }

// versions returns the numbers of key's entries, oldest first.
func versions(root, key string) []int {
	entries, _ := os.ReadDir(root) // create reports a cache that cannot be used
	var numbers []int
	for _, entry := range entries {
		suffix, ours := strings.CutPrefix(entry.Name(), key+".")
		if number, err := strconv.Atoi(suffix); ours && err == nil {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// prune removes what it can of key's old entries. Another user's may have to stay.
func prune(root, key string, known []int) {
	for _, version := range known[:max(0, len(known)-keptVersions)] {
		dir := filepath.Join(root, entryName(key, version))
		info, err := os.Stat(dir)
		if err != nil || time.Since(info.ModTime()) < keptFor {
			continue
		}
		os.RemoveAll(dir)
		os.Remove(dir + ".lock")
	}
}
