package bitstream

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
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

// run reads the sources, runs the script, and keeps its result in a folder. Yosys stops at the first thing that it
// lacks, before any slow step, so it is run again for as long as the project can supply that.
func (s *synthesis) run(ctx context.Context, script, into string) error {
	for {
		log, err := s.attempt(ctx, script, into)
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

func (s *synthesis) mend(log string) (bool, error) {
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
func (s *synthesis) switchToSystemVerilog(log string) bool {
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

func (s *synthesis) attempt(ctx context.Context, script, into string) (log string, err error) {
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
	log, err = tool.Run(ctx, dir, "yosys", "-q", "-E", inputsFile, "-p", reads+script)
	if err != nil {
		return log, err
	}
	if err := copyFile(filepath.Join(dir, synthesised), filepath.Join(into, synthesised)); err != nil {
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
func (s *synthesis) noteOutsideInputs(workspace, dir string) error {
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

// ErrSystemVerilog reports that Yosys stopped at SystemVerilog that it is known to lack, or that Verilator reads.
//
//lint:ignore ST1005 Yosys is a name
var ErrSystemVerilog = errors.New("Yosys reads only part of SystemVerilog")

const errorMark = "ERROR: "

var (
	placedError     = regexp.MustCompile(`(?m)^(.+?):(\d+)[\d.-]*: ` + errorMark)
	pathWord        = regexp.MustCompile(`[\w./-]+`)
	commentOrString = regexp.MustCompile(`//.*|/\*.*?\*/|"(?:\\.|[^"\\])*"`)
	// keywordAsName matches an error about a keyword that Yosys took for a signal or a task.
	keywordAsName = regexp.MustCompile(errorMark + `.*\\(inside|return|break|continue)\b`)
	// beyondYosys leaves out what Yosys reads well, such as logic and always_ff: an error there is likely a slip.
	beyondYosys = regexp.MustCompile(`\b(?:import|inside|return|break|continue|foreach|class|bind|covergroup|` +
		`property|sequence|parameter\s+type|else\s+\$(?:error|fatal|warning|info))\b|'\{|[=!]=\?|\{\s*(?:<<|>>)`)
)

// errorPlace returns the file and line of the error in a log, or "" and 0.
func errorPlace(log string) (name string, line int) {
	match := placedError.FindStringSubmatch(log)
	if match == nil {
		return "", 0
	}
	line, _ = strconv.Atoi(match[2])
	return match[1], line
}

// explain turns a log into an error that starts at the first error of Yosys, and names the user's files.
func (s *synthesis) explain(ctx context.Context, log string) error {
	const shown = 20
	lines := strings.Split(strings.TrimSpace(log), "\n")
	first := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, errorMark) })
	lines = lines[first:min(first+shown, len(lines))]
	message := pathWord.ReplaceAllStringFunc(strings.Join(lines, "\n"), func(word string) string {
		if origin, copied := s.origins[word]; copied {
			return origin
		}
		return word
	})
	if construct := s.unreadConstruct(log); construct != "" {
		return fmt.Errorf("yosys failed:\n%s\nThat line has %q, and %w", message, construct, ErrSystemVerilog)
	}
	if strings.Contains(log, errorMark+"syntax error") && s.verilatorParses(ctx) {
		return fmt.Errorf("yosys failed:\n%s\nVerilator parses that line, but %w", message, ErrSystemVerilog)
	}
	return fmt.Errorf("yosys failed:\n%s", message)
}

// unreadConstruct returns the SystemVerilog that may explain a syntax error, or "".
func (c *projectCopy) unreadConstruct(log string) string {
	name, line := errorPlace(log)
	lines := strings.Split(string(c.files[name]), "\n")
	if line < 1 || line > len(lines) {
		return ""
	}
	if keyword := keywordAsName.FindStringSubmatch(log); keyword != nil {
		return keyword[1]
	}
	if !strings.Contains(log, errorMark+"syntax error") {
		return ""
	}
	return beyondYosys.FindString(commentOrString.ReplaceAllString(lines[line-1], " "))
}

// afterParsing matches the errors that Verilator gives for sound sources, since it lacks the FPGA's cells.
var afterParsing = regexp.MustCompile(`Cannot find file containing module|This may be because there's no search path|` +
	`Exiting due to|Command Failed`)

// verilatorParses reports whether Verilator is installed and reads the sources, which then hold no slip of syntax.
func (s *synthesis) verilatorParses(ctx context.Context) bool {
	dir, err := tool.Workspace(s.files)
	if err != nil {
		return false
	}
	defer os.RemoveAll(dir)
	args := []string{"--lint-only", "--no-timing", "-Wno-fatal", "-Wno-lint", "-Wno-style", "-DSYNTHESIS", "-DYOSYS"}
	for _, source := range s.sources {
		args = append(args, source.name)
	}
	output, err := tool.Run(ctx, dir, "verilator", args...)
	for line := range strings.Lines(output) {
		if strings.HasPrefix(line, "%Error") && !afterParsing.MatchString(line) {
			return false
		}
	}
	return err == nil || afterParsing.MatchString(output)
}
