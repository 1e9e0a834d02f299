package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func statusCommand() *cli.Command {
	return &cli.Command{
		Name:        "status",
		Usage:       "show the PC and counters, without stopping the core",
		Description: "Example:\n  slxs board status --port /dev/ttyUSB1",
		Flags:       append(portFlags(port.Auto), jsonFlag()),
		Action:      showStatus(job.Status{}),
	}
}

func stopCommand() *cli.Command {
	return &cli.Command{
		Name:        "stop",
		Usage:       "stop the core between two instructions, and show where",
		Description: "Example:\n  slxs board stop --port /dev/ttyUSB1",
		Flags:       append(portFlags(port.Auto), jsonFlag()),
		Action:      showStatus(job.Status{Stop: true}),
	}
}

func showStatus(j job.Status) cli.ActionFunc {
	return action(func(c *cli.Context, con *console.Console) (err error) {
		if _, err := cmdline.Arguments(c, 0, 0); err != nil {
			return err
		}
		j.Board, err = readBoard(c, port.Auto)
		if err != nil {
			return err
		}
		status, err := j.Do(c.Context, con)
		if err != nil {
			return err
		}
		report.Status(con, status)
		return nil
	})
}

func resumeCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		ArgsUsage: "[PROGRAM]",
		Usage:     "run what the board holds, from where it stands",
		Description: `Nothing is flashed: a PROGRAM only gives names, for the PC and for -p. Ctrl-C stops the core.

Example:
  slxs board run --restart --port /dev/ttyUSB1`,
		Flags: slices.Concat(portFlags(port.Auto), namingFlags(), []cli.Flag{
			cmdline.Switch("restart", "set the PC and counters to 0 first; memory stays as it is"),
			printFlag(),
			maxCyclesFlag(),
			forceFlag(),
			jsonFlag(),
		}),
		Action: action(resume),
	}
}

func resume(c *cli.Context, con *console.Console) error {
	program, board, err := readProgramAndBoard(c)
	if err != nil {
		return err
	}
	j := job.Resume{
		Program:   program,
		Board:     board,
		Restart:   c.Bool("restart"),
		MaxCycles: cmdline.CountOf(c, "max-cycles"),
		Force:     c.Bool("force"),
	}
	resumed, err := j.Do(c.Context, con)
	if err != nil {
		return err
	}
	return report.Resumed(con, resumed)
}
