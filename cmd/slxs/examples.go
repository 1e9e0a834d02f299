package main

import (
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
