package load

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/assembler"
	"slxs/fixtures"
	"slxs/internal/diag/suggest"
	"slxs/internal/library"
	"slxs/internal/text"
)

// ErrNotSource means that a dump was given where only source will do.
var ErrNotSource = errors.New("a dump, not source")

// ErrNoConstants means that constants were to be overridden in banks or a dump.
var ErrNoConstants = errors.New("assembled already, so its constants cannot change")

// A SourceWarning is one of the assembler's. It starts with its place.
type SourceWarning string

func (w SourceWarning) Error() string { return string(w) }

// A NoExampleError is a name that no built-in example has.
type NoExampleError struct {
	Name string
	Near string // the example that was probably meant, or ""
}

func (e *NoExampleError) Error() string {
	if e.Near != "" {
		return fmt.Sprintf("no example is called %q; did you mean %s?", e.Name, e.Near)
	}
	return fmt.Sprintf("no example is called %q", e.Name)
}

// Example returns the built-in example of that name.
func Example(name string) (fixtures.Fixture, error) {
	if example, known := fixtures.Find(name); known {
		return example, nil
	}
	var names []string
	for _, example := range fixtures.All() {
		names = append(names, example.Name)
	}
	near := suggest.Closest(strings.TrimSuffix(name, ".slxs"), slices.Values(names))
	return fixtures.Fixture{}, &NoExampleError{Name: name, Near: near}
}

// Examples loads every built-in example, whatever files there are.
func Examples(options Options) ([]*Program, error) {
	var programs []*Program
	for _, example := range fixtures.All() {
		p := &Program{Name: example.Name}
		if err := p.assemble(example.File(), example.Source, options); err != nil {
			return nil, err
		}
		programs = append(programs, p)
	}
	return programs, nil
}

// namesExample reports whether name means a built-in example. A file, or a folder of banks, of that name wins.
func namesExample(name string) bool {
	if _, known := fixtures.Find(name); !known {
		return false
	}
	if isFolder(name) {
		return !HasBanks(name)
	}
	return !Exists(name)
}

// readSource reads a file, stdin or a built-in example. A folder is never source, so it hides no example.
func readSource(name string) (file string, data []byte, err error) {
	example, exampleErr := Example(name)
	folder := isFolder(name) && !text.IsStdin(name)
	switch {
	case exampleErr == nil && (folder || !Exists(name)):
		return example.File(), example.Source, nil
	case folder:
		return name, nil, fmt.Errorf("%s is a folder; give the source file", name)
	}
	data, err = text.ReadInput(name)
	if errors.Is(err, fs.ErrNotExist) && filepath.Base(name) == name && exampleErr != nil {
		err = fmt.Errorf("%w, and %w", err, exampleErr)
	}
	return text.InputName(name), data, err
}

var intelHexStart = regexp.MustCompile(`^\s*:[0-9a-fA-F]{10}`)

func (p *Program) assemble(file string, data []byte, options Options) error {
	if intelHexStart.Match(data) {
		return fmt.Errorf("%s is Intel HEX, not source; banks are read from a folder, as mem0.hex to mem3.hex", file)
	}
	settings := assembler.Options{PadLiterals: options.PadLiterals}
	if example, known := fixtures.Find(p.Name); known && file == example.File() {
		settings.Includes = embed.FS{} // no file of the user's may stand in for the library's
	}
	result, err := assembler.AssembleWith(file, data, settings, options.Constants)
	if err != nil {
		if machine := machineOfSource(data); machine != nil {
			return &GuestSourceError{File: file, Machine: machine}
		}
		return err
	}
	p.Program = result.Program
	p.Assembly = result
	p.SourceFile, p.SourceText = file, data
	p.inputs = append(p.inputs, result.Included...)
	for _, warning := range result.Warnings {
		p.Warnings = append(p.Warnings, SourceWarning(warning))
	}
	return nil
}

// LibraryFiles returns the files of the macro library, to be shown as examples are.
func LibraryFiles() (files []fixtures.Fixture) {
	for _, file := range library.All() {
		files = append(files, fixtures.Fixture(file))
	}
	return files
}

// LibraryFile returns one of them. Its name may leave out the prefix.
func LibraryFile(name string) (fixtures.Fixture, error) {
	file, known := library.Find(library.Prefix + strings.TrimPrefix(name, library.Prefix))
	if known {
		return fixtures.Fixture(file), nil
	}
	var names []string
	for _, file := range library.All() {
		names = append(names, file.Name)
	}
	return fixtures.Fixture{}, fmt.Errorf("the library has no file %q; it has %s", name, strings.Join(names, ", "))
}
