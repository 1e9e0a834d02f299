package project

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"slxs/rtl/internal/filelist"
)

// loadList reads a file list. A source stands for a list of just itself.
func (l *loader) loadList(path string) error {
	list, err := readList(path)
	if err != nil {
		return err
	}
	l.IncludeDirs, l.LibraryFiles, l.LibraryDirs = list.IncludeDirs, list.LibraryFiles, list.LibraryDirs
	l.LibraryExtensions, l.Warnings = list.LibraryExtensions, list.Warnings
	if err := l.define(slices.Concat(list.Defines, l.Defines)); err != nil {
		return fmt.Errorf("%s: %w", l.name, err)
	}
	if err := l.addSupport(); err != nil {
		return err
	}
	l.findUnit = l.findInLibraries
	l.findHeader = func(name string, from *source) (string, error) { return l.findListed(name, from, list.Files), nil }
	for _, path := range slices.Concat(list.Files, list.LibraryFiles) {
		if err := l.takeListed(path, slices.Contains(list.Files, path)); err != nil {
			return err
		}
	}
	l.needTops()
	supplied, err := l.gather()
	if err != nil {
		return err
	}
	var paths []string
	for _, file := range l.read {
		paths = append(paths, file.path)
	}
	slices.Sort(paths)
	return l.complete(supplied, paths, nil)
}

func readList(path string) (filelist.List, error) {
	if isVerilog(path) || isVHDL(path) {
		return filelist.List{Files: []string{path}}, nil
	}
	return filelist.Read(path)
}

func (l *loader) takeListed(path string, isCompiled bool) error {
	if isVHDL(path) {
		return fmt.Errorf("%s: %w", l.show(path), errVHDL)
	}
	if l.isBoardTop(path) {
		return nil // Sources has it, for its own board
	}
	file, err := l.open(path)
	if err != nil {
		return err
	}
	if isCompiled {
		return l.compile(file)
	}
	return l.take(file)
}

func (l *loader) isBoardTop(path string) bool {
	name := filepath.Base(path)
	hasPins := l.Sources["boards/"+strings.TrimSuffix(name, ".v")+".pcf"] != nil
	return filepath.Dir(path) == filepath.Join(l.Root, "boards") && (hasPins || l.builtIn["boards/"+name] != nil)
}

// findInLibraries also looks in the include folders, as Verilator does.
func (l *loader) findInLibraries(name string) (*source, error) {
	for _, dir := range slices.Concat(l.LibraryDirs, l.IncludeDirs) {
		for _, extension := range slices.Concat(l.LibraryExtensions, []string{".v", ".sv"}) {
			path := filepath.Join(dir, name+extension)
			if !isFile(path) {
				continue
			}
			file, err := l.open(path)
			if err != nil || file.declares(name) {
				return file, err
			}
		}
	}
	return nil, nil
}

// findListed falls back on where the user's own tool may look: beside the list, the includer or a listed header.
func (l *loader) findListed(name string, from *source, listed []string) string {
	dirs := slices.Concat(l.IncludeDirs, []string{l.Root, filepath.Dir(from.path)})
	for _, path := range listed {
		if isHeader(path) {
			dirs = append(dirs, filepath.Dir(path))
		}
	}
	for _, dir := range dirs {
		path := filepath.Join(dir, name)
		if isFile(path) {
			l.addIncludeDir(dir)
			return path
		}
	}
	return ""
}
