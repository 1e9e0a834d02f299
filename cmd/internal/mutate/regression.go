package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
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

// A result is how one run of a test ended.
type result int

const (
	passed result = iota
	failed
	// doubtful is a failure that may come from a time-out, and so from a busy machine.
	doubtful
)

const (
	firstPatience   = time.Second
	longestPatience = 64 * time.Second
	// handicap is how many times longer than the control a mutant may take to answer.
	handicap = 4
)

// A trial runs a test once, with the chosen mutant of a model and that time-out.
type trial func(ctx context.Context, test regress.Test, choice int, patience time.Duration) (result, error)

// A judge tells the catches of one model's mutants from failures that the mutants did not cause.
type judge struct {
	try     trial
	trusted sync.Map // the names of tests that have passed with no mutant
}

func (j *judge) catches(ctx context.Context, test regress.Test, choice int) (bool, error) {
	first, err := j.try(ctx, test, choice, firstPatience)
	if err != nil || first == passed {
		return false, err
	}
	_, trusted := j.trusted.Load(test.Name)
	if first == failed && trusted {
		return true, nil
	}
	return j.confirm(ctx, test, choice)
}

// confirm repeats a failure beside a control with no mutant, which must pass at the same time with less patience.
func (j *judge) confirm(ctx context.Context, test regress.Test, choice int) (bool, error) {
	for patience := firstPatience; patience <= longestPatience; patience *= 2 {
		var control result
		var controlErr error
		var beside sync.WaitGroup
		beside.Go(func() { control, controlErr = j.try(ctx, test, noMutant, patience) })
		again, err := j.try(ctx, test, choice, handicap*patience)
		beside.Wait()
		if err := errors.Join(err, controlErr); err != nil {
			return false, err
		}
		if control == passed {
			j.trusted.Store(test.Name, true)
			return again != passed, nil
		}
		if control == failed {
			break
		}
	}
	return false, fmt.Errorf("%s fails with no mutant, so its catches would be false", test.Name)
}

type verdict int

const (
	survived verdict = iota // so far
	caught
	equivalent
)

// A mutant is one fault, and what has become of it.
type mutant struct {
	number  int    // its place in the list, from 1
	command string // to Yosys
	verdict verdict
}

// option returns the value of one of the command's options, or "".
func (m *mutant) option(name string) string {
	words := strings.Fields(m.command)
	at := slices.Index(words, name)
	if at < 0 {
		return ""
	}
	return words[at+1]
}

func (m *mutant) isOfAClock() bool {
	return strings.Contains(strings.ToLower(m.option("-port")), "clk")
}

func (m *mutant) String() string {
	return fmt.Sprintf("%d: %s", m.number, strings.TrimPrefix(m.command, "mutate "))
}

func (m *mutant) catch(test string) {
	m.verdict = caught
	fmt.Fprintf(os.Stderr, "mutant %d is caught by %s\n", m.number, test)
}

func survivors(mutants []*mutant) []*mutant {
	return slices.DeleteFunc(slices.Clone(mutants), func(m *mutant) bool { return m.verdict != survived })
}

// inParallel does the work for each item, and stops at the first error.
func inParallel[T any](ctx context.Context, items []T, work func(context.Context, T) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	// Much of the work is waiting for a board that will not answer.
	places := make(chan struct{}, 2*runtime.GOMAXPROCS(0))
	var workers sync.WaitGroup
	for _, item := range items {
		places <- struct{}{}
		if ctx.Err() != nil {
			break
		}
		workers.Go(func() {
			if err := work(ctx, item); err != nil {
				cancel(err)
			}
			<-places
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
