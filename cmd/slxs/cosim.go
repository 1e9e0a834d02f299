package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/cosim"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/wave"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
)

func cosimCommand() *cli.Command {
	interval := cmdline.Count{Least: 1, Most: cmdline.MostCycles}
	return &cli.Command{
		Name:      "cosim",
		ArgsUsage: "[PROGRAM...]",
		Usage:     "run programs on a board and on the reference, and compare every cycle",
		Description: `On a mismatch, it finds the first wrong cycle and exits with 1.

` + programHelp + `
If that is missing too, the built-in examples run.

Example:
  slxs cosim aes --set key=hex:2b7e151628aed2a6abf7158809cf4f3c -p block`,
		Flags: slices.Concat(portOrSimulatedFlags("a simulated board"), programFlags(), []cli.Flag{
			printFlag(),
			maxCyclesFlag(),
			cmdline.CountFlag("every", "also compare memory every `N` cycles; 1 is lockstep", interval),
			cmdline.Switch("full-dump", "read back all 65,536 words at the end"),
			anyClocksFlag(),
			rtlFlag(),
			defineFlag(),
			powerSeedFlag("1"),
			netlistFlag(),
			&cli.StringFlag{
				Name:  "wave",
				Usage: "write a VCD `FILE` of the clocks around the first wrong cycle, or of a short run",
			},
			jsonFlag(),
		}),
		Action: action(compare),
	}
}

func compare(c *cli.Context, con *console.Console) error {
	j, err := readCosim(c)
	if err != nil {
		return err
	}
	results := report.NewCosim(con, j)
	j.Compared = results.Add

	waveform, err := j.Do(c.Context, con)
	if err := results.AddWave(c.String("wave"), waveform); err != nil {
		return err
	}
	if err != nil {
		return err
	}
	return results.Finish()
}

func readCosim(c *cli.Context) (j job.Cosim, err error) {
	if _, err := cmdline.Arguments(c, 0, c.NArg()); err != nil {
		return j, err
	}
	j.Programs = c.Args().Slice()
	if len(j.Programs) == 0 && load.Exists(load.DefaultDir) {
		j.Programs = []string{load.DefaultDir}
	}
	if len(j.Programs) == 0 && (c.IsSet("set") || c.IsSet("print")) {
		return j, errors.New("--set and -p need a program; name one")
	}
	j.Wave = c.IsSet("wave")
	if j.Wave && len(j.Programs) != 1 {
		return j, errors.New("--wave records one program; name just one")
	}
	j.Options = cosim.Options{
		MaxCycles: cmdline.CountOf(c, "max-cycles"),
		Every:     cmdline.CountOf(c, "every"),
		FullDump:  c.Bool("full-dump"),
		AnyClocks: c.Bool("any-clocks"),
	}
	var outputs []string
	if j.Wave {
		outputs = []string{c.String("wave"), wave.SavePath(c.String("wave"))}
	}
	j.Load, err = readLoadOptions(c, outputs...)
	if err != nil {
		return j, err
	}
	j.Board, err = readBoard(c, noPort)
	return j, err
}
