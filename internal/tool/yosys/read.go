package yosys

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/cache"
	"slxs/internal/tool"
)

const (
	// workingFolder lies deep in the workspace, so that a path that starts with ".." finds no stranger's file.
	workingFolder = "_/_/_/_/_/_/_/_"
	ownFolder     = "slxs.copies"
	definesFile   = ownFolder + "/defines.vh"
	inputsFile    = "slxs.inputs"
)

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

// A reading is a copy of a design, and the order in which Yosys reads it.
type reading struct {
	*designCopy
	sources []source
}

func newReading(design Design) (*reading, error) {
	copied, err := copyDesign(design)
	if err != nil {
		return nil, err
	}
	s := &reading{designCopy: copied}
	if err := s.define(design.Defines); err != nil {
		return nil, err
	}
	for _, file := range design.Files {
		if slices.Contains(simulatorOnly, filepath.Ext(file)) {
			continue
		}
		if err := s.read(file, false); err != nil {
			return nil, err
		}
	}
	for _, name := range design.Sources {
		if !plainPath.MatchString(name) {
			return nil, fmt.Errorf("the source %q must be named with letters, digits, '_', '-' and '.'", name)
		}
		s.sources = append(s.sources, newSource(name))
	}
	for _, file := range design.LibraryFiles {
		if err := s.read(file, true); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// define puts the macros in a file, since a script cannot quote their values. Yosys keeps them for later files.
func (s *reading) define(defines []string) error {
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

func (s *reading) read(origin string, library bool) error {
	name, err := s.addSource(origin)
	next := newSource(name)
	next.library = library
	s.sources = append(s.sources, next)
	return err
}

// run reads the sources, runs the script, and keeps its result in a folder. Yosys stops at the first thing that it
// lacks, before any slow step, so it is run again for as long as the project can supply that.
func (s *reading) run(ctx context.Context, job Job, into string) error {
	for {
		log, err := s.attempt(ctx, job, into)
		if err == nil || !strings.Contains(log, errorMark) {
			return err
		}
		mended, err := s.mend(log)
		if err != nil {
			return err
		}
		if !mended {
			return s.explain(ctx, log)
		}
	}
}

func (s *reading) mend(log string) (bool, error) {
	library := s.findModule(log)
	isRead := func(other source) bool { return other.name == s.names[library] }
	if library != "" && !slices.ContainsFunc(s.sources, isRead) {
		return true, s.read(library, true)
	}
	if s.switchToSystemVerilog(log) {
		return true, nil
	}
	return s.supplyFile(log)
}

// switchToSystemVerilog answers an error in a file that was read as Verilog. Verilator takes SystemVerilog under any
// name, but that cannot be the first try, since Verilog may use its keywords as names.
func (s *reading) switchToSystemVerilog(log string) bool {
	name, _ := errorPlace(log)
	isHeader := name != "" && !slices.ContainsFunc(s.sources, func(other source) bool { return other.name == name })
	switched := false
	for i, candidate := range s.sources {
		atFault := candidate.name == name || isHeader && s.origins[candidate.name] != ""
		if atFault && !candidate.systemVerilog {
			s.sources[i].systemVerilog = true
			switched = true
		}
	}
	return switched
}

func (s *reading) attempt(ctx context.Context, job Job, into string) (log string, err error) {
	files := map[string][]byte{}
	for name, data := range s.files {
		files[path.Join(workingFolder, name)] = data
	}
	workspace, err := tool.Workspace(files)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(workspace)
	dir := filepath.Join(workspace, workingFolder)
	reads := ""
	for _, source := range s.sources {
		reads += source.command()
	}
	log, err = tool.Run(ctx, dir, "yosys", "-q", "-E", inputsFile, "-p", reads+job.setParameters()+job.Script)
	if err != nil {
		return log, err
	}
	if err := s.keep(job.Outputs, dir, into); err != nil {
		return "", err
	}
	return "", s.noteOutsideInputs(workspace, dir)
}

var (
	// inputWord matches one path in the list that yosys -E writes.
	inputWord = regexp.MustCompile(`(?:\\ |[^ \r\n])+`)
	// ownFile matches what is rightly on no disk: ABC's scratch files, and the library of a build for WebAssembly.
	ownFile = regexp.MustCompile(`yosys-abc-\w+[/\\]|^/share/`)
)

// noteOutsideInputs adds the files that Yosys read by itself, beyond the copies. It distrusts a list that names a
// file which is not there, or lacks a source.
func (s *reading) noteOutsideInputs(workspace, dir string) error {
	rule, err := os.ReadFile(filepath.Join(dir, inputsFile))
	if err != nil {
		return fmt.Errorf("%w: Yosys left no list", cache.ErrInputsUnknown)
	}
	var listed []string
	_, list, _ := strings.Cut(string(rule), ": ")
	for _, word := range inputWord.FindAllString(list, -1) {
		name := strings.ReplaceAll(word, `\ `, " ")
		input := name
		if !filepath.IsAbs(input) {
			input = filepath.Join(dir, input)
		}
		if !isFile(input) && !ownFile.MatchString(name) {
			return fmt.Errorf("%w: Yosys lists %q, which is no file", cache.ErrInputsUnknown, name)
		}
		listed = append(listed, input)
		if !strings.HasPrefix(input, workspace+string(filepath.Separator)) {
			s.inputs.Paths = append(s.inputs.Paths, input)
		}
	}
	for _, source := range s.sources {
		if !slices.Contains(listed, filepath.Join(dir, source.name)) {
			return fmt.Errorf("%w: Yosys does not list %q", cache.ErrInputsUnknown, source.name)
		}
	}
	return nil
}
