package virtual

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/tool"
)

const (
	warningsFile  = "warnings.txt"
	shownWarnings = 10
)

// warningFlags follow those that turn lint off. A design's own $error at elaboration must stop the build.
var warningFlags = []string{
	"-Wwarn-IMPLICIT", "-Wwarn-PINMISSING", "-Wwarn-SELRANGE", "-Wwarn-LATCH", "-Wwarn-UNDRIVEN",
	"-Wwarn-CASEINCOMPLETE",
	"-Werror-USERERROR", "-Werror-USERFATAL",
}

var (
	// seriousWarning matches those which say that the model may not be the design that its author meant.
	seriousWarning = regexp.MustCompile(`(?m)^%Warning-(IMPLICIT|PINMISSING|SELRANGE|LATCH|MULTIDRIVEN|MODDUP|` +
		`UNDRIVEN|UNOPTFLAT|REDEFMACRO|COMBDLY|STMTDLY|ASSIGNDLY|INFINITELOOP|USERWARN): (.*)`)
	compilerError = regexp.MustCompile(`error: |undefined reference|Undefined symbols|multiple definition`)
)

// failure restates the error of a tool, with the first of its complaints and the paths that the user knows.
func (w *workspace) failure(name, output string, err error) error {
	var exit *exec.ExitError
	if !errors.As(err, &exit) {
		return err
	}
	lines := strings.Split(strings.TrimSpace(w.places.Resolver().Replace(w.shown(output))), "\n")
	if name == "verilator" {
		lines = verilatorErrors(lines)
	} else {
		// The line before may say which file included this one.
		lines = lines[max(0, slices.IndexFunc(lines, compilerError.MatchString)-1):]
	}
	return fmt.Errorf("%s failed (%w):\n%s", name, exit, tool.FirstLines(lines, 30))
}

func (w *workspace) shown(output string) string {
	return w.renamer(func(name string) string { return name }).Replace(output)
}

// verilatorErrors drops the warnings, and the notes that would crowd out later errors.
func verilatorErrors(lines []string) []string {
	var kept []string
	keep := true
	for _, line := range lines {
		switch {
		case strings.HasPrefix(line, "%"):
			keep = !strings.HasPrefix(line, "%Warning") && !strings.HasPrefix(line, "%Error: Command Failed")
		case strings.Contains(line, "... Looked in:"):
			keep = false
		}
		if keep {
			kept = append(kept, line)
		}
	}
	if len(kept) == 0 {
		return lines
	}
	return kept
}

// warnings returns the first line of each serious warning in Verilator's output.
func (w *workspace) warnings(output string) string {
	var warnings []string
	for _, match := range seriousWarning.FindAllStringSubmatch(w.shown(output), -1) {
		warning := fmt.Sprintf("%s (Verilator's %s)", match[2], match[1])
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	for _, warning := range caseLatches(output) {
		warnings = append(warnings, w.shown(warning))
	}
	return tool.FirstLines(slices.Compact(warnings), shownWarnings)
}
