package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/ihex"
)

func asmCommand() *cli.Command {
	output := outputFlag("write into `DIR`")
	output.Value = load.DefaultDir
	return &cli.Command{
		Name:      "asm",
		ArgsUsage: "SOURCE",
		Usage:     "assemble a program into four Intel HEX banks",
		Description: `It writes output.txt, mem0.hex to mem3.hex and symbols.json.
SOURCE is a file, the name of a built-in example, or - for stdin.

Example:
  slxs asm sieve -o banks --listing`,
		Flags: append(sourceFlags(),
			output,
			&cli.StringFlag{
				Name:  "format",
				Value: string(ihex.Word),
				Usage: "`word|byte|memh` in word, addresses count words; byte is standard Intel HEX; " +
					"memh adds files for $readmemh",
			},
			cmdline.Switch("listing", "print addresses, words, source and symbols"),
			jsonFlag(),
		),
		Action: action(asm),
	}
}

func asm(c *cli.Context, con *console.Console) error {
	if _, err := cmdline.Arguments(c, 1, 1); err != nil {
		return err
	}
	source, err := readProgram(c)
	if err != nil {
		return err
	}
	dir, err := readFolder(c, "output")
	if err != nil {
		return err
	}
	j := job.Asm{Source: source, Dir: dir, Format: ihex.Format(c.String("format"))}
	if j.Dir == "" {
		return errors.New("-o is empty; name a folder")
	}

	p, err := j.Do(con)
	if err != nil {
		return err
	}
	report.Asm(con, p, j.Dir, c.Bool("listing"))
	return nil
}
