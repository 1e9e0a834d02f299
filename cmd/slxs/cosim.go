package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/fixtures"
	"slxs/internal/text"
)

func (con *console) cosimCommand() *cli.Command {
	return &cli.Command{
		Name: "cosim", ArgsUsage: "[PROGRAM...]",
		Usage: "run programs on a board and on the reference, and compare every cycle",
		Description: "On a mismatch, it finds the first wrong cycle and exits with 1.\n" + programHelp +
			"\nIf that is missing too, the built-in examples run.\n\n" +
			"Example:\n  slxs cosim aes --set key=hex:2b7e151628aed2a6abf7158809cf4f3c -p block",
		Flags: slices.Concat(portFlags("default: a simulated board"), programFlags(), []cli.Flag{
			printFlag(), maxCyclesFlag(),
			countFlag("every", "also compare memory every `N` cycles; 1 is lockstep", 0, 1, mostCycles),
			switchFlag("full-dump", "read back all 65,536 words at the end"),
			rtlFlag(), netlistFlag(),
			&cli.StringFlag{Name: "wave", Usage: "write a VCD `FILE` of the clocks around the first wrong cycle, or of a short run"},
			jsonFlag(),
		}),
		Action: con.cosim,
	}
}

func (con *console) cosim(c *cli.Context) error {
	programs, builtIn, err := con.cosimPrograms(c)
	if err != nil {
		return err
	}
	t, err := con.target(c, "")
	if err != nil {
		return err
	}
	options := cosim.Options{MaxCycles: countOf(c, "max-cycles"), Every: countOf(c, "every"), FullDump: c.Bool("full-dump")}
	t.announce()

	var reports []cosimReport
	err = t.with(c.Context, func(b *board.Board) error {
		for _, p := range programs {
			result, err := cosim.Run(c.Context, b, p.Image, options)
			if err != nil {
				return err
			}
			reports = append(reports, con.reportCosim(c, b, p, result))
			if path := c.String("wave"); path != "" {
				return con.writeWave(c.Context, t, p, result, path)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}

	report := reports[0]
	if len(reports) > 1 {
		report = con.summarise(reports, builtIn)
	}
	con.printJSON(report)
	if report.Result == mismatch {
		return errFailed
	}
	return nil
}

func (con *console) cosimPrograms(c *cli.Context) (programs []*program, builtIn bool, err error) {
	if _, err := arguments(c, 0, c.NArg()); err != nil {
		return nil, false, err
	}
	names := c.Args().Slice()
	if builtIn = len(names) == 0 && !exists(outputDir); builtIn {
		if c.IsSet("set") || c.IsSet("print") {
			return nil, false, errors.New("--set and -p need a program; name one")
		}
		for _, example := range fixtures.All() {
			result, err := con.loader(c).assemble(example.File(), example.Source)
			if err != nil {
				return nil, false, err
			}
			programs = append(programs, &program{Program: result.Program, name: example.Name})
		}
	} else if len(names) == 0 {
		names = []string{""}
	}
	for _, name := range names {
		p, err := con.loadProgram(c, name)
		if err == nil {
			err = refuseOverwrite(c.String("wave"), name)
		}
		if err != nil {
			return nil, false, err
		}
		programs = append(programs, p)
	}
	if len(programs) > 1 && c.IsSet("wave") {
		return nil, false, errors.New("--wave records one program; name just one")
	}
	return programs, builtIn, nil
}

func (con *console) summarise(reports []cosimReport, builtIn bool) cosimReport {
	total := cosimReport{Result: match, Halted: true, Board: reports[0].Board, Programs: reports, Examples: builtIn}
	matched := 0
	for _, r := range reports {
		total.Cycles, total.Clocks, total.Halted = total.Cycles+r.Cycles, total.Clocks+r.Clocks, total.Halted && r.Halted
		total.traffic = r.traffic
		if r.Result == match {
			matched++
		} else if total.Result == match {
			total.Result, total.Divergence = mismatch, r.Divergence
		}
	}
	what := "programs"
	if builtIn {
		what = "built-in examples (no program was given, and there is no " + outputDir + ")"
	}
	con.verdictf(total.Result == match, total.Result, ": %d of %d %s agree over %s", matched, len(reports), what, text.Count(total.Cycles, "cycle"))
	return total
}
