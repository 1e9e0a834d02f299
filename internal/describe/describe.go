// Package describe words the places in a run, so that every command says them alike.
package describe

import (
	"fmt"

	"slxs"
	"slxs/internal/text"
)

// Stop says how a run ended, as in "halted after 40 cycles".
func Stop(halted bool, cycles uint64) string {
	if halted {
		return "halted after " + text.Count(cycles, "cycle")
	}
	return "stopped after " + text.Count(cycles, "cycle")
}

// Source shows the line that made a span, and the macro call that led to it.
// Each line is indented and ends in a line end. It is "" where there is no source.
func Source(span slxs.Span) string {
	var out string
	if span.Line.Text != "" {
		out += fmt.Sprintf("    %s\n", span.Line.Text)
	}
	if span.Call.Number > 0 {
		out += fmt.Sprintf("  called from %s\n    %s\n", span.Call, span.Call.Text)
	}
	return out
}

// TotalClocksOnly qualifies a verdict on a board that does not check each instruction's clocks.
const TotalClocksOnly = "this board does not check each instruction's clocks, so only the total was checked"

// ClocksNotChecked qualifies a verdict that lets an instruction take any number of clocks.
const ClocksNotChecked = "clocks not checked"
