package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func testCommand() *cli.Command {
	own := []cli.Flag{
		&cli.StringSliceFlag{Name: "vectors", Usage: "take the cases from `FILE`: NIST's .rsp, ACVP's JSON, or CSV"},
		&cli.StringSliceFlag{Name: "in", Usage: "`NAME=FIELD` load a variable from a field of each case"},
		&cli.StringSliceFlag{Name: "out", Usage: "`NAME=FIELD` compare a variable with a field of each case"},
		&cli.StringSliceFlag{Name: "section", Usage: "run only the cases below the header `NAME`, such as ENCRYPT"},
		&cli.BoolFlag{Name: "skip-unfit", Usage: "pass over the cases that do not fit the program, and count them"},
		&cli.StringSliceFlag{Name: "expect", Usage: "check `NAME=VALUE` in place of the program's expect lines"},
		&cli.StringSliceFlag{Name: "print", Aliases: []string{"p"}, Usage: "print `NAMES` after each case"},
		&cli.StringFlag{
			Name:        "on",
			Usage:       "`refsim|board` where to run; a port means the board there",
			DefaultText: "board with --port, --any-clocks or a Verilog flag, or else refsim",
		},
		&cli.StringFlag{Name: "junit", Usage: "write a JUnit report to `FILE`"},
		maxCyclesFlag(),
	}
	return &cli.Command{
		Name:      "test",
		ArgsUsage: "PROGRAM...",
		Usage:     "check programs against their expected results, or against test vectors",
		Description: `With no flags, it checks each source's "// expect: NAME = VALUE" lines. A failure exits with 1.

Example:
  slxs test aes sha256
  printf 'x,y,divisor\n48,18,6\n1071,462,21\n' > gcd.csv
  slxs test gcd --vectors gcd.csv --in a=x --in b=y --out a=divisor --on board`,
		Flags: slices.Concat(own, programFlags(), portOrSimulatedFlags("simulated; used only with --on board"),
			[]cli.Flag{anyClocksFlag(), rtlFlag(), defineFlag(), powerSeedFlag("1"), netlistFlag(), jsonFlag()}),
		Action: action(runTests),
	}
}

func runTests(c *cli.Context, con *console.Console) error {
	j, err := readTest(c)
	if err != nil {
		return err
	}
	results := report.NewTest(con, j, c.String("junit"))
	j.Started, j.Finished = results.Start, results.Add
	return results.Finish(j.Do(c.Context, con))
}

func readTest(c *cli.Context) (j job.Test, err error) {
	if _, err := cmdline.Arguments(c, 0, c.NArg()); err != nil {
		return j, err
	}
	if err := checkTestFlags(c); err != nil {
		return j, err
	}
	j = job.Test{
		Programs:  c.Args().Slice(),
		Expect:    c.StringSlice("expect"),
		Vectors:   c.StringSlice("vectors"),
		Sections:  c.StringSlice("section"),
		In:        cmdline.SplitNames(c.StringSlice("in")),
		Out:       cmdline.SplitNames(c.StringSlice("out")),
		SkipUnfit: c.Bool("skip-unfit"),
		MaxCycles: cmdline.CountOf(c, "max-cycles"),
		AnyClocks: c.Bool("any-clocks"),
	}
	if len(j.Programs) == 0 && !load.Exists(load.DefaultDir) {
		return j, load.ErrNoProgram
	}
	if len(j.Programs) == 0 {
		j.Programs = []string{load.DefaultDir}
	}
	// The report is written after bad input too, so this cannot wait until the programs are loaded.
	for _, input := range slices.Concat(j.Vectors, j.Programs) {
		if err := load.RefuseOverwrite(c.String("junit"), input); err != nil {
			return j, err
		}
	}
	j.Load, err = readLoadOptions(c, c.String("junit"))
	if err != nil {
		return j, err
	}
	j.Board, err = readTestBoard(c)
	return j, err
}

func checkTestFlags(c *cli.Context) error {
	for _, name := range []string{"vectors", "section"} {
		if slices.Contains(c.StringSlice(name), "") {
			return fmt.Errorf("--%s is empty", name)
		}
	}
	for _, name := range []string{"on", "junit"} {
		if c.IsSet(name) && c.String(name) == "" {
			return fmt.Errorf("--%s is empty", name)
		}
	}
	for _, name := range []string{"in", "out", "section", "skip-unfit"} {
		if c.IsSet(name) && !c.IsSet("vectors") {
			return fmt.Errorf("--%s needs --vectors", name)
		}
	}
	if c.IsSet("expect") && c.IsSet("vectors") {
		return errors.New("--expect clashes with --vectors; leave one out")
	}
	return nil
}

// readTestBoard returns nil for the reference. SLXS_PORT says which board, but alone does not ask for one.
func readTestBoard(c *cli.Context) (*target.Choice, error) {
	boardFlags := append([]string{"port", "any-clocks"}, simulatedOnly...)
	given := slices.IndexFunc(boardFlags, c.IsSet)
	switch on := c.String("on"); {
	case on == string(job.OnReference) && given >= 0:
		return nil, fmt.Errorf("--%s needs --on board", boardFlags[given])
	case on == string(job.OnReference), on == "" && given < 0:
		return nil, nil
	case on == string(job.OnBoard), on == "":
	case !looksLikePort.MatchString(on) && !load.Exists(on):
		return nil, fmt.Errorf("--on must be refsim, board or a port, not %q", on)
	case c.IsSet("port"):
		return nil, errors.New("--on names a port, so it clashes with --port; leave one out")
	default:
		if err := c.Set("port", on); err != nil {
			return nil, err
		}
	}
	choice, err := readBoard(c, noPort)
	return &choice, err
}

var looksLikePort = regexp.MustCompile(`(?i)^(auto|com\d+)$|[/\\:]`)
