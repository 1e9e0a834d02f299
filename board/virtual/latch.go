package virtual

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Verilator's LATCH looks only at "if". For a case that leaves values out it has CASEINCOMPLETE, which it also gives
// where that does no harm: in a clocked block, or after a default value.

var (
	openCase     = regexp.MustCompile(`(?m)^%Warning-CASEINCOMPLETE: ((.+?):(\d+):\d+): `)
	comment      = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/`)
	blockStart   = regexp.MustCompile(`\b(always\w*|initial|function|task)\b`)
	unclocked    = regexp.MustCompile(`^always(_comb\b|\s*@\s*(\*|\(\s*\*|\([^)]*\)))`)
	edge         = regexp.MustCompile(`\b(pos|neg)edge\b`)
	assignedName = regexp.MustCompile(`(?:[;:)]|\bbegin|\belse)\s*(\w+)\s*(?:\[[^=;]*\])?\s*=[^=]`)
)

// caseLatches returns a warning for each open case in Verilator's output that may leave a signal unassigned.
func caseLatches(output string) []string {
	var warnings []string
	for _, match := range openCase.FindAllStringSubmatch(output, -1) {
		source, _ := os.ReadFile(match[2]) // a file that is gone gets no warning
		line, _ := strconv.Atoi(match[3])
		if names := unassignedByCase(string(source), line); names != nil {
			warnings = append(warnings, match[1]+": this case leaves values out, so synthesis may make a latch of '"+
				strings.Join(names, "', '")+"' (Verilator's CASEINCOMPLETE)")
		}
	}
	return warnings
}

// unassignedByCase returns what the case at a line assigns, if its block has no clock and does not mention that before.
func unassignedByCase(source string, line int) []string {
	lines := strings.SplitAfter(source, "\n")
	if line < 1 || line > len(lines) || strings.Contains(lines[line-1], "full_case") {
		return nil
	}
	head, tail, _ := strings.Cut(lines[line-1], "case")
	before := comment.ReplaceAllString(strings.Join(lines[:line-1], "")+head, " ")
	body, _, _ := strings.Cut(comment.ReplaceAllString(tail+strings.Join(lines[line:], ""), " "), "endcase")
	starts := blockStart.FindAllStringIndex(before, -1)
	if starts == nil {
		return nil
	}
	block := before[starts[len(starts)-1][0]:]
	if !unclocked.MatchString(block) || edge.MatchString(block) {
		return nil
	}
	var names []string
	for _, match := range assignedName.FindAllStringSubmatch(body, -1) {
		isMentioned := regexp.MustCompile(`\b` + match[1] + `\b`).MatchString(block)
		if !isMentioned && !slices.Contains(names, match[1]) {
			names = append(names, match[1])
		}
	}
	return names
}
