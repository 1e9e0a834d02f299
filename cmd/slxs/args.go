package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/internal/suggest"
)

func wantsJSON(args []string) bool {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	return slices.ContainsFunc(args, func(arg string) bool { return arg == "--json" || arg == "-json" || arg == "--json=true" })
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

// flagsFirst reorders args as command, flags, arguments. urfave/cli stops reading
// flags at the first argument, and would drop the port of "flash a.slxs --port p".
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	path, command, rest, err := findCommand(app.Commands, args)
	if command == nil || err != nil {
		return args, err
	}
	var flags, arguments []string
	for i := 0; i < len(rest); i++ {
		arg := rest[i]
		if arg == "--" {
			arguments = append(arguments, rest[i+1:]...)
			break
		}
		if !isFlag(arg) {
			arguments = append(arguments, arg)
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		if name == "h" || name == "help" {
			return append(path, "--help"), nil
		}
		flag := findFlag(command, name)
		if flag == nil {
			return nil, unknownFlag(strings.Join(path, " "), command, arg, name)
		}
		flags = append(flags, arg)
		if _, isSwitch := flag.(*cli.BoolFlag); !isSwitch && !hasValue {
			if i++; i == len(rest) {
				return nil, fmt.Errorf("%s needs a value; see \"slxs %s --help\"", arg, strings.Join(path, " "))
			}
			flags = append(flags, rest[i])
		}
	}
	return slices.Concat(path, flags, []string{"--"}, arguments), nil
}

// findCommand takes the words that name a command out of args. It returns no
// command if there are only flags, such as --help.
func findCommand(commands []*cli.Command, args []string) (path []string, command *cli.Command, rest []string, err error) {
	for len(commands) > 0 {
		named := func(arg string) int {
			return slices.IndexFunc(commands, func(c *cli.Command) bool { return c.Name == arg })
		}
		at := slices.IndexFunc(args, func(arg string) bool { return named(arg) >= 0 })
		if len(args) > 0 && !isFlag(args[0]) && at != 0 {
			return nil, nil, nil, unknownCommand(path, commands, args[0])
		}
		if at < 0 {
			return nil, nil, nil, nil
		}
		command = commands[named(args[at])]
		path, args, commands = append(path, command.Name), slices.Concat(args[:at], args[at+1:]), command.Subcommands
	}
	return path, command, args, nil
}

func findFlag(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func unknownCommand(path []string, commands []*cli.Command, word string) error {
	var names []string
	for _, command := range commands {
		names = append(names, command.Name)
	}
	full := strings.Join(append(path, word), " ")
	if near := suggest.Closest(word, slices.Values(names)); near != "" {
		return fmt.Errorf("unknown command %q; did you mean %s?", full, near)
	}
	return fmt.Errorf("unknown command %q; the choices are %s", full, strings.Join(names, ", "))
}

func unknownFlag(path string, command *cli.Command, arg, name string) error {
	if name == "json" {
		return fmt.Errorf("%s has no JSON form; leave out --json", path)
	}
	var names []string
	for _, flag := range command.Flags {
		names = append(names, flag.Names()[0])
	}
	if near := suggest.Closest(name, slices.Values(names)); near != "" {
		return fmt.Errorf("%s has no flag %s; did you mean --%s?", path, arg, near)
	}
	return fmt.Errorf("%s has no flag %s; see \"slxs %s --help\"", path, arg, path)
}

func usageError(c *cli.Context, err error, _ bool) error {
	return fmt.Errorf("%s; see \"%s --help\"", strings.Replace(err.Error(), "for flag -", "for --", 1), c.Command.HelpName)
}

// arguments checks how many there are. It returns the first, or "".
func arguments(c *cli.Context, least, most int) (string, error) {
	switch {
	case c.NArg() < least:
		return "", fmt.Errorf("missing argument: write \"%s %s\"", c.Command.HelpName, c.Command.ArgsUsage)
	case c.NArg() > most:
		return "", fmt.Errorf("unexpected argument %q; see \"%s --help\"", c.Args().Get(most), c.Command.HelpName)
	case slices.Contains(c.Args().Slice(), ""):
		return "", fmt.Errorf("an argument is empty; see \"%s --help\"", c.Command.HelpName)
	}
	return c.Args().First(), nil
}
