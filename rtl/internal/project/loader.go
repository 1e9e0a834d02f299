package project

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/text"
	"slxs/rtl/internal/outline"
	"slxs/rtl/internal/sources"
)

// A source is a Verilog file that has been read.
type source struct {
	outline.Outline
	path     string
	included []*source
}

// A loader gathers the files that a design needs.
type loader struct {
	*Project
	builtIn sources.Set
	name    string // as the user wrote it
	// exported marks a folder with slxs_system.v at its top. All the Verilog there is compiled, needed or not.
	exported bool
	// findUnit and findHeader return a file that the design lacks, or nothing.
	findUnit   func(name string) (*source, error)
	findHeader func(name string, from *source) (path string, err error)

	read      map[string]*source // by real path
	bytesRead int
	macros    map[string]bool // that any file or tool may define
	taken     []*source       // compiled or included
	units     map[string]*source
	uses      []outline.Mention // in taken files
}

func newLoader(builtIn sources.Set) *loader {
	l := &loader{
		Project: &Project{Sources: maps.Clone(builtIn)},
		builtIn: builtIn,
		read:    map[string]*source{},
		macros:  map[string]bool{},
		units:   map[string]*source{},
	}
	for _, name := range toolMacros {
		l.macros[name] = true
	}
	return l
}

func (l *loader) warn(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Errorf(format, args...))
}

// show spells a path for a message, as the user would from where they named the project.
func (l *loader) show(path string) string {
	relative, err := filepath.Rel(l.Root, path)
	if err != nil || !filepath.IsLocal(relative) {
		return path
	}
	dir := l.name
	if isFile(l.name) {
		dir, _ = filepath.Split(l.name)
	}
	if realPath(filepath.Clean(dir)) != realPath(cmp.Or(dir, ".")) {
		return path // cleaning took away a ".." that follows a link
	}
	return filepath.Join(dir, relative)
}

func (l *loader) showSome(paths []string) string {
	const most = 5
	var shown []string
	for _, path := range paths[:min(len(paths), most)] {
		shown = append(shown, l.show(path))
	}
	if len(paths) > most {
		shown = append(shown, fmt.Sprint("and ", len(paths)-most, " more"))
	}
	return strings.Join(shown, ", ")
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func realPath(path string) string {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return resolved
}

func readSource(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() || info.Size() > sources.MaxBytes {
		return "", fmt.Errorf("%s must be a plain file, within the limit of %d MiB", path, sources.MaxBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	decoded, err := text.Decode(path, data)
	if err != nil {
		return string(data), nil // the tools take any bytes in a comment
	}
	return decoded, nil
}

// open reads a file once, however many links lead to it.
func (l *loader) open(path string) (*source, error) {
	const mostBytes = 2 * sources.MaxBytes
	key := realPath(path)
	if known := l.read[key]; known != nil {
		return known, nil
	}
	if l.bytesRead > mostBytes {
		return nil, fmt.Errorf("the Verilog in %s is larger than the limit of %d MiB", l.name, mostBytes>>20)
	}
	content, err := readSource(path)
	if err != nil {
		return nil, err
	}
	l.bytesRead += len(content)
	file := &source{Outline: outline.Of(content), path: path}
	for _, macro := range file.Macros {
		l.macros[macro.Name] = true
	}
	l.read[key] = file
	return file, nil
}

func (s *source) declares(name string) bool {
	return slices.ContainsFunc(s.Units, func(unit outline.Mention) bool { return unit.Name == name })
}
