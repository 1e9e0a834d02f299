package report

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/verdict"
	"slxs/internal/text"
	"slxs/internal/value"
)

// A testFailureJSON repeats the first wrong value at its top.
type testFailureJSON struct {
	caseJSON
	Kind string `json:"kind"`
	*wrongJSON
	Wrong      []wrongJSON     `json:"wrong,omitempty"`
	Message    string          `json:"message"`
	Reproduce  string          `json:"reproduce"`
	Divergence *divergenceJSON `json:"divergence,omitempty"`

	summary string
}

type wrongJSON struct {
	Name     string `json:"name"`
	Expected any    `json:"expected"`
	Actual   any    `json:"actual"`
}

func (r *Test) failure(result job.TestResult) testFailureJSON {
	if !r.hasVectors() && len(result.Wrong) > 0 {
		result.Line = result.Wrong[0].Line
	}
	out := testFailureJSON{caseJSON: r.caseJSON(result), Reproduce: r.reproducer(result)}
	details := ""
	switch {
	case result.Fault != nil:
		out.Kind, out.summary = mismatch, "the board left the reference"
		if !result.Fault.Mismatched() {
			out.Kind, out.summary = "breakdown", "the board broke down"
		}
		out.Divergence = divergence(result.Fault, &r.program.Symbols, out.Reproduce)
		details = "\n" + withClocksHint(result.Fault.Explain(&r.program.Program), result.Fault)
		if result.NeedsEarlier {
			details += "\nthis case passes by itself from power-up, so the fault needs the cases before it"
		}
	case !result.Halted:
		out.Kind = "limit"
		out.summary = fmt.Sprintf("no halt after %s; --max-cycles raises the limit", text.Count(result.Cycles, "cycle"))
	default:
		var names []string
		for _, w := range result.Wrong {
			expected, actual := heldJSON(w.Symbol, value.Held{Words: w.Words}), heldJSON(w.Symbol, w.Actual)
			out.Wrong = append(out.Wrong, wrongJSON{Name: w.Symbol.Name, Expected: expected, Actual: actual})
			names = append(names, w.Symbol.Name)
			details += wrongText(w)
		}
		out.Kind, out.summary = "value", "a wrong value in "+strings.Join(names, ", ")
		out.wrongJSON = &out.Wrong[0]
	}
	place := r.caseName(result)
	if r.hasVectors() {
		place += ": " + r.program.Name
	}
	out.Message = place + ": " + out.summary + details
	return out
}

func wrongText(w job.WrongValue) string {
	expected, actual := fieldText(w.Symbol, w.Words), fieldText(w.Symbol, w.Actual.Words)
	title := w.Symbol.Name
	switch {
	case w.Symbol.Kind != slxs.List:
		expected, actual = w.Words[0].Describe(), w.Actual.Words[0].Describe()
	case !allBytes(w.Words) || !allBytes(w.Actual.Words):
		expected, actual = numbersText(w.Words), numbersText(w.Actual.Words)
	}
	if value.IsBuffer(w.Symbol) {
		expected, actual = withLength(expected, w.Words), withLength(actual, w.Actual.Words)
	}
	if err := w.Actual.Check(w.Symbol); err != nil {
		actual = err.Error()
	}
	if w.Line.File != "" {
		title += ", " + w.Line.String()
	}
	return fmt.Sprintf("\n  %s\n    expected: %s\n    actual:   %s", title, expected, actual)
}

func withLength(shown string, words []slxs.Word) string {
	return strings.TrimSpace(fmt.Sprintf("%s (%s)", shown, text.Count(len(words), "word")))
}

// reproducer returns a command that holds the whole case, and so needs no file of vectors, if the case fails alone.
func (r *Test) reproducer(result job.TestResult) string {
	options := r.withInputs(result)
	switch {
	case result.NeedsEarlier:
		return r.wholeTest()
	case result.Fault != nil:
		return result.Fault.Reproduce(r.program.Name, options)
	case len(result.Expected) == 0:
		return verdict.NewCommand("run").Program(r.program.Name, options).Limit(r.job.MaxCycles).String()
	}
	line := verdict.NewCommand("test").Program(r.program.Name, options)
	if r.hasVectors() || len(r.job.Expect) > 0 {
		for _, expected := range result.Expected {
			line.Add("--expect", assignmentText(expected.Symbol, expected.Words))
		}
	}
	return r.onSameBoard(line)
}

// wholeTest returns the command that runs all of the program's cases again.
func (r *Test) wholeTest() string {
	j := r.job
	line := verdict.NewCommand("test").Program(r.program.Name, j.Load).Flag("--expect", j.Expect...)
	line.Flag("--vectors", j.Vectors...).Flag("--section", j.Sections...)
	line.Flag("--in", j.In...).Flag("--out", j.Out...)
	if j.SkipUnfit {
		line.Add("--skip-unfit")
	}
	return r.onSameBoard(line.Flag("-p", j.Load.Print...))
}

func (r *Test) onSameBoard(line *verdict.Command) string {
	if r.job.Board != nil {
		line.Add("--on", "board").Board(*r.job.Board)
	}
	return line.AnyClocks(r.job.AnyClocks).Limit(r.job.MaxCycles).String()
}

func (r *Test) withInputs(result job.TestResult) load.Options {
	options := r.job.Load
	options.Set = slices.Clone(options.Set)
	for _, input := range result.Inputs {
		options.Set = append(options.Set, assignmentText(input.Symbol, input.Words))
	}
	return options
}

func assignmentText(symbol slxs.Symbol, words []slxs.Word) string {
	if symbol.Kind == slxs.List && allBytes(words) {
		return symbol.Name + "=hex:" + fieldText(symbol, words)
	}
	return symbol.Name + "=" + fieldText(symbol, words)
}

// printedText uses the form that was asked for, if the words fit it.
func printedText(view value.View, held value.Held) string {
	if err := held.Check(view.Symbol); err != nil {
		return "(" + err.Error() + ")"
	}
	words := held.Words
	if !view.IsHex() {
		return fieldText(view.Symbol, words)
	}
	digits, err := view.Hex(words)
	if err != nil {
		return numbersText(words)
	}
	return digits
}

// fieldText writes a value as a file of vectors has it.
func fieldText(symbol slxs.Symbol, words []slxs.Word) string {
	switch {
	case symbol.Kind != slxs.List:
		return fmt.Sprint(words[0].Signed())
	case !allBytes(words):
		return numbersText(words)
	}
	bytes := make([]byte, len(words))
	for i, word := range words {
		bytes[i] = byte(word)
	}
	return hex.EncodeToString(bytes)
}

func numbersText(words []slxs.Word) string {
	var parts []string
	for _, word := range words {
		parts = append(parts, fmt.Sprintf("0x%05x", uint32(word)))
	}
	return strings.Join(parts, ",")
}

func allBytes(words []slxs.Word) bool {
	return !slices.ContainsFunc(words, func(word slxs.Word) bool { return word > 0xff })
}
