package yosys

import (
	"cmp"
	"context"
	"errors"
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
	logFile       = "slxs.log"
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
	// slang is the start of the read_slang command, once the plain reader has failed. It needs the FPGA's cells.
	slang string
	cells map[string]string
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
	if language := cmp.Or(s.design.Languages[filepath.Ext(origin)], s.design.Languages[""]); language != "" {
		next.systemVerilog = strings.HasPrefix(language, "1800")
	}
	s.sources = append(s.sources, next)
	return err
}

// A refusal is an error that Yosys itself reported.
type refusal struct{ log string }

func (r *refusal) Error() string { return r.log }

// run does a job, and keeps its result in a folder. Yosys stops at the first thing that it lacks, before any slow
// step, so it is run again for as long as the design can supply that.
func (s *reading) run(ctx context.Context, job Job, into string) error {
	plainLog := ""
	for {
		var refused *refusal
		if err := s.runOnce(ctx, job, into); !errors.As(err, &refused) {
			return err
		}
		mended, err := s.mend(refused.log)
		if err == nil && !mended && s.slang == "" && !isLack(refused.log) {
			plainLog = refused.log
			mended, err = s.switchToSlang(ctx)
		}
		switch {
		case err != nil:
			return err
		case !mended && s.slang != "":
			return s.explainBoth(plainLog, refused.log)
		case !mended:
			return s.explain(ctx, refused.log)
		}
	}
}

func (s *reading) runOnce(ctx context.Context, job Job, into string) error {
	if job.Check {
		if err := s.check(ctx, job); err != nil {
			return err
		}
	}
	ran, err := s.attempt(ctx, job, job.Script, job.Outputs...)
	if err == nil {
		err = s.keep(ran.outputs, into)
	}
	if err != nil {
		return err
	}
	return ran.inputsErr
}

func (s *reading) mend(log string) (bool, error) {
	library := s.findModule(log)
	isRead := func(other source) bool { return other.name == s.names[library] }
	if library != "" && !slices.ContainsFunc(s.sources, isRead) {
		return true, s.read(library, true)
	}
	if isLack(log) {
		return s.supplyFile(log)
	}
	return s.switchToSystemVerilog(log), nil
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

var errNoOutput = errors.New("yosys did not write its output")

// A transcript is what one run of Yosys left.
type transcript struct {
	log       string
	outputs   map[string][]byte
	inputsErr error
}

// attempt reads the sources, and runs a script that writes the outputs.
func (s *reading) attempt(ctx context.Context, job Job, script string, outputs ...string) (*transcript, error) {
	reads, copies := s.plainCommands(job), s.files
	if s.slang != "" {
		reads, copies = s.slangCommand(job), s.slangFiles()
	}
	files := map[string][]byte{}
	for name, data := range copies {
		files[path.Join(workingFolder, name)] = data
	}
	workspace, err := tool.Workspace(files)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(workspace)
	dir := filepath.Join(workspace, workingFolder)

	log, err := tool.Run(ctx, dir, "yosys", "-q", "-l", logFile, "-E", inputsFile, "-p", reads+script)
	if err != nil && strings.Contains(log, errorMark) {
		return nil, &refusal{log: slangErrors(filepath.Join(dir, logFile)) + log}
	}
	if err != nil {
		return nil, err
	}
	ran := &transcript{log: log, outputs: map[string][]byte{}, inputsErr: s.noteOutsideInputs(workspace, dir)}
	for _, name := range outputs {
		ran.outputs[name], err = os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return nil, fmt.Errorf("%w: %s", errNoOutput, name)
		}
	}
	return ran, nil
}

func (s *reading) plainCommands(job Job) string {
	commands := ""
	for _, source := range s.sources {
		commands += source.command()
	}
	return commands + job.setParameters()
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
	if s.slang != "" {
		return s.vouchForSlang()
	}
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
