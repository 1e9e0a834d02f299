package project

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"slxs/rtl/internal/filelist"
	"slxs/rtl/internal/outline"
)

// loadList reads a file list. A source stands for a list of just itself.
func (l *loader) loadList(path, workingDir string) error {
	list, err := readList(path, workingDir)
	if err != nil {
		return err
	}
	l.IncludeDirs, l.LibraryFiles, l.LibraryDirs = slices.Clone(list.SearchDirs), list.LibraryFiles, list.LibraryDirs
	l.Languages, l.VerilatorOptions = list.Languages, list.VerilatorOptions
	l.LibraryExtensions, l.Warnings = list.LibraryExtensions, list.Warnings
	if err := l.define(slices.Concat(list.Defines, l.Defines)); err != nil {
		return fmt.Errorf("%s: %w", l.name, err)
	}
	if err := l.addSupport(); err != nil {
		return err
	}
	search := listSearch{loader: l, list: list, warned: map[string]bool{}}
	l.findUnit, l.findHeader = search.findModule, search.findInclude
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

func readList(path, workingDir string) (filelist.List, error) {
	if isVerilog(path) || isVHDL(path) {
		return filelist.List{Files: []string{path}, WorkingDir: workingDir}, nil
	}
	return filelist.Read(path, workingDir)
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
	board := "boards/" + strings.TrimSuffix(name, ".v")
	hasPins := l.Sources[board+".pcf"] != nil || l.Sources[board+".lpf"] != nil
	return filepath.Dir(path) == filepath.Join(l.Root, "boards") && (hasPins || l.builtIn["boards/"+name] != nil)
}

// A listSearch looks for what a list's sources name, in Verilator's order, and warns where another order matters.
type listSearch struct {
	*loader
	list   filelist.List
	warned map[string]bool
}

func (s listSearch) findModule(name string) (*source, error) {
	extensions := s.list.Extensions()
	elsewhere := s.list.OtherDirs
	_, isBuiltIn := s.builtIn[name+".v"]
	if !isBuiltIn {
		elsewhere = slices.Concat(elsewhere, []string{s.list.WorkingDir})
	}
	found, err := s.declarer(name, s.IncludeDirs, extensions)
	if err != nil {
		return nil, err
	}
	// A file that cannot be read is no rival.
	other, _ := s.declarer(name, s.list.OtherDirs, extensions)
	switch {
	case found == "" && other != "" && isBuiltIn && name != coreModule:
		s.warn("%w", filelist.Ambiguity(name, "the built-in module", other))
	case found == "":
		found, _ = s.declarer(name, elsewhere, extensions)
	}
	if found == "" {
		return nil, nil
	}
	// Other tools look only in the -y folders, and only for the +libext+ extensions.
	inLibrary, _ := s.declarer(name, s.LibraryDirs, slices.Concat(s.LibraryExtensions, extensions))
	s.warnOfRivals(name, found, other, inLibrary)
	return s.open(found)
}

// declarer returns the first file that is named after a module and declares it, or "".
func (s listSearch) declarer(name string, dirs, extensions []string) (string, error) {
	for _, dir := range dirs {
		for _, extension := range extensions {
			path := filepath.Join(dir, name+extension)
			if !isFile(path) {
				continue
			}
			content, err := readSource(path)
			if err != nil && extension != "" {
				return "", err
			}
			if file := (source{Outline: outline.Of(content)}); file.declares(name) {
				return path, nil
			}
		}
	}
	return "", nil
}

// findInclude falls back on where the user's own tool may look: beside the list, the includer or a listed header,
// and in the working folder.
func (s listSearch) findInclude(name string, from *source) (string, error) {
	beside := filepath.Dir(from.path)
	dirs := slices.Concat(s.IncludeDirs, []string{s.Root, beside})
	for _, path := range filter(s.list.Files, isHeader) {
		dirs = append(dirs, filepath.Dir(path))
	}
	dir, found := firstHolder(slices.Concat(dirs, s.list.OtherDirs, []string{s.list.WorkingDir}), name)
	if found == "" {
		return "", nil
	}
	if dir != beside || !slices.Contains(s.VerilatorOptions, filelist.RelativeIncludes) {
		s.addIncludeDir(dir)
	}
	rivals := [][]string{s.list.IncludeDirs, s.list.OtherDirs}
	if !slices.Contains(s.list.SearchDirs, dir) {
		rivals = append(rivals, []string{s.list.WorkingDir}, []string{beside})
	}
	for _, dirs := range rivals {
		_, rival := firstHolder(dirs, name)
		s.warnOfRivals(name, found, rival)
	}
	return found, nil
}

// firstHolder returns the first of dirs in which name leads to a file, and that file.
func firstHolder(dirs []string, name string) (dir, path string) {
	for _, dir := range dirs {
		if path := filelist.Join(dir, name); isFile(path) {
			return dir, path
		}
	}
	return "", ""
}

func (s listSearch) warnOfRivals(name, used string, rivals ...string) {
	for _, rival := range rivals {
		if filelist.Differ(used, rival) && !s.warned[rival] {
			s.warned[rival] = true
			s.warn("%w", filelist.Ambiguity(name, used, rival))
		}
	}
}
