package yosys

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs/internal/tool"
)

// ErrSystemVerilog reports that Yosys stopped at SystemVerilog that it is known to lack, or that Verilator reads.
//
//lint:ignore ST1005 Yosys is a name
var ErrSystemVerilog = errors.New("Yosys reads only part of SystemVerilog")

const errorMark = "ERROR: "

var (
	placedError     = regexp.MustCompile(`(?m)^(.+?):(\d+)[\d.:-]*: ` + errorMark)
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

// isLack reports whether the error in a log is a missing file or module, which no other way of reading would mend.
func isLack(log string) bool {
	return missingModule.MatchString(log) || missingData.MatchString(log) || missingInclude.MatchString(log)
}

// firstErrors returns a log from its first error on, with the user's files.
func (s *reading) firstErrors(log string) string {
	const shown = 20
	lines := strings.Split(strings.TrimSpace(log), "\n")
	first := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, errorMark) })
	return locate(s.origins, strings.Join(lines[first:min(first+shown, len(lines))], "\n"))
}

func (s *reading) explainBoth(plainLog, slangLog string) error {
	if s.firstErrors(slangLog) == s.firstErrors(plainLog) {
		return fmt.Errorf("yosys failed:\n%s", s.firstErrors(plainLog))
	}
	return fmt.Errorf("yosys failed with both its readers. read_slang, which knows all of SystemVerilog, says:\n%s\n"+
		"read_verilog says:\n%s", s.firstErrors(slangLog), s.firstErrors(plainLog))
}

// explain turns the log of a Yosys with one reader into an error.
func (s *reading) explain(ctx context.Context, log string) error {
	message := s.firstErrors(log)
	if construct := s.unreadConstruct(log); construct != "" {
		return fmt.Errorf("yosys failed:\n%s\nThat line has %q, and %w", message, construct, ErrSystemVerilog)
	}
	if strings.Contains(log, errorMark+"syntax error") && s.verilatorParses(ctx) {
		return fmt.Errorf("yosys failed:\n%s\nVerilator parses that line, but %w", message, ErrSystemVerilog)
	}
	return fmt.Errorf("yosys failed:\n%s", message)
}

// unreadConstruct returns the SystemVerilog that may explain a syntax error, or "".
func (c *designCopy) unreadConstruct(log string) string {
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
func (s *reading) verilatorParses(ctx context.Context) bool {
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
