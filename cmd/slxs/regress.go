package main

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/cmd/internal/suite"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/internal/text"
)

const (
	mostRandomPrograms = 1_000_000
	mostShards         = 1 << 24
)

func regressCommand() *cli.Command {
	seeds := cmdline.Count{Value: 1, Most: math.MaxUint64}
	programs := cmdline.Count{Value: regress.DefaultCount, Most: mostRandomPrograms}
	return &cli.Command{
		Name:  "regress",
		Usage: "run the hardware regression: examples, directed tests and random programs",
		Description: `A failure exits with 1, and leaves a file that cosim replays.

Example:
  slxs regress --shard 1/20 --junit report.xml`,
		Flags: append(portOrSimulatedFlags("simulated boards, one for each CPU"),
			rtlFlag(),
			defineFlag(),
			powerSeedFlag("one for each test, from --seed"),
			anyClocksFlag(),
			cmdline.CountFlag("seed", "make the random programs and power-ups from seed `N`", seeds),
			cmdline.CountFlag("count", "run `N` random programs", programs),
			cmdline.DurationFlag("duration", "go on with new seeds for `TIME`, or until a test fails", "one seed"),
			&cli.StringSliceFlag{
				Name:  "only",
				Usage: "run only the tests or groups that match `PATTERN`, such as protocol",
			},
			&cli.StringFlag{Name: "shard", Value: "1/1", Usage: "run only part `I/N` of the tests, I from 1"},
			&cli.StringFlag{Name: "junit", Usage: "write a JUnit report to `FILE`"},
			&cli.StringFlag{Name: "coverage", Usage: "write the Verilog's line coverage to `FILE`, as lcov"},
			&cli.StringFlag{Name: "save", Value: "regress-failures", Usage: "save failing programs in `DIR`"},
			cmdline.Switch("fail-fast", "stop at the first failure"),
			&cli.StringFlag{Name: "wave", Usage: "write a VCD `FILE` of the clocks around the first failure"},
			jsonFlag(),
		),
		Action: action(runRegression),
	}
}

func runRegression(c *cli.Context, con *console.Console) error {
	if _, err := cmdline.Arguments(c, 0, 0); err != nil {
		return err
	}
	shard, err := parseShard(c.String("shard"))
	if err != nil {
		return err
	}
	board, err := readBoard(c, noPort)
	if err != nil {
		return err
	}
	saveDir, err := readFolder(c, "save")
	if err != nil {
		return err
	}
	j := suite.Regression{
		Board:     board,
		Seed:      cmdline.CountOf(c, "seed"),
		Count:     int(cmdline.CountOf(c, "count")),
		Shard:     shard,
		Duration:  cmdline.DurationOf(c, "duration"),
		Only:      c.StringSlice("only"),
		SaveDir:   saveDir,
		FailFast:  c.Bool("fail-fast"),
		AnyClocks: c.Bool("any-clocks"),
	}
	if c.IsSet("coverage") {
		j.Lines = new(virtual.Coverage)
	}
	results := report.NewRegression(con, j, c.String("junit"))
	j.Finished = results.Add
	var waveErr error
	if c.IsSet("wave") {
		j.Traced = func(w *verdict.Wave) { waveErr = results.AddWave(c.String("wave"), w) }
	}

	trouble := j.Do(c.Context, con)
	var linesErr error
	if j.Lines != nil && trouble == nil {
		linesErr = results.AddLines(c.Context, c.String("coverage"))
	}
	return cmp.Or(waveErr, linesErr, results.Finish(trouble))
}

func parseShard(shard string) (suite.Shard, error) {
	first, second, _ := strings.Cut(shard, "/")
	total, totalErr := text.ParseCount(second, 1, mostShards)
	index, indexErr := text.ParseCount(first, 1, total)
	if indexErr != nil || totalErr != nil {
		return suite.Shard{}, fmt.Errorf("--shard %q: write I/N, with I from 1 to N, such as 2/4", shard)
	}
	return suite.Shard{Index: int(index), Total: int(total)}, nil
}
