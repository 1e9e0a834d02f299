package verdict

import (
	"fmt"
	"regexp"
	"strings"

	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
	"slxs/internal/text"
)

// Reproduce returns the command that fails as this verdict did. The program must load, with options, as its image.
func (v *Verdict) Reproduce(program string, options load.Options) string {
	line := NewCommand("cosim").Program(program, options).Board(v.Board)
	if v.Options.Every > 0 {
		line.Add("--every", fmt.Sprint(v.Options.Every))
	}
	if v.Options.FullDump {
		line.Add("--full-dump")
	}
	return line.AnyClocks(v.Options.AnyClocks).Limit(v.cyclesToFail()).String()
}

// cyclesToFail returns a limit within which the failure shows.
func (v *Verdict) cyclesToFail() uint64 {
	// A faulty command may show only in the words that the whole run touches.
	if !v.Mismatched() || v.Fault().Kind == cosim.Monitor {
		return v.Options.MaxCycles
	}
	return v.Fault().Window.Last
}

// ToReproduce introduces a command. One that reads its input from stdin is not whole by itself.
func ToReproduce(input, command string) string {
	if text.IsStdin(input) {
		return "to reproduce, with the same program on stdin:\n  " + command
	}
	return "to reproduce:\n  " + command
}

// DefaultMaxCycles is where a run stops, unless a flag says otherwise.
const DefaultMaxCycles = 100_000_000

// A Command is a call of slxs, to be pasted into a shell. Its methods add to it, and return it.
type Command struct{ words []string }

// NewCommand starts a call of the command with these names.
func NewCommand(names ...string) *Command { return &Command{words: append([]string{"slxs"}, names...)} }

// Add adds words as they are.
func (c *Command) Add(words ...string) *Command {
	c.words = append(c.words, words...)
	return c
}

// Flag adds the flag once for each value that is not empty.
func (c *Command) Flag(flag string, values ...string) *Command {
	for _, value := range values {
		if value != "" {
			c.Add(flag, value)
		}
	}
	return c
}

// File adds an argument, so that it cannot be taken for a flag.
func (c *Command) File(name string) *Command {
	if len(name) > 1 && name[0] == '-' {
		name = "./" + name
	}
	return c.Add(name)
}

// Program adds a program, and the flags that decide its image.
func (c *Command) Program(name string, options load.Options) *Command {
	c.File(name)
	if options.PadLiterals {
		c.Add("-u")
	}
	c.Flag("-D", options.Constants...)
	c.Flag("--set", options.Set...)
	return c.Flag("--input-format", string(options.BankFormat))
}

// Limit adds --max-cycles, unless that is the default.
func (c *Command) Limit(cycles uint64) *Command {
	if cycles != DefaultMaxCycles {
		c.Add("--max-cycles", fmt.Sprint(cycles))
	}
	return c
}

// AnyClocks adds that flag, if it is on.
func (c *Command) AnyClocks(on bool) *Command {
	if on {
		c.Add("--any-clocks")
	}
	return c
}

// Board spells out what came from the environment too, so that the line works in another shell.
func (c *Command) Board(choice target.Choice) *Command {
	c.Flag("--port", choice.Port)
	if choice.Baud > 0 {
		c.Add("--baud", fmt.Sprint(choice.Baud))
	}
	if choice.Timeout > 0 {
		c.Add("--timeout", choice.Timeout.String())
	}
	c.Flag("--rtl", choice.RTL)
	c.Flag("--define", choice.Defines...)
	c.Flag("--netlist", choice.Netlist)
	if choice.Simulated() {
		c.Add("--power-seed", fmt.Sprint(choice.Seed()))
	}
	return c
}

func (c *Command) String() string {
	var quoted []string
	for _, word := range c.words {
		quoted = append(quoted, Quote(word))
	}
	return strings.Join(quoted, " ")
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Quote makes text one word for a shell.
func Quote(word string) string {
	if shellSafe.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
