// Package project works out which files make up a user's design, from a folder, a file list or a single source.
//
// The search starts at slxs_system and follows what each file names. A unit is a module, a package or an interface.
// A file is taken once it is compiled or included. A module that the project lacks is supplied from the built-in
// design, except for the core.
package project

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"slxs/rtl/internal/filelist"
	"slxs/rtl/internal/sources"
)

// ErrNotRTL reports a folder that lacks the system's top.
var ErrNotRTL = errors.New("no copy of the rtl folder")

// errVHDL reports a design in a language that the tools do not read.
var errVHDL = errors.New("VHDL must be converted to Verilog first; docs/hardware/own-core.md has a recipe with GHDL")

// A Project is a user's design. rtl.Project explains the fields.
type Project struct {
	Root, ShownRoot                              string
	Files, IncludeDirs, Defines                  []string
	LibraryFiles, LibraryDirs, LibraryExtensions []string
	Languages                                    map[string]string
	VerilatorOptions                             []string
	Sources                                      sources.Set
	DeclaredIn                                   map[string]string
	Warnings                                     []error
}

// Load reads the project at path, which may be "", and completes it from the built-in design.
func Load(builtIn sources.Set, path string, defines []string) (*Project, error) {
	l := newLoader(builtIn)
	if err := l.define(defines); err != nil {
		return nil, err
	}
	if path == "" && len(defines) == 0 {
		return l.Project, nil
	}
	if path != "" {
		if err := l.load(path); err != nil {
			return nil, err
		}
	}
	if err := l.checkMacros(defines); err != nil {
		return nil, err
	}
	l.DeclaredIn = map[string]string{}
	for name, file := range l.units {
		if filepath.IsAbs(file.path) {
			l.DeclaredIn[name] = file.path
		}
	}
	return l.Project, nil
}

func (l *loader) load(path string) error {
	l.name = path
	info, err := os.Stat(path)
	if err != nil {
		return fmt.Errorf("cannot read the RTL in %s: %w", path, errors.Unwrap(err))
	}
	workingDir, err := os.Getwd()
	if err != nil && !filepath.IsAbs(path) {
		return err
	}
	path = filelist.Join(workingDir, path)
	if info.IsDir() {
		l.Root = path
		return l.loadFolder()
	}
	l.Root = filepath.Dir(path)
	return l.loadList(path, workingDir)
}

// addSupport reads the project's boards, and the harness of an exported folder.
func (l *loader) addSupport() error {
	l.ShownRoot = l.show(l.Root)
	dirs := []string{"boards"}
	if l.exported {
		dirs = append(dirs, "sim")
	}
	if err := l.Sources.Add(os.DirFS(l.Root), dirs...); err != nil {
		return fmt.Errorf("cannot read the RTL in %s: %w", l.name, err)
	}
	const harness = "sim/harness.cpp"
	own, err := readSource(filepath.Join(l.Root, harness))
	if err == nil && !l.exported && own != string(l.Sources[harness]) {
		l.warn("%s is not used: only a folder with slxs_system.v at its top brings its own harness", harness)
	}
	return nil
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func isVerilog(path string) bool { return hasExtension(path, ".v", ".sv") }

func isHeader(path string) bool { return hasExtension(path, ".vh", ".svh") }

func isVHDL(path string) bool { return hasExtension(path, ".vhd", ".vhdl") }
