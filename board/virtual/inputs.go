package virtual

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// inputs returns the files outside the workspace that the build read, and those that it would have read instead.
func (w *workspace) inputs() ([]string, error) {
	verilog, err := w.verilogRead()
	if err != nil {
		return nil, err
	}
	cpp, err := w.cppRead()
	if err != nil {
		return nil, err
	}
	read := w.userPaths(slices.Concat(verilog, cpp))
	resolver := w.places.Resolver()
	for _, path := range read {
		if _, err := os.Stat(resolver.Replace(path)); err != nil {
			return nil, fmt.Errorf("a source went missing during the build: %w", err)
		}
	}
	extensions := slices.Concat([]string{"", ".v", ".sv"}, w.project.LibraryExtensions)
	var headerDirs []string
	for _, dir := range w.headerDirs() {
		headerDirs = append(headerDirs, w.toolPath(dir))
	}
	unread := slices.Concat(rivals(verilog, w.searchDirs(), extensions), rivals(cpp, headerDirs, []string{""}))
	return append(read, w.userPaths(unread)...), nil
}

func (w *workspace) userPaths(names []string) []string {
	var paths []string
	for _, name := range names {
		if path, outside := w.userPath(name); outside {
			paths = append(paths, path)
		}
	}
	return paths
}

// rivals returns the paths that a search through dirs may have tried before it found one of the files.
// The search adds each of extensions to the name that it was asked for.
func rivals(files, dirs, extensions []string) []string {
	var paths []string
	for _, file := range files {
		for i, home := range dirs {
			found, inside := strings.CutPrefix(file, home+"/")
			if !inside {
				continue
			}
			for _, name := range spellings(found, extensions) {
				for _, dir := range dirs[:i+1] {
					paths = append(paths, dir+"/"+name)
				}
			}
		}
	}
	return paths
}

// spellings returns the file names that answer a search which found also answers.
func spellings(found string, extensions []string) []string {
	var names []string
	for _, added := range extensions {
		if asked, ok := strings.CutSuffix(found, added); ok {
			for _, extension := range extensions {
				names = append(names, asked+extension)
			}
		}
	}
	return names
}

// pathUse matches what lets a design see where it lies: the macro, or a configuration's rule for some files.
var pathUse = regexp.MustCompile(`__FILE__|-file\s+"`)

// seesOwnPaths reports whether the model that Verilator just wrote may depend on the paths that it was given.
func (w *workspace) seesOwnPaths() bool {
	read, _ := w.verilogRead() // inputs reports a bad record
	resolver := w.places.Resolver()
	for _, path := range w.userPaths(slices.Concat(read, w.givenFiles())) {
		text, _ := os.ReadFile(resolver.Replace(path)) // and a missing file
		isVerilators := strings.HasPrefix(filepath.Base(path), "verilated_std")
		if !isVerilators && pathUse.Match(text) {
			return true
		}
	}
	return slices.ContainsFunc(w.project.Defines, pathUse.MatchString)
}
