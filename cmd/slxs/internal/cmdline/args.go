// Package cmdline mends what urfave/cli lacks: flags after arguments, suggestions, strict numbers, help that fits
// the screen, and completion.
package cmdline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/internal/diag/suggest"
)

// WantsJSON looks for --json before the arguments are parsed, so that an error in them is JSON too.
func WantsJSON(args []string) bool {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	wanted := false
	for _, arg := range args {
		name, value, _ := strings.Cut(arg, "=")
		if name == "--json" || name == "-json" {
			on, err := strconv.ParseBool(value)
			wanted = on || err != nil // no value, or one that will be refused in JSON
		}
	}
	return wanted
}

// IsFlag reports whether arg has the form of a flag. A bare "-" does not.
func IsFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

// FlagsFirst reorders args as command, flags, arguments. urfave/cli stops reading
// flags at the first argument, and would drop the port of "flash a.slxs --port p".
func FlagsFirst(app *cli.App, args []string) (Line, error) {
	args = helpAsFlag(app.Commands, args)
	found, err := findCommand(app.Commands, args)
	if found == nil || err != nil {
		return Line{Args: args}, err
	}
	return found.reorder()
}

// helpAsFlag turns "help" or "h", where a command's name would stand, into --help.
func helpAsFlag(commands []*cli.Command, args []string) []string {
	if len(commands) == 0 || len(args) == 0 {
		return args
	}
	if args[0] == "help" || args[0] == "h" {
		return append(slices.Clone(helpAsFlag(commands, args[1:])), "--help")
	}
	if command := named(commands, args[0]); command != nil {
		return slices.Concat(args[:1], helpAsFlag(command.Subcommands, args[1:]))
	}
	return args
}

// A call is a command, and the words that do not name it.
type call struct {
	path    []string
	command *cli.Command
	rest    []string
}

// findCommand returns nil if there are only flags, such as --help.
func findCommand(commands []*cli.Command, args []string) (*call, error) {
	c := &call{rest: args}
	for len(commands) > 0 {
		at := slices.IndexFunc(c.rest, func(arg string) bool { return named(commands, arg) != nil })
		if len(c.rest) > 0 && !IsFlag(c.rest[0]) && at != 0 {
			return nil, c.unknownCommand(commands)
		}
		if at < 0 {
			return nil, nil
		}
		c.command = named(commands, c.rest[at])
		c.path = append(c.path, c.command.Name)
		c.rest = slices.Concat(c.rest[:at], c.rest[at+1:])
		commands = c.command.Subcommands
	}
	return c, nil
}

func named(commands []*cli.Command, name string) *cli.Command {
	for _, command := range commands {
		if command.Name == name {
			return command
		}
	}
	return nil
}

func (c *call) name() string { return strings.Join(c.path, " ") }

func (c *call) reorder() (Line, error) {
	var line Line
	var flags, arguments []string
	rest := c.rest
	for len(rest) > 0 {
		arg := rest[0]
		rest = rest[1:]
		if arg == "--" {
			arguments = append(arguments, rest...)
			break
		}
		if !IsFlag(arg) {
			arguments = append(arguments, arg)
			continue
		}
		arg = c.splitJoined(arg)
		name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
		if name == "h" || name == "help" {
			return Line{Args: append(c.path, "--help")}, nil
		}
		flag := findFlag(c.command, name)
		if flag == nil {
			return Line{}, c.unknownFlag(arg, name)
		}
		_, isSwitch := flag.(*cli.BoolFlag)
		switch {
		case hasValue:
		case isSwitch:
			value = "true"
		case len(rest) == 0:
			return Line{}, fmt.Errorf("%s needs a value; see \"slxs %s --help\"", arg, c.name())
		default:
			value, rest = rest[0], rest[1:]
		}
		// The library refuses a flag that is given by two of its names.
		flags = append(flags, "--"+flag.Names()[0]+"="+value)
		_, addsUp := flag.(*cli.StringSliceFlag)
		line.Given = append(line.Given, Given{Flag: spellings(flag)[0], Value: value, AddsUp: addsUp})
	}
	line.Args = slices.Concat(c.path, flags, []string{"--"}, arguments)
	return line, nil
}

// splitJoined reads -DNAME=VALUE as compilers do.
func (c *call) splitJoined(arg string) string {
	value, isJoined := strings.CutPrefix(arg, "-D")
	if !isJoined || value == "" || value[0] == '=' || findFlag(c.command, "D") == nil {
		return arg
	}
	return "-D=" + value
}

func findFlag(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func (c *call) unknownCommand(commands []*cli.Command) error {
	var names []string
	for _, command := range commands {
		names = append(names, command.Name)
	}
	word := c.rest[0]
	full := strings.TrimSpace(c.name() + " " + word)
	if near := suggest.Closest(word, slices.Values(names)); near != "" {
		return fmt.Errorf("unknown command %q; did you mean %s?", full, near)
	}
	return fmt.Errorf("unknown command %q; the choices are %s", full, strings.Join(names, ", "))
}

func (c *call) unknownFlag(arg, name string) error {
	if name == "json" {
		return fmt.Errorf("%s has no JSON form; leave out --json", c.name())
	}
	if name == "define" && findFlag(c.command, "D") != nil {
		return fmt.Errorf("%s has no flag %s; -D NAME=VALUE overrides a constant", c.name(), arg)
	}
	var names []string
	for _, flag := range c.command.Flags {
		names = append(names, flag.Names()[0])
	}
	if near := suggest.Closest(name, slices.Values(names)); near != "" {
		return fmt.Errorf("%s has no flag %s; did you mean --%s?", c.name(), arg, near)
	}
	return fmt.Errorf("%s has no flag %s; see \"slxs %[1]s --help\"", c.name(), arg)
}
