package project

import (
	"slices"
)

// order puts each file after those whose packages and macros it needs, and otherwise goes by name.
func (f *folder) order() {
	files := filter(f.candidates, func(file *source) bool { return slices.Contains(f.Files, file.path) })
	if !f.exported {
		files = f.rearrange(files)
	}
	f.Files = nil
	visited := map[*source]bool{}
	defined := map[string]bool{}
	for _, define := range f.Defines {
		defined[macroName(define)] = true
	}
	var visit func(file *source)
	visit = func(file *source) {
		if visited[file] {
			return
		}
		visited[file] = true
		for _, other := range files {
			if !visited[other] && f.needs(file, other, defined) {
				visit(other)
			}
		}
		for _, part := range file.parts() {
			for _, macro := range part.Macros {
				defined[macro.Name] = true
			}
		}
		f.Files = append(f.Files, file.path)
	}
	for _, file := range files {
		visit(file)
	}
}

// rearrange drops the files that others include, and starts with those that hold only macros and types.
func (f *folder) rearrange(files []*source) []*source {
	included := map[*source]bool{}
	for _, file := range files {
		for _, part := range file.parts()[1:] {
			included[part] = true
		}
	}
	files = filter(files, func(file *source) bool { return !included[file] })
	isPreamble := func(file *source) bool { return len(file.Units)+len(file.Binds) == 0 }
	return append(filter(files, isPreamble), slices.DeleteFunc(files, isPreamble)...)
}

// needs reports whether file takes a package, or a macro that is not yet defined, from other.
func (f *folder) needs(file, other *source, defined map[string]bool) bool {
	own, others := file.parts(), other.parts()
	for _, part := range own {
		for _, use := range part.Imports {
			declarer := f.units[use.Name]
			if !f.isDead(use) && slices.Contains(others, declarer) && !slices.Contains(own, declarer) {
				return true
			}
		}
	}
	for _, theirs := range filter(others, func(part *source) bool { return !slices.Contains(own, part) }) {
		for _, macro := range theirs.Macros {
			expands := slices.ContainsFunc(own, func(part *source) bool { return part.Expands[macro.Name] })
			tests := slices.ContainsFunc(own, func(part *source) bool { return part.Tests[macro.Name] })
			// An exported folder that builds must keep its meaning, but its system must see the core's clocks.
			mayWait := !tests || !f.exported || macro.Name == clocksMacro
			if expands && mayWait && !defined[macro.Name] && !definesMacro(own, macro.Name) {
				return true
			}
		}
	}
	return false
}

func definesMacro(files []*source, name string) bool {
	for _, file := range files {
		for _, macro := range file.Macros {
			if macro.Name == name {
				return true
			}
		}
	}
	return false
}

// parts returns the file, and then all that it includes.
func (s *source) parts() []*source {
	parts := []*source{s}
	for next := 0; next < len(parts); next++ {
		for _, header := range parts[next].included {
			if !slices.Contains(parts, header) {
				parts = append(parts, header)
			}
		}
	}
	return parts
}
