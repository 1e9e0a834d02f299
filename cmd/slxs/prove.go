package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/prove"
	"slxs/cmd/internal/target"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func proveCommand() *cli.Command {
	return &cli.Command{
		Name:  "prove",
		Usage: "prove that a core keeps its contract for every program, or find one for which it does not",
		Description: `It needs Yosys and ABC, and gives a verdict on the module slxs_core:
  proven   it keeps the contract in runs of any length (exit 0)
  bounded  no fault was found to some depth, and no proof closed (exit 0, or 4 with --strict)
  fault    it breaks a rule, and a program or some steps show how (exit 1)

Example:
  slxs prove --time 1s`,
		Flags: []cli.Flag{
			rtlFlag(),
			defineFlag(),
			anyClocksFlag(),
			cmdline.DurationFlag("time", "search for at most `TIME`", prove.DefaultTime.String()),
			cmdline.Switch("strict", "exit with 4 if the verdict is bounded"),
			&cli.StringFlag{Name: "save", Value: "prove-failures", Usage: "save a fault's files in `DIR`"},
			&cli.StringFlag{Name: "junit", Usage: "write a JUnit report to `FILE`"},
			jsonFlag(),
		},
		Action: action(proveCore),
	}
}

func proveCore(c *cli.Context, con *console.Console) error {
	if _, err := cmdline.Arguments(c, 0, 0); err != nil {
		return err
	}
	board, err := readBoard(c, noPort)
	if err != nil {
		return err
	}
	board.Link = target.Link{} // the environment's port plays no part
	saveDir, err := readFolder(c, "save")
	if err != nil {
		return err
	}
	j := prove.Proof{
		Board:     board,
		AnyClocks: c.Bool("any-clocks"),
		Time:      cmp.Or(cmdline.DurationOf(c, "time"), prove.DefaultTime),
	}
	results := report.NewProof(con, j, saveDir, c.String("junit"), c.Bool("strict"))
	return results.Finish(j.Do(c.Context, con))
}
