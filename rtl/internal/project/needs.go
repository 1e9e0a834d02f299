package project

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"slxs/rtl/internal/filelist"
	"slxs/rtl/internal/outline"
	"slxs/rtl/internal/sources"
)

const (
	systemModule = "slxs_system"
	coreModule   = "slxs_core"
)

// compile adds a file to the design.
func (l *loader) compile(file *source) error {
	if !slices.Contains(l.Files, file.path) {
		l.Files = append(l.Files, file.path)
	}
	return l.take(file)
}

// take notes what a file declares and needs, with all that it includes.
func (l *loader) take(file *source) error {
	if slices.Contains(l.taken, file) {
		return nil
	}
	l.taken = append(l.taken, file)
	if err := l.declare(file); err != nil {
		return err
	}
	l.uses = append(append(l.uses, file.Imports...), file.Uses...)
	for _, include := range file.Includes {
		if err := l.include(include, file); err != nil {
			return fmt.Errorf("%s:%d: %w", l.show(file.path), include.Line, err)
		}
	}
	return nil
}

// include leaves a file that it cannot find to the tools, which know whether they need it.
func (l *loader) include(include outline.Mention, from *source) error {
	if l.isDead(include) {
		return nil
	}
	path, err := include.Name, error(nil)
	if filepath.IsAbs(path) {
		path = filelist.Join("", path)
	} else {
		path, err = l.findHeader(include.Name, from)
	}
	if err != nil || !isFile(path) {
		return err
	}
	header, err := l.open(path)
	if err != nil {
		return err
	}
	from.included = append(from.included, header)
	return l.take(header)
}

func (l *loader) addIncludeDir(dir string) {
	if !slices.Contains(l.IncludeDirs, dir) {
		l.IncludeDirs = append(l.IncludeDirs, dir)
	}
}

func (l *loader) isDead(m outline.Mention) bool { return m.If != "" && !l.macros[m.If] }

func (l *loader) declare(file *source) error {
	for _, unit := range file.Units {
		if l.isDead(unit) || unit.Name == "" {
			continue
		}
		first := l.units[unit.Name]
		if first == nil {
			l.units[unit.Name] = file
		}
		isLibrary := slices.Contains(l.LibraryFiles, file.path)
		if first == nil || first == file || isLibrary || first.mayLack(unit.Name) && unit.Conditional {
			continue
		}
		twice := l.twice(unit.Name, first, file)
		isTolerated := l.exported && filepath.Dir(file.path) == l.Root
		if !isTolerated && !unit.Conditional && !first.mayLack(unit.Name) {
			return twice
		}
		l.warn("%w; Verilator takes the first", twice)
	}
	return nil
}

// mayLack reports whether a macro decides if the file declares a unit.
func (s *source) mayLack(name string) bool {
	return !slices.ContainsFunc(s.Units, func(u outline.Mention) bool { return u.Name == name && !u.Conditional })
}

func (l *loader) twice(name string, first, second *source) error {
	place := func(file *source) string {
		index := slices.IndexFunc(file.Units, func(unit outline.Mention) bool { return unit.Name == name })
		return fmt.Sprint(l.show(file.path), ":", file.Units[index].Line)
	}
	return fmt.Errorf("%s is declared twice: at %s and at %s", name, place(first), place(second))
}

// gather takes the files that the design uses: the project's own, or else built-in ones. It returns the latter's names.
func (l *loader) gather() (supplied []string, err error) {
	asked := map[string]bool{}
	for next := 0; next < len(l.uses); next++ {
		use := l.uses[next]
		if asked[use.Name] || l.isDead(use) || l.units[use.Name] != nil {
			continue
		}
		asked[use.Name] = true
		file, err := l.findUnit(use.Name)
		if err == nil && file != nil {
			err = l.compile(file)
		}
		if err != nil {
			return nil, err
		}
		standIn, isBuiltIn := l.builtIn[use.Name+".v"]
		if file == nil && isBuiltIn && use.Name != coreModule {
			supplied = append(supplied, use.Name)
			l.uses = append(l.uses, outline.Of(string(standIn)).Uses...)
		}
	}
	return slices.DeleteFunc(supplied, func(name string) bool { return l.units[name] != nil }), nil
}

// needTops starts the search at the system, and at what macros and the boards' tops name.
func (l *loader) needTops() {
	l.uses = append(l.uses, outline.Mention{Name: systemModule})
	for _, define := range l.Defines {
		_, value, _ := strings.Cut(define, "=")
		l.uses = append(l.uses, outline.Mention{Name: value, Conditional: true})
	}
	for _, name := range l.Sources.BoardFiles(".v") {
		for _, use := range outline.Of(string(l.Sources["boards/"+name+".v"])).Uses {
			isCell := strings.HasPrefix(use.Name, "SB_")
			isInBoards := l.Sources["boards/"+use.Name+".v"] != nil || use.Name == sources.TopOf(name)
			if !isCell && !isInBoards {
				l.uses = append(l.uses, use)
			}
		}
	}
}

// complete keeps of the built-in design just the supplied modules. The built-in core is never one of them.
// The paths are of all the files that the user may have meant to be part of the design, and aside of the rest.
func (l *loader) complete(supplied, paths, aside []string) error {
	if l.exported && l.namesUnitByMacro() {
		supplied = nil // any of them may be there after all
	} else if l.lacksCore() {
		return l.explainNoCore(paths, aside)
	}
	for _, file := range l.Sources.Design() {
		module := strings.TrimSuffix(file, ".v")
		if !slices.Contains(supplied, module) {
			delete(l.Sources, file)
			continue
		}
		if path := namedAfter(module, paths); path != "" {
			return fmt.Errorf("%s does not give the module %s; correct it, or remove it to get the built-in one",
				l.show(path), module)
		}
	}
	if len(supplied) > 0 && l.units[systemModule] != nil {
		l.warn("%s lacks these modules, so the built-in ones are used: %s", l.name, strings.Join(supplied, ", "))
	}
	return nil
}

func (l *loader) namesUnitByMacro() bool {
	for name := range l.units {
		if strings.HasPrefix(name, "`") {
			return true
		}
	}
	return false
}

func (l *loader) lacksCore() bool {
	isCore := func(use outline.Mention) bool { return use.Name == coreModule && !use.Conditional }
	return l.units[coreModule] == nil && slices.ContainsFunc(l.uses, isCore)
}

func (l *loader) explainNoCore(paths, aside []string) error {
	if index := slices.IndexFunc(paths, isVHDL); index >= 0 {
		return fmt.Errorf("%s: %w", l.show(paths[index]), errVHDL)
	}
	lack := l.name + " declares no module " + coreModule
	if path := namedAfter(coreModule, paths); path != "" {
		return fmt.Errorf("%s; in %s, check the module's name and any `ifdef", lack, l.show(path))
	}
	var elsewhere []string
	if path := namedAfter(coreModule, aside); path != "" {
		elsewhere = append(elsewhere, path)
	}
	for _, file := range l.read {
		if file.declares(coreModule) {
			elsewhere = append(elsewhere, file.path)
		}
	}
	if len(elsewhere) > 0 {
		slices.Sort(elsewhere)
		return fmt.Errorf("%s but in %s, which its folder or an `ifdef leaves out", lack, l.showSome(elsewhere))
	}
	if l.units[systemModule] != nil {
		return fmt.Errorf("%s, which its %s needs", lack, systemModule)
	}
	return fmt.Errorf("%s or %s, so it is no project and %w", lack, systemModule, ErrNotRTL)
}

// namedAfter returns the one of paths that has a module's name, or "".
func namedAfter(module string, paths []string) string {
	for _, path := range paths {
		stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		if strings.EqualFold(stem, module) && !isHeader(path) {
			return path
		}
	}
	return ""
}
