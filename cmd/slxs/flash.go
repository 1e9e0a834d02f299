package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/board"
	"slxs/board/port"
	"slxs/internal/text"
)

func (con *console) flashCommand() *cli.Command {
	return &cli.Command{
		Name: "flash", ArgsUsage: "[PROGRAM]",
		Usage: "load a program into a board's memory, and verify it",
		Description: "Makes the whole memory equal to the program, and leaves the core stopped at PC 0.\n" + programHelp +
			"\n\nExample:\n  slxs flash aes --port /dev/ttyUSB1 --run -p block",
		Flags: slices.Concat(portFlags("default: auto"), programFlags(), []cli.Flag{
			switchFlag("run", "then run it to its halt"), printFlag(), maxCyclesFlag(), jsonFlag(),
		}),
		Action: con.flash,
	}
}

type flashReport struct {
	Port     string `json:"port"`
	Verified bool   `json:"verified"`
	traffic
	*runReport
	Clocks *uint64 `json:"clocks,omitempty"`
}

func (con *console) flash(c *cli.Context) error {
	p, err := con.loadArgument(c)
	if err != nil {
		return err
	}
	if len(p.printed) > 0 && !c.Bool("run") {
		return errors.New("-p prints values before and after a run; add --run")
	}
	t, err := con.target(c, port.Auto)
	if err != nil {
		return err
	}
	return t.with(c.Context, func(b *board.Board) error {
		if err := b.Flash(c.Context, p.Image); errors.Is(err, board.ErrVerify) {
			return &exitError{exitFailed, fmt.Errorf("%w; \"slxs cosim\" lists the words, and \"slxs regress\" tests the memory", err)}
		} else if err != nil {
			return err
		}
		stats := b.Stats()
		con.printf("flashed %s to %s and verified the whole memory (%s on the wire, retries: %d)",
			text.Count(len(p.Image), "word"), b.Name(), text.Count(stats.BytesSent+stats.BytesReceived, "byte"), stats.Retries)

		report := flashReport{Port: b.Name(), Verified: true}
		if c.Bool("run") {
			if err = con.runOnBoard(c.Context, b, p, countOf(c, "max-cycles"), &report); report.runReport == nil {
				return err
			}
		}
		report.traffic = traffic(b.Stats())
		con.printJSON(report)
		return err
	})
}

func (con *console) runOnBoard(ctx context.Context, b *board.Board, p *program, limit uint64, report *flashReport) error {
	state, err := b.Run(ctx, limit, nil)
	if err != nil {
		return err
	}
	if !state.Halted && state.Cycles < limit {
		return fmt.Errorf("%s: the core hung in cycle %d; \"slxs cosim\" shows the instruction", b.Name(), state.Cycles+1)
	}
	var ranges []board.Range
	for _, symbol := range p.printed {
		first, count := symbol.Words()
		ranges = append(ranges, board.Range{Start: int(first), End: int(first) + count})
	}
	memory := new(slxs.Memory)
	if err := b.Read(ctx, memory, ranges...); err != nil {
		return err
	}
	report.runReport, report.Clocks = &runReport{Cycles: state.Cycles, Halted: state.Halted, PC: state.PC}, &state.Clocks
	return con.reportRun(report.runReport, p, memory, " ("+text.Count(state.Clocks, "clock")+")")
}
