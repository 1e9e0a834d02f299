package main

import (
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/fixtures"
	"slxs/internal/library"
)

func examplesCommand() *cli.Command {
	return &cli.Command{
		Name:        "examples",
		ArgsUsage:   "[NAME]",
		Usage:       "list the built-in examples, or print one",
		Description: "Example:\n  slxs examples gcd > gcd.slxs\n  slxs examples slxs/bits",
		Flags: []cli.Flag{
			cmdline.Switch("library", "list the files of the macro library, or print one"),
			jsonFlag(),
		},
		Action: action(examples),
	}
}

func examples(c *cli.Context, con *console.Console) error {
	name, err := cmdline.Arguments(c, 0, 1)
	if err != nil {
		return err
	}
	if c.Bool("library") || strings.HasPrefix(name, library.Prefix) {
		return libraryFiles(con, name)
	}
	if name == "" {
		report.Examples(con, fixtures.All())
		return nil
	}
	example, err := load.Example(name)
	if err != nil {
		return err
	}
	report.Example(con, example)
	return nil
}

// libraryFiles shows the library in the form of the examples.
func libraryFiles(con *console.Console, name string) error {
	if name == "" {
		report.Examples(con, load.LibraryFiles())
		return nil
	}
	file, err := load.LibraryFile(name)
	if err != nil {
		return err
	}
	report.Example(con, file)
	return nil
}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		ArgsUsage: "bash|zsh|fish",
		Usage:     "print a script that completes commands, flags and examples in your shell",
		Description: `Run the line for your shell once, and then open a new shell.

Example:
  echo 'eval "$(slxs completion bash)"' >> ~/.bashrc
  echo 'source <(slxs completion zsh)' >> ~/.zshrc
  mkdir -p ~/.config/fish/completions && slxs completion fish > ~/.config/fish/completions/slxs.fish`,
		Action: action(completion),
	}
}

func completion(c *cli.Context, con *console.Console) error {
	shell, err := cmdline.Arguments(c, 1, 1)
	if err != nil {
		return err
	}
	script, err := cmdline.Completion(shell, commands())
	if err != nil {
		return err
	}
	_, err = io.WriteString(con, script)
	return err
}
