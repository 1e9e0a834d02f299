package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/tvla"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/internal/text"
)

func tvlaCommand() *cli.Command {
	const defaultTraces, mostTraces = 10_000, 1_000_000_000
	own := []cli.Flag{
		&cli.StringSliceFlag{
			Name:  "vary",
			Usage: "`NAME[:BITS]` keep its value in one group of runs, and give it random ones in the other",
		},
		&cli.StringSliceFlag{
			Name:  "share",
			Usage: "`NAME=MASK` give MASK random bits in every run, and xor NAME with them",
		},
		&cli.StringSliceFlag{Name: "random", Usage: "`NAMES` give these random bits in every run; A:8 gives the bits"},
		&cli.StringFlag{Name: "from", Usage: "measure from `LABEL` on", DefaultText: "the start"},
		&cli.StringFlag{Name: "to", Usage: "measure up to `LABEL`", DefaultText: "the halt"},
		cmdline.CountFlag("traces", "make `N` runs in all", cmdline.Count{Value: defaultTraces, Most: mostTraces}),
		cmdline.CountFlag("seed", "draw the inputs from seed `N`", cmdline.Count{Value: 1, Most: math.MaxUint64}),
		&cli.StringFlag{Name: "save", Usage: "save the traces, inputs and groups as .npy, and a picture, in `DIR`"},
	}
	return &cli.Command{
		Name:      "tvla",
		ArgsUsage: "PROGRAM",
		Usage:     "look for leakage of power in the core's Verilog, and name the line and the signal",
		Description: `It counts the bits that change in each clock and signal, and compares runs on
a fixed input with runs on random ones, by Welch's t-test. The verdict is leak (exit 1) or
none-found (exit 0).

Example:
  printf 'x: 7\ny: 0\n_main: _MOV, y, x;\n' > copy.slxs
  slxs tvla copy.slxs --vary x --traces 1000 || echo found`,
		Flags:  slices.Concat(own, programFlags(), []cli.Flag{rtlFlag(), defineFlag(), maxCyclesFlag(), jsonFlag()}),
		Action: action(testPower),
	}
}

func testPower(c *cli.Context, con *console.Console) (err error) {
	j := job.TVLA{
		Vary:      cmdline.SplitNames(c.StringSlice("vary")),
		Shares:    cmdline.SplitNames(c.StringSlice("share")),
		Random:    cmdline.SplitNames(c.StringSlice("random")),
		From:      c.String("from"),
		To:        c.String("to"),
		Traces:    int(cmdline.CountOf(c, "traces")),
		Seed:      cmdline.CountOf(c, "seed"),
		MaxCycles: cmdline.CountOf(c, "max-cycles"),
	}
	if len(j.Vary) == 0 {
		return errors.New("name the secret input, as in --vary key")
	}
	if j.Traces < tvla.FewestTraces {
		return fmt.Errorf("%s are too few to show any leak; --traces must be at least %d",
			text.Count(j.Traces, "trace"), tvla.FewestTraces)
	}
	j.Program, err = readProgram(c)
	if err != nil {
		return err
	}
	j.Board, err = readBoard(c, noPort)
	if err != nil {
		return err
	}
	j.Board.Link = target.Link{} // the environment's port plays no part
	j.SaveDir, err = readFolder(c, "save")
	if err != nil {
		return err
	}
	check, err := j.Do(c.Context, con)
	var wrong *tvla.WrongRunError
	if errors.As(err, &wrong) && wrong.Verdict != nil {
		return report.WrongRun(con, j, check, wrong)
	}
	if err != nil {
		return err
	}
	return report.Power(con, j, check)
}
