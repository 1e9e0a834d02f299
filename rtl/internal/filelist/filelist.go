// Package filelist reads the .f lists in which Verilog tools are given a design.
package filelist

import (
	"fmt"
	"os"
	"slices"

	"slxs/internal/text"
)

const (
	maxDepth = 32
	maxLists = 1000
	maxBytes = 1 << 20
)

// RelativeIncludes is among a list's VerilatorOptions if each file may have its own headers beside it.
const RelativeIncludes = "--relative-includes"

// A List is what a file list and those nested in it name. Its paths are absolute.
type List struct {
	Files, IncludeDirs                           []string
	LibraryFiles, LibraryDirs, LibraryExtensions []string
	Defines                                      []string
	// SearchDirs are IncludeDirs and LibraryDirs in the order of the lists, since Verilator makes no difference.
	SearchDirs []string
	// OtherDirs also fit the entries that gave those.
	OtherDirs []string
	// WorkingDir is where Verilator looks last.
	WorkingDir string
	// rtl.Project explains these two.
	Languages        map[string]string
	VerilatorOptions []string
	// Warnings tell of the entries that were passed over.
	Warnings []error
}

type reader struct {
	List
	sources, libraries []reference
	open               []openList // outermost first
	lists              int
	bytes              int64
	place              string // of the entry being read
}

type openList struct {
	path     string
	anchored bool // given by -F
}

// Read reads the list at path, for a user in workingDir. Both are absolute.
func Read(path, workingDir string) (List, error) {
	r := reader{List: List{WorkingDir: workingDir, Languages: map[string]string{}}}
	err := r.read(openList{path: path})
	if err == nil {
		r.Files, err = r.findSources(r.sources)
	}
	if err == nil {
		r.LibraryFiles, err = r.findSources(r.libraries)
	}
	return r.List, err
}

func (r *reader) read(list openList) error {
	path := list.path
	if slices.ContainsFunc(r.open, func(outer openList) bool { return outer.path == path }) {
		return fmt.Errorf("%s includes itself", path)
	}
	r.lists++
	if len(r.open) == maxDepth || r.lists > maxLists {
		return fmt.Errorf("the limit is %d lists, nested %d deep", maxLists, maxDepth)
	}
	r.open = append(r.open, list)
	defer func() { r.open = r.open[:len(r.open)-1] }()

	source, err := r.readText(path)
	if err != nil {
		return err
	}
	words, err := split(source)
	if err != nil {
		return fmt.Errorf("%s:%d: %w", path, words[len(words)-1].line, err)
	}
	for len(words) > 0 {
		place := fmt.Sprint(path, ":", words[0].line)
		r.place = place
		used, err := r.entry(words)
		if err != nil {
			return fmt.Errorf("%s: %w", place, err)
		}
		words = words[used:]
	}
	return nil
}

func (r *reader) warn(err error) { r.warnAt(r.place, err) }

func (r *reader) warnAt(place string, err error) {
	r.Warnings = append(r.Warnings, fmt.Errorf("%s: %w", place, err))
}

func (r *reader) readText(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a plain file", path)
	}
	r.bytes += info.Size()
	if r.bytes > maxBytes {
		return "", fmt.Errorf("%s: the lists are larger than the limit of %d MiB", path, maxBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return text.Decode(path, data)
}
