package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/target"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

// namingFlags are programFlags for a command that takes only names from its program, and so has no --set.
func namingFlags() []cli.Flag {
	return slices.DeleteFunc(programFlags(), func(flag cli.Flag) bool { return flag.Names()[0] == "set" })
}

func forceFlag() cli.Flag {
	return cmdline.Switch("force", "use the program's names even if the board seems to hold another")
}

func readProgramAndBoard(c *cli.Context) (job.Input, target.Choice, error) {
	program, err := readProgram(c)
	if err != nil {
		return job.Input{}, target.Choice{}, err
	}
	board, err := readBoard(c, port.Auto)
	return program, board, err
}

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		ArgsUsage: "[PROGRAM]",
		Usage:     "compare the board's whole memory with a program, and write nothing",
		Description: `It lists the words that differ from what "slxs flash" would leave, and exits with 1 if any do.

` + programHelp + `

Example:
  slxs board verify gcd --port /dev/ttyUSB1`,
		Flags:  slices.Concat(portFlags(port.Auto), programFlags(), []cli.Flag{jsonFlag()}),
		Action: action(verify),
	}
}

func verify(c *cli.Context, con *console.Console) error {
	program, board, err := readProgramAndBoard(c)
	if err != nil {
		return err
	}
	verification, err := job.Verify{Program: program, Board: board}.Do(c.Context, con)
	if err != nil {
		return err
	}
	return report.Verification(con, verification)
}

func writeCommand() *cli.Command {
	return &cli.Command{
		Name:      "write",
		ArgsUsage: "[PROGRAM]",
		Usage:     "change variables of the program that the board holds",
		Description: `It writes only the words of --set, and reads them back. The PC and counters stay.

` + programHelp + `

Example:
  slxs board write gcd --set a=48 --set b=18 --port /dev/ttyUSB1`,
		Flags:  slices.Concat(portFlags(port.Auto), programFlags(), []cli.Flag{forceFlag(), jsonFlag()}),
		Action: action(writeVariables),
	}
}

func writeVariables(c *cli.Context, con *console.Console) error {
	program, board, err := readProgramAndBoard(c)
	if err != nil {
		return err
	}
	if len(program.Set) == 0 {
		return errors.New("there is nothing to write; add --set NAME=VALUE")
	}
	written, err := job.Access{Program: program, Board: board, Force: c.Bool("force")}.Write(c.Context, con)
	if err != nil {
		return err
	}
	report.Written(con, written)
	return nil
}

func readCommand() *cli.Command {
	return &cli.Command{
		Name:      "read",
		ArgsUsage: "[PROGRAM]",
		Usage:     "print variables of the program that the board holds",
		Description: programHelp + `

Example:
  slxs board read gcd -p a,b --port /dev/ttyUSB1`,
		Flags:  slices.Concat(portFlags(port.Auto), namingFlags(), []cli.Flag{printNowFlag(), forceFlag(), jsonFlag()}),
		Action: action(readVariables),
	}
}

func readVariables(c *cli.Context, con *console.Console) error {
	program, board, err := readProgramAndBoard(c)
	if err != nil {
		return err
	}
	if len(program.Print) == 0 {
		return errors.New("there is nothing to read; add -p NAME")
	}
	read, err := job.Access{Program: program, Board: board, Force: c.Bool("force")}.Read(c.Context, con)
	if err != nil {
		return err
	}
	report.Values(con, read)
	return nil
}
