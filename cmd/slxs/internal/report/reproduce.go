package report

import (
	"fmt"
	"regexp"
	"strings"

	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/internal/text"
)

// A Replay is all that decides a co-simulation.
type Replay struct {
	Program string
	Load    load.Options
	Board   target.Choice
	Options cosim.Options
}

// Command returns the line that runs it again.
func (r Replay) Command() string {
	line := newCommandLine("cosim", r.Program)
	line.load(r.Load)
	line.board(r.Board)
	if r.Options.Every > 0 {
		line.add("--every", fmt.Sprint(r.Options.Every))
	}
	if r.Options.FullDump {
		line.add("--full-dump")
	}
	if r.Options.AnyClocks {
		line.add("--any-clocks")
	}
	line.limit(r.Options.MaxCycles)
	return line.String()
}

// toReproduce introduces a command. One that reads its program from stdin is not whole by itself.
func toReproduce(program, command string) string {
	if text.IsStdin(program) {
		return "to reproduce, with the same program on stdin:\n  " + command
	}
	return "to reproduce:\n  " + command
}

// A commandLine is a call of slxs, to be pasted into a shell.
type commandLine struct{ words []string }

func newCommandLine(command, program string) *commandLine {
	if cmdline.IsFlag(program) {
		program = "./" + program
	}
	return &commandLine{words: []string{"slxs", command, program}}
}

func (c *commandLine) add(words ...string) { c.words = append(c.words, words...) }

// addGiven adds a flag, unless its value is empty.
func (c *commandLine) addGiven(flag, value string) {
	if value != "" {
		c.add(flag, value)
	}
}

func (c *commandLine) load(options load.Options) {
	if options.PadLiterals {
		c.add("-u")
	}
	for _, constant := range options.Constants {
		c.add("-D", constant)
	}
	for _, assignment := range options.Set {
		c.add("--set", assignment)
	}
	c.addGiven("--input-format", string(options.BankFormat))
}

// limit adds --max-cycles, unless that is the default.
func (c *commandLine) limit(cycles uint64) {
	if cycles != cmdline.DefaultMaxCycles {
		c.add("--max-cycles", fmt.Sprint(cycles))
	}
}

// board spells out what came from the environment too, so that the line works in another shell.
func (c *commandLine) board(choice target.Choice) {
	c.addGiven("--port", choice.Port)
	if choice.Baud > 0 {
		c.add("--baud", fmt.Sprint(choice.Baud))
	}
	if choice.Timeout > 0 {
		c.add("--timeout", choice.Timeout.String())
	}
	c.addGiven("--rtl", choice.RTL)
	for _, define := range choice.Defines {
		c.add("--define", define)
	}
	c.addGiven("--netlist", choice.Netlist)
	if choice.Simulated() {
		c.add("--power-seed", fmt.Sprint(choice.Seed()))
	}
}

func (c *commandLine) String() string {
	var quoted []string
	for _, word := range c.words {
		quoted = append(quoted, shellQuote(word))
	}
	return strings.Join(quoted, " ")
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func shellQuote(word string) string {
	if shellSafe.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
