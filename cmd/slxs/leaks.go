package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func leaksCommand() *cli.Command {
	own := []cli.Flag{
		&cli.StringSliceFlag{
			Name: "secret",
			Usage: "`NAMES` the secret variables, lists and parts, as A,B. A:8 gives the bits in each word; " +
				"left out, that is the first of 8, 16 and 17 that holds its values",
		},
		cmdline.Switch("strict", "exit with 4 if the verdict is unproven"),
	}
	return &cli.Command{
		Name:      "leaks",
		ArgsUsage: "PROGRAM",
		Usage:     "prove that a program's time does not depend on a secret, or show that it does",
		Description: `It follows the secret through a run, tries other secrets, and gives a verdict:
  proven    with these public inputs, every value of the secret takes the same path (exit 0)
  leak      a branch depends on the secret, or two secrets take different paths (exit 1)
  unproven  neither, and it says what is missing (exit 0, or 4 with --strict)
An address that depends on the secret is only listed: it costs no time on this core.

Example:
  slxs leaks aes --secret key:8 --strict`,
		Flags:  slices.Concat(own, programFlags(), []cli.Flag{maxCyclesFlag(), jsonFlag()}),
		Action: action(leaks),
	}
}

func leaks(c *cli.Context, con *console.Console) error {
	program, err := readProgram(c)
	if err != nil {
		return err
	}
	j := job.Leaks{
		Program:   program,
		Secrets:   cmdline.SplitNames(c.StringSlice("secret")),
		MaxCycles: cmdline.CountOf(c, "max-cycles"),
	}
	if len(j.Secrets) == 0 {
		return errors.New("name the secret variables or lists, as in --secret key")
	}

	check, err := j.Do(c.Context, con)
	if err != nil {
		return err
	}
	return report.Leaks(con, j, check, c.Bool("strict"))
}
