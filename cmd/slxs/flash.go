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

func dumpCommand() *cli.Command {
	output := outputFlag("write to `FILE`")
	output.Value = "-"
	output.DefaultText = "stdout"
	return &cli.Command{
		Name:      "dump",
		ArgsUsage: "[PROGRAM]",
		Usage:     "stop a board's core and write its memory as a dump",
		Description: `It writes every row that is not all zero. If a PROGRAM is named, it writes all of that
program's rows too, so that the file compares with that of "slxs run --dump".

Example:
  slxs dump aes --port /dev/ttyUSB1 -o board.txt`,
		Flags:  slices.Concat(portFlags(port.Auto), programFlags(), []cli.Flag{output}),
		Action: action(dump),
	}
}

func dump(c *cli.Context, con *console.Console) error {
	file := c.String("output")
	if file == "" {
		return errors.New("-o is empty; name a file")
	}
	program, err := readProgram(c, file)
	if err != nil {
		return err
	}
	board, err := readBoard(c, port.Auto)
	if err != nil {
		return err
	}

	rows, err := job.Dump{Program: program, Board: board}.Do(c.Context, con)
	if err != nil {
		return err
	}
	return con.WriteOutput(file, rows)
}

func portsCommand() *cli.Command {
	return &cli.Command{
		Name:  "ports",
		Usage: "list serial ports, and mark known boards",
		Description: `A '*' marks the ports that --port auto probes. Nothing is sent to any.

Example:
  slxs ports`,
		Flags:  []cli.Flag{jsonFlag()},
		Action: action(ports),
	}
}

func ports(c *cli.Context, con *console.Console) error {
	if _, err := cmdline.Arguments(c, 0, 0); err != nil {
		return err
	}
	report.Ports(con, port.List())
	return nil
}
