package yosys

import (
	"context"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/cache"
)

// Yosys's own reader comes first, since the built-in design is tuned to it. Some builds have a second one, read_slang,
// which knows all of SystemVerilog.

const (
	cellsFile = ownFolder + "/cells.v"

	// slangOptions make it as tolerant as Verilator, and drop what is only for simulation.
	slangOptions = "--single-unit --libraries-inherit-macros -I . -D YOSYS --timescale 1ns/1ns -Wnone " +
		"--ignore-assertions --ignore-timing --allow-use-before-declare --relax-enum-conversions " +
		"--unroll-limit 70000 --diag-source=false"
)

// findSlang returns the start of a command that calls read_slang, or "". The OSS CAD Suite has it as a plugin.
func findSlang(ctx context.Context) string {
	for _, load := range []string{"", "plugin -i slang; "} {
		help, err := ask(ctx, "-p", load+"help read_slang")
		if err == nil && strings.Contains(help, "--single-unit") {
			return load + "read_slang "
		}
	}
	return ""
}

// switchToSlang reports whether Yosys has it.
func (s *reading) switchToSlang(ctx context.Context) (_ bool, err error) {
	s.slang = findSlang(ctx)
	if s.slang != "" && s.design.Family != "" {
		s.cells, err = CellModels(ctx, s.design.Family)
	}
	return s.slang != "", err
}

// slangCommand reads and elaborates the whole design at once.
func (s *reading) slangCommand(job Job) string {
	command := s.slang + slangOptions + " --top " + job.Top
	if job.KeepModules {
		command += " --best-effort-hierarchy"
	}
	for _, name := range slices.Sorted(maps.Keys(job.Parameters)) {
		command += fmt.Sprintf(" -G %s=%d", name, job.Parameters[name])
	}
	for _, source := range s.sources {
		if source.library {
			command += " -v"
		}
		command += " " + source.name
	}
	return command + " -v " + cellsFile + "; "
}

// slangFiles returns the copies, in which each source states its language. No line moves.
func (s *reading) slangFiles() map[string][]byte {
	files := maps.Clone(s.files)
	files[cellsFile] = s.usedCells()
	for _, source := range s.sources {
		if !source.systemVerilog {
			const asVerilog = "`begin_keywords \"1364-2005\" %s\n`end_keywords\n"
			files[source.name] = fmt.Appendf(nil, asVerilog, s.files[source.name])
		}
	}
	return files
}

var (
	identifier = regexp.MustCompile(`\w+`)
	parameter  = regexp.MustCompile(`\bparameter\b[^;=]*?(\w+)\s*=[^;]*;`)
)

// usedCells declares the FPGA's cells that the design names. If it took them from Yosys, read_slang would not know
// their parameters.
func (s *reading) usedCells() []byte {
	used := map[string]bool{}
	for _, text := range s.files {
		for _, word := range identifier.FindAll(text, -1) {
			used[string(word)] = true
		}
	}
	keepIfUsed := func(declaration string) string {
		if used[parameter.FindStringSubmatch(declaration)[1]] {
			return declaration
		}
		return ""
	}
	var declarations []byte
	for _, name := range slices.Sorted(maps.Keys(s.cells)) {
		model := s.cells[name]
		if strings.Contains(name, "PLL") {
			// read_slang sets every parameter that it knows, and a netlist's stand-in has only the usual ones.
			model = parameter.ReplaceAllStringFunc(model, keepIfUsed)
		}
		if used[name] {
			declarations = append(declarations, "(* blackbox *) "+model...)
		}
	}
	return declarations
}

// strayReference matches an `include or a $readmemh that may reach beyond the copies.
var strayReference = regexp.MustCompile("(`include|\\$readmem[hb]\\s*\\()\\s*([^\"\\s]|\"/)")

// vouchForSlang stands in for a list of inputs, which read_slang does not write.
func (s *reading) vouchForSlang() error {
	for _, text := range s.files {
		if strayReference.Match(text) {
			return fmt.Errorf("%w: read_slang does not list them, and a name is computed", cache.ErrInputsUnknown)
		}
	}
	return nil
}

var slangError = regexp.MustCompile(`(?m)^(.+:\d+:\d+: )?error: (.*)`)

// slangErrors returns those in a full log, which is the only place for them, in the form of Yosys's own.
func slangErrors(logPath string) string {
	log, _ := os.ReadFile(logPath) // Yosys's own error stands without it
	restated := ""
	for _, match := range slangError.FindAllStringSubmatch(string(log), -1) {
		restated += match[1] + errorMark + match[2] + "\n"
	}
	return restated
}
