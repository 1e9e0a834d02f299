package yosys

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

var (
	// hiddenRegion matches the code that Yosys skips and Verilator runs.
	hiddenRegion = regexp.MustCompile(`(?s)(?://|/\*)\s*(?:synopsys|synthesis)\s+translate_off(?:\s*\*/)?` +
		`(.*?)(?://|/\*)\s*(?:synopsys|synthesis)\s+translate_on`)
	// assignment has the target of a statement, and its value.
	assignment = regexp.MustCompile(`(?:^|[)]|\bbegin|\belse|\bassign)\s*(\w+)\s*(?:\[[^=;]*\])?\s*<?=([^=][^;]*)$`)
	unknown    = regexp.MustCompile(`(?i)'[bh]?x`)
	// meantForSimulation marks a region that may rightly assign the design's signals.
	meantForSimulation = regexp.MustCompile("\\binitial\\b|\\btask\\b|\\bfunction\\b|plusargs|`if")
	moduleStart        = regexp.MustCompile(`\bmodule\b`)
)

// hiddenAssignments finds where a signal of the circuit is assigned between translate_off and translate_on. Messages,
// checks and their own variables are at home there, and so is whatever a macro may turn off.
func (s *reading) hiddenAssignments(c *circuit) []fault {
	var faults []fault
	for _, file := range slices.Sorted(maps.Keys(s.origins)) {
		text := string(s.files[file])
		for _, region := range hiddenRegion.FindAllStringSubmatchIndex(text, -1) {
			before, code := withoutComments(text[:region[2]]), withoutComments(text[region[2]:region[3]])
			isConditional := strings.Count(before, "`if") > strings.Count(before, "`endif")
			starts := moduleStart.FindAllStringIndex(before, -1)
			if isConditional || starts == nil || meantForSimulation.MatchString(code) {
				continue
			}
			module := place{file: file, line: lineAfter(before[:starts[len(starts)-1][0]])}
			faults = append(faults, c.assignedIn(code, module, lineAfter(before))...)
		}
	}
	return faults
}

// assignedIn returns a fault for each statement of code that assigns a live signal of the module. The code starts at
// firstLine.
func (c *circuit) assignedIn(code string, module place, firstLine int) []fault {
	var faults []fault
	line := firstLine
	for statement := range strings.SplitSeq(code, ";") {
		match := assignment.FindStringSubmatchIndex(statement)
		if match != nil && !unknown.MatchString(statement[match[4]:]) {
			if signal := c.liveSignal(statement[match[2]:match[3]], module, firstLine); signal != "" {
				faults = append(faults, fault{
					signal: signal, place: place{file: module.file, line: line + lineAfter(statement[:match[2]]) - 1},
					what: "is assigned after translate_off, which Verilator runs and Yosys skips",
				})
			}
		}
		line += strings.Count(statement, "\n")
	}
	return faults
}

// liveSignal returns the full name of one that is declared between the module's start and lastLine, or "".
func (c *circuit) liveSignal(name string, module place, lastLine int) string {
	for _, signal := range c.signals() {
		if !strings.HasSuffix("."+signal, "."+name) {
			continue
		}
		w := c.Wires[signal]
		declared := placeOf(w.Attributes.Src)
		isInModule := declared.file == module.file && declared.line >= module.line && declared.line <= lastLine
		if isInModule && slices.ContainsFunc(w.Bits, func(n net) bool { return c.live[n] }) {
			return signal
		}
	}
	return ""
}

var notCode = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"`)

// withoutComments drops strings too, and keeps the lines.
func withoutComments(text string) string {
	return notCode.ReplaceAllStringFunc(text, func(dropped string) string {
		return " " + strings.Repeat("\n", strings.Count(dropped, "\n"))
	})
}

func lineAfter(text string) int { return 1 + strings.Count(text, "\n") }
