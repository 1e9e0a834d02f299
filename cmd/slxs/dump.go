package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/console"
)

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
