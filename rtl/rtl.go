// Package rtl embeds the Verilog of the SLXS system, and lists the FPGA boards that it has a top for.
package rtl

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
)

//go:embed *.v sim boards
var embedded embed.FS

const maxSourceBytes = 32 << 20

// ErrNotRTL reports a folder that lacks the system's top.
var ErrNotRTL = errors.New("no copy of the rtl folder")

var folders = []string{".", "sim", "boards"}

var sourceExtensions = []string{".v", ".vh", ".sv", ".svh", ".cpp", ".pcf"}

// Sources holds the files of an rtl folder, by slash-separated path.
type Sources map[string][]byte

// Embedded returns the built-in rtl folder.
func Embedded() Sources {
	sources := Sources{}
	if err := sources.add(embedded, folders...); err != nil {
		panic(err) // the files are part of the binary
	}
	return sources
}

// Load reads a copy of the rtl folder, or returns the built-in one if dir is "".
// What the copy lacks of the subfolders comes from the built-in one.
//
// Deprecated: Use [LoadProject], which also reads file lists and single files.
func Load(dir string) (Sources, error) {
	sources := Embedded()
	if dir == "" {
		return sources, nil
	}
	for _, name := range sources.Design() {
		delete(sources, name)
	}
	if err := sources.add(os.DirFS(dir), folders...); err != nil {
		return nil, fmt.Errorf("cannot read the RTL in %s: %w", dir, err)
	}
	if sources["slxs_system.v"] == nil {
		return nil, fmt.Errorf("%s has no slxs_system.v, so it is %w", dir, ErrNotRTL)
	}
	return sources, nil
}

func (s Sources) add(folder fs.FS, dirs ...string) error {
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
			if total > maxSourceBytes {
				return fmt.Errorf("it is larger than the limit of %d MiB", maxSourceBytes>>20)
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
func (s Sources) Design() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s)), func(name string) bool {
		return strings.Contains(name, "/") || path.Ext(name) != ".v" && path.Ext(name) != ".sv"
	})
}
