package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/internal/text"
	"slxs/refsim"
)

func (con *console) runCommand() *cli.Command {
	return &cli.Command{
		Name: "run", ArgsUsage: "[PROGRAM]",
		Usage:       "run a program on the reference simulator",
		Description: programHelp + "\n\nExample:\n  slxs run gcd --set a=1071 --set b=462 -p a",
		Flags: slices.Concat(programFlags(), []cli.Flag{
			printFlag(), maxCyclesFlag(),
			&cli.StringFlag{Name: "dump", Usage: "write the final memory to `FILE`"},
			switchFlag("trace", "print a line for each cycle"),
			switchFlag("profile", "count the cycles by label and by line"),
			jsonFlag(),
		}),
		Action: con.run,
	}
}

// A runReport is the end of a run, on the reference or on a board.
type runReport struct {
	Cycles  uint64            `json:"cycles"`
	Halted  bool              `json:"halted"`
	PC      slxs.Addr         `json:"pc"`
	Vars    map[string]change `json:"vars"`
	Profile *profileReport    `json:"profile,omitempty"`
	Error   string            `json:"error,omitempty"`
}

func (con *console) run(c *cli.Context) error {
	p, err := con.loadArgument(c)
	if err != nil {
		return err
	}
	dump := c.String("dump")
	if err := refuseOverwrite(dump, p.name); err != nil {
		return err
	}
	machine, limit := refsim.New(p.Image), countOf(c, "max-cycles")
	var profile *refsim.Profile
	switch {
	case c.Bool("trace") && con.json:
		err = errors.New("--trace has no JSON form; leave out --json")
	case c.Bool("trace") || c.Bool("profile"):
		profile, err = con.observe(c.Context, machine, p, limit, c.Bool("trace"))
	default:
		err = con.simulate(c.Context, machine, limit)
	}
	if err != nil {
		return err
	}
	if dump != "" {
		if err := con.writeOutput(dump, machine.Mem.Dump(len(p.Image))); err != nil {
			return err
		}
	}
	report := runReport{Cycles: machine.Cycles, Halted: machine.Halted(), PC: machine.PC}
	err = con.reportRun(&report, p, &machine.Mem, "")
	if c.Bool("profile") {
		report.Profile = con.showProfile(profile, p, machine.Cycles)
	}
	con.printJSON(report)
	return err
}

// simulate runs at full speed, and shows progress.
func (con *console) simulate(ctx context.Context, machine *refsim.Machine, limit uint64) error {
	const slice = 1 << 24
	for {
		halted, err := machine.Run(ctx, min(limit, machine.Cycles+slice))
		if halted || err != nil || machine.Cycles == limit {
			return err
		}
		con.progress.update("running", machine.Cycles, 0)
	}
}

// reportRun prints the end of a run and completes the report. It returns an error if the program did not halt.
func (con *console) reportRun(report *runReport, p *program, memory *slxs.Memory, detail string) error {
	outcome := map[bool]string{true: "halted", false: "stopped"}[report.Halted]
	con.printf("%s after %s%s at %s", outcome, text.Count(report.Cycles, "cycle"), detail, p.Place(report.PC))
	report.Vars = con.showVariables(p, memory)
	if report.Halted {
		return nil
	}
	err := limitError(report.Cycles)
	report.Error = err.Error()
	return err
}

func limitError(cycles uint64) error {
	return &exitError{exitLimit, fmt.Errorf("the program did not halt within %s; --max-cycles raises the limit", text.Count(cycles, "cycle"))}
}
