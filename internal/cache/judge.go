package cache

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	recordFile = "record.json"
	// coarsestStamp is the step of the file times on FAT.
	coarsestStamp = 2 * time.Second
	maxLinkDepth  = 40
)

// ErrInputsUnknown is for a build that worked, but cannot tell which files it read. Its entry serves only once.
var ErrInputsUnknown = errors.New("cannot tell which files the build read")

// Inputs are what a build depends on, beyond its key.
type Inputs struct {
	// Paths are of the files that it read, and of those that it looked for in vain. One that it reached from one of
	// its Places starts with the alias of that, and any other is absolute.
	Paths []string
	// Pinned says that the product depends on where its Places lie, so that it serves no copy of them.
	Pinned bool
}

// A record says when an entry is good.
type record struct {
	Products, Inputs []file
	// PinnedTo, unless it is empty, spells the only Places that the entry serves.
	PinnedTo string
}

// A file's path is bytes, since JSON would alter a name that is not UTF-8.
type file struct {
	Path   []byte
	Digest string
}

func (p Places) spelling() string { return fmt.Sprintf("%q", []string(p)) }

// isGood reports whether an entry's products are as its build left them, and its inputs as the build found them.
func isGood(dir string, places Places, files digests) bool {
	var r record
	data, err := os.ReadFile(filepath.Join(dir, recordFile))
	if err != nil || json.Unmarshal(data, &r) != nil || len(r.Products) == 0 {
		return false
	}
	if r.PinnedTo != "" && r.PinnedTo != places.spelling() {
		return false
	}
	resolver := places.Resolver()
	for _, input := range r.Inputs {
		if files.of(resolver.Replace(string(input.Path))) != input.Digest {
			return false
		}
	}
	for _, product := range r.Products {
		if productDigest(filepath.Join(dir, string(product.Path))) != product.Digest {
			return false
		}
	}
	return true
}

// buildAndRecord leaves no record, and so an entry that is never reused, if there is no telling what the tool saw:
// the inputs are unknown, or one changed during the build.
func buildAndRecord(dir string, places Places, build func(dir string) (Inputs, error)) error {
	start := time.Now()
	inputs, err := build(dir)
	if errors.Is(err, ErrInputsUnknown) {
		return nil
	}
	if err != nil {
		return err
	}
	var r record
	if inputs.Pinned {
		r.PinnedTo = places.spelling()
	}
	resolver := places.Resolver()
	for _, name := range slices.Compact(slices.Sorted(slices.Values(inputs.Paths))) {
		path := resolver.Replace(name)
		r.Inputs = append(r.Inputs, file{[]byte(name), digest(path)})
		if changedSince(path, start, maxLinkDepth) {
			return nil
		}
	}
	products, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, product := range products {
		name := product.Name()
		r.Products = append(r.Products, file{[]byte(name), productDigest(filepath.Join(dir, name))})
	}
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, recordFile), data, 0o666)
}

// productDigest also covers the right to run a file, which a copy of the cache may have lost.
func productDigest(path string) string {
	info, err := os.Stat(path)
	if err == nil && info.Mode()&0o100 != 0 {
		return digest(path) + " executable"
	}
	return digest(path)
}

// digests remembers the digest of each path, so that no file is read twice.
type digests map[string]string

func (d digests) of(path string) string {
	if _, known := d[path]; !known {
		d[path] = digest(path)
	}
	return d[path]
}

// digest is empty where there is no plain file.
func digest(path string) string {
	const unreadable = "unreadable"
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return unreadable
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return unreadable
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// changedSince reports whether the file at path, or a link or folder on the way to it, changed after start.
// It does not clean the path, in which ".." may follow a link.
func changedSince(path string, start time.Time, depth int) bool {
	for path != "" && path != filepath.VolumeName(path) {
		dir, _ := filepath.Split(path)
		if touchedSince(path, start) {
			return true
		}
		if target, err := os.Readlink(path); err == nil && depth > 0 {
			if !filepath.IsAbs(target) {
				target = dir + target
			}
			if changedSince(target, start, depth-1) {
				return true
			}
		}
		path = strings.TrimRight(filepath.FromSlash(dir), string(filepath.Separator))
	}
	return false
}

func touchedSince(path string, start time.Time) bool {
	changed := changeTime(path)
	if changed.Nanosecond() == 0 {
		start = start.Add(-coarsestStamp)
	}
	return changed.After(start)
}
