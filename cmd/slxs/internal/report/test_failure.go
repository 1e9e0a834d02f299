package report

import (
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/board/cosim"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/internal/text"
)

// A testFailureJSON repeats the first wrong value at its top.
type testFailureJSON struct {
	caseJSON
	Kind string `json:"kind"`
	*wrongJSON
	Wrong     []wrongJSON `json:"wrong,omitempty"`
	Message   string      `json:"message"`
	Reproduce string      `json:"reproduce"`

	summary string
}

type wrongJSON struct {
	Name     string `json:"name"`
	Expected any    `json:"expected"`
	Actual   any    `json:"actual"`
}

func (r *Test) failure(result job.TestResult) testFailureJSON {
	if r.job.Vectors == "" && len(result.Wrong) > 0 {
		result.Line = result.Wrong[0].Line
	}
	out := testFailureJSON{caseJSON: r.caseJSON(result), Reproduce: r.reproducer(result)}
	details := ""
	switch {
	case result.Mismatch != nil:
		out.Kind, out.summary = mismatch, "the board left the reference"
		details = "\n" + withClocksHint(result.Mismatch.Explain(&r.program.Program), result.Mismatch)
	case !result.Halted:
		out.Kind = "limit"
		out.summary = fmt.Sprintf("no halt after %s; --max-cycles raises the limit", text.Count(result.Cycles, "cycle"))
	default:
		var names []string
		for _, w := range result.Wrong {
			expected, actual := caseValueJSON(w.Symbol, w.Words), caseValueJSON(w.Symbol, w.Actual)
			out.Wrong = append(out.Wrong, wrongJSON{Name: w.Symbol.Name, Expected: expected, Actual: actual})
			names = append(names, w.Symbol.Name)
			details += wrongText(w)
		}
		out.Kind, out.summary = "value", "a wrong value in "+strings.Join(names, ", ")
		out.wrongJSON = &out.Wrong[0]
	}
	place := r.caseName(result)
	if r.job.Vectors != "" {
		place += ": " + r.program.Name
	}
	out.Message = place + ": " + out.summary + details
	return out
}

func wrongText(w job.WrongValue) string {
	expected, actual := fieldText(w.Symbol, w.Words), fieldText(w.Symbol, w.Actual)
	title := w.Symbol.Name
	switch {
	case w.Symbol.Kind != slxs.List:
		expected, actual = w.Words[0].Describe(), w.Actual[0].Describe()
	case !allBytes(w.Words) || !allBytes(w.Actual):
		expected, actual = numbersText(w.Words), numbersText(w.Actual)
	}
	if w.Line.File != "" {
		title += ", " + w.Line.String()
	}
	return fmt.Sprintf("\n  %s\n    expected: %s\n    actual:   %s", title, expected, actual)
}

// reproducer returns a command that holds the whole case, and so needs no file of vectors.
func (r *Test) reproducer(result job.TestResult) string {
	options := r.withInputs(result)
	if result.Mismatch != nil {
		compare := cosim.Options{MaxCycles: r.job.MaxCycles, AnyClocks: r.job.AnyClocks}
		return Replay{Program: r.program.Name, Load: options, Board: *r.job.Board, Options: compare}.Command()
	}
	if len(result.Expected) == 0 {
		line := newCommandLine("run", r.program.Name)
		line.load(options)
		line.limit(r.job.MaxCycles)
		return line.String()
	}
	line := newCommandLine("test", r.program.Name)
	line.load(options)
	if r.job.Vectors != "" || len(r.job.Expect) > 0 {
		for _, expected := range result.Expected {
			line.add("--expect", assignmentText(expected.Symbol, expected.Words))
		}
	}
	if r.job.Board != nil {
		line.add("--on", "board")
		line.board(*r.job.Board)
	}
	if r.job.AnyClocks {
		line.add("--any-clocks")
	}
	line.limit(r.job.MaxCycles)
	return line.String()
}

func (r *Test) withInputs(result job.TestResult) load.Options {
	options := r.job.Load
	options.Set = slices.Clone(options.Set)
	for _, input := range result.Inputs {
		options.Set = append(options.Set, assignmentText(input.Symbol, input.Words))
	}
	return options
}
