package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		ArgsUsage: "[PROGRAM]",
		Usage:     "run a program on the reference simulator",
		Description: programHelp + `

Example:
  slxs run gcd --set a=1071 --set b=462 -p a`,
		Flags: append(programFlags(),
			printFlag(),
			maxCyclesFlag(),
			&cli.StringFlag{Name: "dump", Usage: "write the final memory to `FILE`"},
			cmdline.Switch("trace", "print a line for each cycle"),
			cmdline.Switch("profile", "count the cycles by label, line, macro and subroutine"),
			jsonFlag(),
		),
		Action: action(run),
	}
}

func run(c *cli.Context, con *console.Console) error {
	dumpFile := c.String("dump")
	program, err := readProgram(c, dumpFile)
	if err != nil {
		return err
	}
	j := job.Run{Program: program, MaxCycles: cmdline.CountOf(c, "max-cycles"), Profile: c.Bool("profile")}
	if c.Bool("trace") {
		if con.JSON {
			return errors.New("--trace has no JSON form; leave out --json")
		}
		j.Trace = con
	}

	ending, err := j.Do(c.Context, con)
	if err != nil {
		return err
	}
	if dumpFile != "" {
		if err := con.WriteOutput(dumpFile, ending.Dump()); err != nil {
			return err
		}
	}
	return report.Run(con, ending)
}
