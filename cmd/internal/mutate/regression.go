package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"slxs/board"
	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/rtl"
)

// regressionSeed is the default of "slxs regress".
const regressionSeed = 1

// Each mutant in a model slows it down, so the long tests get small batches.
const (
	quickBatch = 50
	wholeBatch = 10
)

// regression returns the default regression but for the guests, split by whether a name has one of the prefixes.
func regression(prefixes []string) (named, others []regress.Test) {
	others = append(regress.Suite(regressionSeed, regress.DefaultCount), regress.PowerTests(regressionSeed)...)
	for _, prefix := range prefixes {
		matches := func(test regress.Test) bool { return strings.HasPrefix(test.Name, prefix) }
		for _, test := range others {
			if matches(test) {
				named = append(named, test)
			}
		}
		others = slices.DeleteFunc(others, matches)
	}
	return named, others
}

// meetOnly runs the tests whose names start so.
func meetOnly(prefixes ...string) stage {
	return func(ctx context.Context, d *design, mutants []*mutant) error {
		named, _ := regression(prefixes)
		return meet(ctx, d, mutants, quickBatch, named)
	}
}

// meetAll runs every test, and first those whose names start so.
func meetAll(prefixes ...string) stage {
	return func(ctx context.Context, d *design, mutants []*mutant) error {
		named, others := regression(prefixes)
		return meet(ctx, d, mutants, wholeBatch, append(named, others...))
	}
}

// meet runs the tests on each mutant, up to its first failure.
func meet(ctx context.Context, d *design, mutants []*mutant, batchSize int, tests []regress.Test) error {
	for batch := range slices.Chunk(mutants, batchSize) {
		model, err := d.build(ctx, batch)
		if err != nil {
			return err
		}
		j := &judge{try: onModel(model)}
		err = inParallel(ctx, batch, func(ctx context.Context, m *mutant) error {
			choice := 1 + slices.Index(batch, m)
			for _, test := range tests {
				catches, err := j.catches(ctx, test, choice)
				if err != nil {
					return err
				}
				if catches {
					m.catch(test.Name)
					break
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// noMutant is the choice that turns every mutant of a model off.
const noMutant = 0

const chooser = `
module netlist (input clk_i, rst_i, rx_i, output tx_o, running_o, serving_o);
  reg [7:0] mutant;
  initial if (!$value$plusargs("mutant=%d", mutant)) mutant = 0;
  mutated system (.clk_i(clk_i), .rst_i(rst_i), .rx_i(rx_i), .tx_o(tx_o),
    .running_o(running_o), .serving_o(serving_o), .mutant(mutant));
endmodule
`

// build returns a board that holds all of a batch. The plusarg +mutant=N, from 1, turns one on.
func (d *design) build(ctx context.Context, batch []*mutant) (*virtual.Model, error) {
	commands := []string{"read_rtlil system.il"}
	for i, m := range batch {
		commands = append(commands, fmt.Sprintf("%s -ctrl mutant 8 %d", m.command, i+1))
	}
	verilog, err := d.yosys(ctx, append(commands, "opt_clean", "write_verilog -noattr OUT")...)
	if err != nil {
		return nil, err
	}
	netlist := &rtl.Netlist{Verilog: verilog, Cells: []byte(chooser), Divider: d.divider}
	return virtual.Build(ctx, virtual.Options{Netlist: netlist})
}

// onModel powers a board up for each trial, as "slxs regress" does for each test.
func onModel(model *virtual.Model) trial {
	return func(ctx context.Context, test regress.Test, choice int, patience time.Duration) (result, error) {
		simulated, err := model.Start(virtual.Power{
			Seed:       test.PowerSeed(regressionSeed),
			InTurn:     test.IsProgram(),
			MustAnswer: test.IsProgram(),
			Args:       []string{fmt.Sprint("+mutant=", choice)},
		})
		if err != nil {
			return doubtful, err
		}
		passes := false
		b, trouble := simulated.Connect(ctx, board.Options{Timeout: patience})
		if trouble == nil {
			passes, trouble = test.Passes(ctx, b)
			b.Close()
		}
		designFailure := simulated.Shutdown()
		switch {
		case designFailure != nil:
			return failed, ctx.Err() // the harness counts clocks, not seconds
		case passes:
			return passed, ctx.Err()
		case trouble == nil && test.IsProgram():
			return failed, ctx.Err()
		}
		return doubtful, ctx.Err()
	}
}
