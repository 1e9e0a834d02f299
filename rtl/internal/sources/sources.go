// Package sources reads an rtl folder into memory, and finds the boards that it describes.
package sources

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// MaxBytes is the limit on a Set, and on any one source.
const MaxBytes = 32 << 20

var sourceExtensions = []string{".v", ".vh", ".sv", ".svh", ".cpp", ".pcf", ".lpf"}

// A Set holds the files of an rtl folder, by slash-separated path.
type Set map[string][]byte

// Add reads the sources that lie directly in each of dirs. Any but "." may be missing.
func (s Set) Add(folder fs.FS, dirs ...string) error {
	total := int64(0)
	for _, dir := range dirs {
		entries, err := fs.ReadDir(folder, dir)
		if err != nil && (dir == "." || !errors.Is(err, fs.ErrNotExist)) {
			return errors.Unwrap(err)
		}
		for _, entry := range entries {
			name := path.Join(dir, entry.Name())
			isDescription := dir == "boards" && path.Ext(name) == descriptionExtension
			isSource := slices.Contains(sourceExtensions, path.Ext(name))
			if entry.Name()[0] == '.' || !isSource && !isDescription {
				continue
			}
			info, err := fs.Stat(folder, name)
			if err != nil {
				return err
			}
			if isDescription {
				total += min(info.Size(), maxDescriptionBytes)
			} else {
				total += info.Size()
			}
			if total > MaxBytes {
				return fmt.Errorf("it is larger than the limit of %d MiB", MaxBytes>>20)
			}
			// The names go into Yosys scripts and makefiles.
			isPlain := info.Mode().IsRegular() && isPlainName(entry.Name())
			switch {
			case isPlain && isDescription:
				err = s.addDescription(folder, name)
			case isPlain:
				s[name], err = fs.ReadFile(folder, name)
			case isSource:
				return fmt.Errorf("%q must be a plain file, named with letters, digits, '_', '-' and '.'", name)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func isPlainName(name string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."
	return strings.Trim(name, allowed) == "" && name[0] != '-'
}

// Design returns the names of the files that make up slxs_system: the Verilog at the top of the folder.
func (s Set) Design() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s)), func(name string) bool {
		return strings.Contains(name, "/") || path.Ext(name) != ".v" && path.Ext(name) != ".sv"
	})
}
