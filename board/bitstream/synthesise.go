package bitstream

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/cache"
	"slxs/rtl"
)

const synthesised = "synthesised.json"

// synthesise returns the design's cells. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context) ([]byte, error) {
	top := d.Board.Top()
	script := fmt.Sprintf("chparam -set CLOCK_HZ %d -set BAUD %d ", d.clock.hz, d.Baud)
	if !d.Board.NoPLL {
		script += fmt.Sprintf("-set DIVF %d -set DIVQ %d ", d.clock.divf, d.clock.divq)
	}
	script += `$abstract\` + top + "; "
	script += fmt.Sprintf(mapping, top, synthesised)

	p := d.Project
	s, err := newSynthesis(p, "boards/slxs_shell.v", "boards/"+d.Board.Name+".v")
	if err != nil {
		return nil, err
	}
	s.inputs = cache.Inputs{} // the key covers all that has been copied so far
	layout := s.places.Layout([]string{p.Root}, p.Files, p.IncludeDirs, p.LibraryFiles, p.LibraryDirs)
	settings := fmt.Sprintf("%v %q", s.sources, p.LibraryExtensions)
	key := cache.Key("synthesis", s.files, layout, settings, script, d.versions["yosys"])
	dir, err := cache.Tracked(ctx, key, s.places, func(into string) (cache.Inputs, error) {
		d.Step("synthesising with Yosys")
		err := s.run(ctx, script, into)
		if errors.Is(err, cache.ErrInputsUnknown) {
			d.Step(fmt.Sprint("the design will be synthesised anew each time: ", err))
		}
		return s.inputs, err
	})
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, synthesised))
}

// simulatorOnly are the extensions of a project's files that mean something only to Verilator.
var simulatorOnly = []string{".vlt", ".c", ".cc", ".cpp", ".cxx"}

// A source is a file for read_verilog.
type source struct {
	name                   string
	systemVerilog, library bool
}

func newSource(name string) source {
	return source{name: name, systemVerilog: path.Ext(name) == ".sv"}
}

func (s source) command() string {
	command := "read_verilog -defer "
	if s.systemVerilog {
		// Dropping assertions here also drops the logic that feeds them.
		command += "-sv -noassert -noassume "
	}
	if s.library {
		command += "-nooverwrite "
	}
	return command + s.name + "; "
}

// A synthesis is a copy of a project, and the order in which Yosys reads it.
type synthesis struct {
	*projectCopy
	sources []source
}

// newSynthesis prepares a project. tops names the files of its Sources that hold the board's top.
func newSynthesis(project *rtl.Project, tops ...string) (*synthesis, error) {
	copied, err := copyProject(project)
	if err != nil {
		return nil, err
	}
	s := &synthesis{projectCopy: copied}
	if err := s.define(project.Defines); err != nil {
		return nil, err
	}
	for _, file := range project.Files {
		if slices.Contains(simulatorOnly, filepath.Ext(file)) {
			continue
		}
		if err := s.read(file, false); err != nil {
			return nil, err
		}
	}
	for _, name := range append(project.Sources.Design(), tops...) {
		if !plainPath.MatchString(name) {
			return nil, fmt.Errorf("the source %q must be named with letters, digits, '_', '-' and '.'", name)
		}
		s.sources = append(s.sources, newSource(name))
	}
	for _, file := range project.LibraryFiles {
		if err := s.read(file, true); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// define puts the macros in a file, since a script cannot quote their values. Yosys keeps them for later files.
func (s *synthesis) define(defines []string) error {
	for _, define := range defines {
		if strings.ContainsAny(define, "\r\n") || strings.HasSuffix(define, `\`) {
			return fmt.Errorf("the macro %q must fit on one line", define)
		}
		name, value, _ := strings.Cut(define, "=")
		s.files[definesFile] = fmt.Appendf(s.files[definesFile], "`define %s %s\n", name, value)
	}
	if len(defines) > 0 {
		s.sources = append(s.sources, newSource(definesFile))
	}
	return nil
}

func (s *synthesis) read(origin string, library bool) error {
	name, err := s.addSource(origin)
	next := newSource(name)
	next.library = library
	s.sources = append(s.sources, next)
	return err
}
