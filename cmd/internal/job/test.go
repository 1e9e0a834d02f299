package job

import (
	"context"
	"fmt"
	"io"
	"iter"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/batch"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/vectors"
	"slxs/cmd/internal/verdict"
	"slxs/internal/atomicfile"
	"slxs/internal/text"
	"slxs/internal/value"
)

// Test checks programs against their expected results.
type Test struct {
	Programs []string
	Load     load.Options
	// Expect holds results, each NAME=VALUES, in place of those that a source states.
	Expect []string
	// Vectors are files of cases, in place of either. In and Out tie their fields, each VARIABLE=FIELD.
	Vectors, Sections []string
	In, Out           []string
	// SkipUnfit passes over the cases that the program cannot take, which are otherwise errors.
	SkipUnfit bool
	// Board is nil for the reference alone.
	Board     *target.Choice
	MaxCycles uint64
	AnyClocks bool
	// Started hears of each program, and Finished of each of its cases. An error ends the test.
	Started  func(*TestPlan)
	Finished func(TestResult) error
}

// A TestPlan is a program and its cases.
type TestPlan struct {
	Program *load.Program
	// Files are its vectors, if it has any.
	Files []*TestFile
	// Omitted has the warnings about inputs that are not used. It is complete after the last case.
	Omitted []string

	cases    iter.Seq2[TestCase, error]
	opened   []io.Closer
	listener notice.Listener
}

// A TestCase is one run. With nothing Expected, it is only to be printed.
type TestCase struct {
	Line    slxs.Line
	Section string
	// ID is ACVP's tcId.
	ID       string
	Inputs   []vectors.Value
	Expected []value.Expectation
	// Unfit says why the case is skipped, if it is.
	Unfit error
}

// A TestResult is how a case ended.
type TestResult struct {
	TestCase
	Cycles uint64
	Halted bool
	// Wrong holds the expected values that a halted run did not give.
	Wrong []WrongValue
	// Printed holds the words of each of the program's Printed.
	Printed []value.Held
	// Fault is set if the board failed. NeedsEarlier means that it does so only after the cases before this one.
	Fault        *verdict.Verdict
	NeedsEarlier bool
	// NotRun means that the board broke down in an earlier case.
	NotRun bool
}

// A WrongValue is an expected value, and what came instead.
type WrongValue struct {
	value.Expectation
	Actual value.Held
}

// A TestLink is the board that a test ran on, if any, and what crossed the link to it.
type TestLink struct {
	Port    string
	Traffic board.Stats
	// TotalClocksOnly means that the board could not check each instruction's clocks.
	TotalClocksOnly bool
}

// Failed reports whether the case went wrong in any way.
func (r TestResult) Failed() bool {
	return !r.NotRun && r.Unfit == nil && (!r.Halted || r.Fault != nil || len(r.Wrong) > 0)
}

// Do runs each program's cases. A failed case is a TestResult, not an error.
func (j Test) Do(ctx context.Context, listener notice.Listener) (TestLink, error) {
	for _, name := range j.Vectors {
		if len(j.Programs) > 1 && (text.IsStdin(name) || atomicfile.IsStream(name)) {
			return TestLink{}, fmt.Errorf("%s can be read only once, and each program needs all its cases; "+
				"save the vectors in a file, or name one program", text.InputName(name))
		}
	}
	var plans []*TestPlan
	for _, name := range j.Programs {
		plan, err := j.plan(ctx, name, listener)
		if err != nil {
			return TestLink{}, err
		}
		defer plan.close()
		plans = append(plans, plan)
	}
	if j.Board != nil {
		return j.onBoard(ctx, plans, listener)
	}
	for _, plan := range plans {
		j.Started(plan)
		if err := j.batch(plan, new(TestLink)).OnReference(ctx); err != nil {
			return TestLink{}, err
		}
	}
	return TestLink{}, nil
}

// onBoard gives each program on a simulated board a power-up of its own, as its reproducer will.
func (j Test) onBoard(ctx context.Context, plans []*TestPlan, listener notice.Listener) (link TestLink, err error) {
	t, err := target.New(*j.Board, listener)
	if err != nil {
		return link, err
	}
	t.Announce()
	err = verdict.With(ctx, t, func(bench *verdict.Bench) error {
		for _, plan := range plans {
			j.Started(plan)
			err := j.batch(plan, &link).OnBoard(ctx, bench)
			link.Port, link.Traffic = bench.Name(), bench.Traffic()
			if err != nil {
				return err
			}
		}
		return nil
	})
	return link, err
}

// batch marks the errors of the cases and the report, lest they be taken for the board's.
func (j Test) batch(plan *TestPlan, link *TestLink) batch.Batch {
	var waiting []TestCase // read, and not yet reported; results come in the same order
	reportSkipped := func() error {
		for len(waiting) > 0 && waiting[0].Unfit != nil {
			if err := j.Finished(TestResult{TestCase: waiting[0]}); err != nil {
				return err
			}
			waiting = waiting[1:]
		}
		return nil
	}
	return batch.Batch{
		Image:     plan.Program.Image,
		MaxCycles: j.MaxCycles,
		AnyClocks: j.AnyClocks,
		Cases: func(yield func(batch.Case, error) bool) {
			for c, err := range plan.cases {
				waiting = append(waiting, c)
				if c.Unfit != nil {
					if err = reportSkipped(); err == nil {
						continue
					}
				}
				if !yield(c.forBatch(plan.Program.Printed), failure.BadInput.Of(err)) {
					return
				}
			}
		},
		Report: func(result batch.Result) error {
			c := waiting[0]
			waiting = waiting[1:]
			link.TotalClocksOnly = link.TotalClocksOnly || result.TotalClocksOnly
			err := j.Finished(judge(c, plan.Program.Printed, result))
			if err == nil {
				err = reportSkipped()
			}
			return failure.BadInput.Of(err)
		},
	}
}

// zeros fill the unused words of buffers.
var zeros slxs.Memory

// forBatch asks for the expected values, and then for the printed ones.
func (c TestCase) forBatch(printed []slxs.Symbol) batch.Case {
	out := batch.Case{LengthAt: map[int]slxs.Addr{}}
	for _, input := range c.Inputs {
		start, count := input.Symbol.Words()
		out.Inputs = append(out.Inputs, batch.Input{Addr: start, Words: input.Words})
		if value.IsBuffer(input.Symbol) {
			used := len(input.Words)
			tail := batch.Input{Addr: start + slxs.Addr(used), Words: zeros[:count-used], Filler: true}
			length := batch.Input{Addr: input.Symbol.LengthAt, Words: []slxs.Word{slxs.Word(used)}}
			out.Inputs = append(out.Inputs, tail, length)
		}
	}
	var wanted []slxs.Symbol
	for _, expected := range c.Expected {
		wanted = append(wanted, expected.Symbol)
	}
	for _, symbol := range append(wanted, printed...) {
		if value.IsBuffer(symbol) {
			out.LengthAt[len(out.Outputs)] = symbol.LengthAt
		}
		out.Outputs = append(out.Outputs, rangesOf([]slxs.Symbol{symbol})...)
	}
	return out
}

func judge(c TestCase, printed []slxs.Symbol, ran batch.Result) TestResult {
	result := TestResult{TestCase: c, Cycles: ran.Cycles, Halted: ran.Halted}
	result.Fault, result.NeedsEarlier, result.NotRun = ran.Fault, ran.NeedsEarlier, ran.NotRun
	if result.Failed() || result.NotRun {
		return result
	}
	outputs := outputList(ran.Outputs)
	for _, expected := range result.Expected {
		if actual := outputs.take(expected.Symbol); !actual.Is(expected.Words) {
			result.Wrong = append(result.Wrong, WrongValue{Expectation: expected, Actual: actual})
		}
	}
	for _, symbol := range printed {
		result.Printed = append(result.Printed, outputs.take(symbol))
	}
	return result
}

// An outputList has the words of symbols in the order of forBatch. A buffer's are followed by its length.
type outputList [][]slxs.Word

func (o *outputList) take(symbol slxs.Symbol) value.Held {
	words := (*o)[0]
	*o = (*o)[1:]
	if !value.IsBuffer(symbol) {
		return value.Held{Words: words}
	}
	length := (*o)[0][0]
	*o = (*o)[1:]
	return value.HeldOf(symbol, words, length)
}
