package load

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs"
	"slxs/ihex"
	"slxs/internal/atomicfile"
	"slxs/internal/text"
)

// Start returns the first bytes of a regular file, which tell its kind, or nil.
func Start(path string) []byte {
	const enough = 4096
	if atomicfile.IsStream(path) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, enough))
	return start
}

// HoldsDump reports whether the file at path is a dump.
func HoldsDump(path string) bool { return slxs.IsDump(Start(path)) }

// Inputs are the files that a command may read, as far as that is known before it reads any. They err towards
// too many, and hold even for a source that does not assemble.
type Inputs struct {
	paths []string
}

// Has reports whether output is one of the inputs.
func (in *Inputs) Has(output string) bool {
	return slices.ContainsFunc(in.paths, func(path string) bool {
		return RefuseOverwrite(output, path) != nil || sameFile(output, path)
	})
}

// AddFile adds a file that names no others.
func (in *Inputs) AddFile(path string) {
	in.paths = append(in.paths, path)
}

// AddAssignment adds the file of NAME=FORM:FILE.
func (in *Inputs) AddAssignment(assignment string) {
	if _, path, found := strings.Cut(assignment, ":"); found {
		in.AddFile(strings.TrimSpace(path))
	}
}

// AddProgram adds what Any may read for name.
func (in *Inputs) AddProgram(name string) {
	dir := filepath.Dir(name)
	if isFolder(name) {
		dir = name
	}
	for bank := range slxs.RowWords {
		in.AddFile(filepath.Join(dir, ihex.BankFile(bank)))
	}
	in.AddFile(filepath.Join(dir, ihex.SymbolsFile))
	in.addSource(name)
}

var quoted = regexp.MustCompile(`"([^"\r\n]+)"`)

// addSource takes each string for a file that may be included.
func (in *Inputs) addSource(path string) {
	in.AddFile(path)
	if text.IsStdin(path) || atomicfile.IsStream(path) {
		return
	}
	data, err := text.ReadFile(path)
	if err != nil {
		return
	}
	dir, _ := filepath.Split(path)
	for _, match := range quoted.FindAllSubmatch(data, -1) {
		name := string(match[1])
		for _, included := range []string{name, dir + name, filepath.Join(dir, name)} {
			if info, err := os.Stat(included); err == nil && info.Mode().IsRegular() && !in.Has(included) {
				in.addSource(included)
			}
		}
	}
}
