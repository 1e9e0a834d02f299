package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func flashCommand() *cli.Command {
	return &cli.Command{
		Name:      "flash",
		ArgsUsage: "[PROGRAM]",
		Usage:     "load a program into a board's memory, and verify it",
		Description: `It makes the whole memory equal to the program, and leaves the core stopped at PC 0.
Of a large program, it sends only the parts that the board lacks.

` + programHelp + `

Example:
  slxs flash aes --port /dev/ttyUSB1 --run -p block`,
		Flags: slices.Concat(portFlags(port.Auto), programFlags(), []cli.Flag{
			cmdline.Switch("full", "write every word, even those that the board holds already"),
			cmdline.Switch("run", "then run it to its halt"),
			printFlag(),
			maxCyclesFlag(),
			jsonFlag(),
		}),
		Action: action(flash),
	}
}

func flash(c *cli.Context, con *console.Console) error {
	program, err := readProgram(c)
	if err != nil {
		return err
	}
	if len(program.Print) > 0 && !c.Bool("run") {
		return errors.New("-p prints values before and after a run; add --run")
	}
	board, err := readBoard(c, port.Auto)
	if err != nil {
		return err
	}
	j := job.Flash{
		Program:   program,
		Board:     board,
		Full:      c.Bool("full"),
		Run:       c.Bool("run"),
		MaxCycles: cmdline.CountOf(c, "max-cycles"),
		Verified:  func(f *job.Flashed) { report.Verified(con, f) },
	}

	flashed, err := j.Do(c.Context, con)
	if err != nil {
		return err
	}
	return report.Flash(con, flashed)
}
