package project

import (
	"fmt"
	"path/filepath"
	"slices"

	"slxs/rtl/internal/filelist"
	"slxs/rtl/internal/outline"
)

// A folder is a project that has no list, so its files are chosen by what they declare.
type folder struct {
	*loader
	*tree
	candidates []*source // the .v and .sv files that may be compiled
	declarers  map[string][]*source
}

func (l *loader) loadFolder() error {
	l.exported = isFile(filepath.Join(l.Root, systemModule+".v"))
	l.IncludeDirs = []string{l.Root}
	found, err := l.walk()
	if err != nil {
		return err
	}
	f := &folder{loader: l, tree: found, declarers: map[string][]*source{}}
	l.findUnit, l.findHeader = f.findDeclarer, f.findIncluded
	if err := l.addSupport(); err != nil {
		return err
	}
	if err := f.readAll(); err != nil {
		return err
	}
	if inner := f.exportInside(); inner != "" {
		return fmt.Errorf("the design in %s is the exported folder %s; name that one, so that its boards and sim count",
			l.name, l.show(inner))
	}
	supplied, err := f.choose()
	if err != nil {
		return err
	}
	isSource := func(path string) bool { return isVerilog(path) || isVHDL(path) }
	if err := l.complete(supplied, filter(f.files, isSource), filter(f.aside, isVerilog)); err != nil {
		return err
	}
	f.order()
	f.warnOfUnused(supplied)
	return nil
}

// exportInside returns the subfolder that holds all of the Verilog, if that is an exported folder.
func (f *folder) exportInside() string {
	if f.exported || len(f.candidates) == 0 {
		return ""
	}
	dir := filepath.Dir(f.candidates[0].path)
	isElsewhere := func(file *source) bool { return filepath.Dir(file.path) != dir }
	isExport := isFile(filepath.Join(dir, systemModule+".v")) && isFile(filepath.Join(dir, "sim", "harness.cpp"))
	if !isExport || slices.ContainsFunc(f.candidates, isElsewhere) {
		return ""
	}
	return dir
}

func (f *folder) isAtTop(path string) bool { return filepath.Dir(path) == f.Root }

func (f *folder) readAll() error {
	for _, path := range filter(f.files, func(path string) bool { return isVerilog(path) || isHeader(path) }) {
		file, err := f.open(path)
		if err != nil && f.exported && !f.isAtTop(path) {
			f.warn("a file is left out: %w", err)
			continue
		}
		if err != nil {
			return err
		}
		if isHeader(path) || slices.Contains(f.candidates, file) {
			continue
		}
		f.candidates = append(f.candidates, file)
		for _, unit := range file.Units {
			f.declarers[unit.Name] = append(f.declarers[unit.Name], file)
		}
	}
	return nil
}

// choose compiles what the system needs, and returns the modules that must be built in.
func (f *folder) choose() (supplied []string, err error) {
	f.needTops()
	for _, file := range f.candidates {
		isExact := slices.Contains([]string{".v", ".sv"}, filepath.Ext(file.path))
		if f.exported && f.isAtTop(file.path) && isExact {
			if err := f.compile(file); err != nil {
				return nil, err
			}
		}
	}
	for {
		supplied, err = f.gather()
		if err != nil {
			return nil, err
		}
		index := slices.IndexFunc(f.candidates, f.belongs)
		if index < 0 {
			return supplied, nil
		}
		if err := f.compile(f.candidates[index]); err != nil {
			return nil, err
		}
	}
}

// belongs reports whether a file that no module names is still wanted: for its macros, types or bind statements.
func (f *folder) belongs(file *source) bool {
	if f.exported || slices.Contains(f.taken, file) {
		return false
	}
	if len(file.Binds) > 0 {
		return slices.ContainsFunc(file.Binds, func(target outline.Mention) bool { return f.units[target.Name] != nil })
	}
	includesIt := func(other *source) bool {
		return slices.ContainsFunc(other.Includes, func(include outline.Mention) bool {
			return filepath.Base(include.Name) == filepath.Base(file.path)
		})
	}
	return len(file.Units) == 0 && len(file.Includes)+len(file.Macros)+len(file.Uses)+len(file.Imports) > 0 &&
		!slices.ContainsFunc(f.candidates, includesIt)
}

// findDeclarer compiles all but one of several files itself, so that two declarations of a name meet.
func (f *folder) findDeclarer(name string) (*source, error) {
	files := f.declarers[name]
	if len(files) == 0 {
		return nil, nil
	}
	for _, file := range files[:len(files)-1] {
		if err := f.compile(file); err != nil {
			return nil, err
		}
	}
	return files[len(files)-1], nil
}

// findIncluded refuses to choose between two files of one name, unless both the includer and one are at the top.
func (f *folder) findIncluded(name string, from *source) (string, error) {
	atTop := filelist.Join(f.Root, name)
	if isFile(atTop) && (f.exported || f.isAtTop(from.path)) {
		return atTop, nil
	}
	found := ""
	for _, dir := range append(slices.Clone(f.dirs), filepath.Dir(from.path)) {
		path := filelist.Join(dir, name)
		switch {
		case !isFile(path):
		case found == "":
			found = path
			f.addIncludeDir(dir)
		case realPath(path) != realPath(found):
			return "", fmt.Errorf("%q could be %s or %s; remove one, or write a file list",
				name, f.show(found), f.show(path))
		}
	}
	return found, nil
}

// warnOfUnused names the files that the user may believe to be part of the design.
func (f *folder) warnOfUnused(supplied []string) {
	var unused []string
	for _, path := range f.files {
		file := f.read[realPath(path)]
		if file == nil || slices.Contains(f.taken, file) {
			continue
		}
		if !f.warnOfCopy(file) {
			unused = append(unused, path)
		}
	}
	if len(unused) > 0 {
		f.warn("left out, since nothing in %s names or includes it: %s", systemModule, f.showSome(unused))
	}
	for _, module := range supplied {
		if path := namedAfter(module, filter(f.aside, isVerilog)); path != "" {
			f.warn("%s is left out for its folder's name; the built-in %s is used", f.show(path), module)
		}
	}
	if vhdl := filter(f.files, isVHDL); len(vhdl) > 0 {
		f.warn("%s is left out: %w", f.showSome(vhdl), errVHDL)
	}
	lists := filter(f.files, func(path string) bool { return hasExtension(path, ".f") })
	if len(lists) > 0 {
		f.warn("a file list is read only if it is named in place of its folder, so this leaves out %s",
			f.showSome(lists))
	}
}

// warnOfCopy reports whether a file that was left out declares a unit of the design.
func (f *folder) warnOfCopy(file *source) bool {
	for _, unit := range file.Units {
		if used := f.units[unit.Name]; used != nil {
			f.warn("%w; the first is used", f.twice(unit.Name, used, file))
			return true
		}
	}
	return false
}
