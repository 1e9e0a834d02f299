package regress

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/refsim"
)

const longestTest = 100_000_000 // cycles

// An Outcome is the result of one test.
type Outcome struct {
	Name   string
	Cycles uint64
	// Clocks is what the board took for the Cycles, if the test passed.
	Clocks uint64
	// TotalClocksOnly means that the board could not check each instruction's clocks.
	TotalClocksOnly bool
	Time            time.Duration
	// Failure explains a mismatch or a failed check. It is "" for a pass.
	Failure string
	// Fault is the failure as data. It is nil for a pass.
	Fault *Fault
	// Replay is a program that shows a mismatch within ReplayCycles, when it runs under Fault.Options.
	// It is shrunk, if a shorter one shows the fault.
	Replay       slxs.Image
	ReplayCycles uint64
	// Coverage holds the bins that the test hit, if it passed.
	Coverage Coverage
}

// A Fault says why a test failed, and how to see that again.
type Fault struct {
	// Summary is one line.
	Summary string
	// Mismatch is nil if board and reference matched, and the test's Check failed. Then there is no Replay.
	Mismatch *cosim.Result
	// Options are those under which Outcome.Replay failed. A MaxCycles of 0 means that it must only be loaded.
	Options cosim.Options
	// ShrunkFrom is the first wrong cycle of the whole program, if Mismatch is that of a shrunk one.
	ShrunkFrom uint64
	// Repeat is set if the failure follows a run, and no program shows it. It takes the steps up to the one that
	// failed, and reports whether that did again. It is a pointer, so that faults can still be compared.
	Repeat *func(context.Context, *board.Board) (bool, error)
}

// Run runs the test, and explains a failure. An error means that the board could not be asked.
func (t Test) Run(ctx context.Context, b *board.Board) (Outcome, error) {
	return t.RunOn(ctx, oneBoard(b))
}

// A Bench gives a test its board, which may be a new one each time.
type Bench struct {
	// Use calls use with the board.
	Use func(ctx context.Context, use func(*board.Board) error) error
	// Compare co-simulates an image there.
	Compare func(context.Context, slxs.Image, cosim.Options) (*cosim.Result, error)
}

func oneBoard(b *board.Board) Bench {
	return Bench{
		Use: func(_ context.Context, use func(*board.Board) error) error { return use(b) },
		Compare: func(ctx context.Context, image slxs.Image, options cosim.Options) (*cosim.Result, error) {
			return cosim.Run(ctx, b, image, options)
		},
	}
}

// RunOn is Run on a bench.
func (t Test) RunOn(ctx context.Context, bench Bench) (Outcome, error) {
	return t.run(ctx, bench, true)
}

// Passes runs the test, and spends no time on explaining a failure.
func (t Test) Passes(ctx context.Context, b *board.Board) (bool, error) {
	outcome, err := t.run(ctx, oneBoard(b), false)
	return err == nil && outcome.Fault == nil, err
}

func (t Test) run(ctx context.Context, bench Bench, explain bool) (Outcome, error) {
	start := time.Now()
	outcome, err := t.judge(ctx, bench, explain)
	outcome.Name = t.Name
	outcome.Time = time.Since(start)
	return outcome, err
}

func (t Test) judge(ctx context.Context, bench Bench, explain bool) (outcome Outcome, err error) {
	if t.dialogue != nil {
		return t.judgeDialogue(ctx, bench, explain)
	}
	if t.parts == nil && !t.fromReset {
		return t.judgeProgram(ctx, bench, explain)
	}
	err = bench.Use(ctx, func(b *board.Board) (err error) {
		if t.parts != nil {
			outcome, err = t.judgeSession(ctx, b, explain)
		} else {
			outcome, err = t.judgeReset(ctx, b)
		}
		return err
	})
	return outcome, err
}

func (t Test) judgeProgram(ctx context.Context, bench Bench, explain bool) (outcome Outcome, err error) {
	program, err := t.Program()
	if err != nil {
		return outcome, err
	}
	options := cosim.Options{Every: t.every, HashOnly: t.hashOnly, SkipSearch: !explain, AnyClocks: t.AnyClocks}
	var coverage Coverage
	if !t.loadOnly {
		options.MaxCycles, err = t.rehearse(ctx, program, &coverage)
		if err != nil {
			return outcome, err
		}
	}
	compared, err := compare(ctx, bench, program, options)
	if err != nil {
		return outcome, err
	}
	outcome.Cycles = compared.result.Reference.Cycles
	outcome.TotalClocksOnly = compared.result.TotalClocksOnly

	if !compared.result.Match {
		outcome.recordMismatch(compared)
		if explain && !t.keepWhole {
			outcome.recordShrunk(compared, shrink(ctx, bench, compared))
		}
		return outcome, ctx.Err()
	}
	if t.Check != nil {
		if err := t.Check(program, compared.result.Memory); err != nil {
			outcome.Failure = err.Error()
			outcome.Fault = &Fault{Summary: strings.ReplaceAll(err.Error(), "\n", "; "), Options: options}
			return outcome, nil
		}
	}
	outcome.Clocks = compared.result.Board.Clocks
	outcome.Coverage = coverage
	return outcome, nil
}

// rehearse runs the program on the reference, for its coverage, and returns the limit of the board's run.
func (t Test) rehearse(ctx context.Context, program *slxs.Program, coverage *Coverage) (uint64, error) {
	const sampledCycles = 10_000 // sorting into bins is slow, and a long run only repeats itself
	machine := refsim.New(program.Image)
	coverage.follow(machine, sampledCycles)
	if t.limit > 0 {
		return t.limit, nil
	}
	halted, err := machine.Run(ctx, longestTest)
	if err == nil && !halted {
		err = fmt.Errorf("%s does not halt on the reference", t.Name)
	}
	return machine.Cycles + 1, err // a board that does not halt shows at once
}

// A comparison keeps a result together with all that it takes to get it again.
type comparison struct {
	program *slxs.Program
	options cosim.Options
	result  *cosim.Result
}

func compare(ctx context.Context, bench Bench, program *slxs.Program, options cosim.Options) (comparison, error) {
	result, err := bench.Compare(ctx, program.Image, options)
	return comparison{program: program, options: options, result: result}, err
}

// recordShrunk puts a shrunk program in the whole one's place. Where that has names, its report is kept too.
func (o *Outcome) recordShrunk(whole, small comparison) {
	if small.result == whole.result {
		return
	}
	o.recordMismatch(small)
	o.Fault.ShrunkFrom = whole.result.Divergence.Cycle
	if len(whole.program.Spans) > 0 {
		o.Fault.Summary = whole.result.Summary()
		o.Failure = whole.result.Explain(whole.program) + "\nshrunk to the program that is saved:\n" + o.Failure
		return
	}
	o.Failure += fmt.Sprint("\nshrunk from the whole program, which goes wrong in cycle ", o.Fault.ShrunkFrom)
}

func (o *Outcome) recordMismatch(c comparison) {
	o.Failure = c.result.Explain(c.program)
	o.Fault = &Fault{Summary: c.result.Summary(), Mismatch: c.result, Options: c.options}
	o.Replay = c.program.Image
	if d := c.result.Divergence; d != nil {
		o.ReplayCycles = d.Window.Last
		// A saved program has no rows of zeros at its end, and Read may fail only there.
		o.Fault.Options.FullDump = d.Kind == cosim.Monitor
	}
}

// Stopped returns the outcome of a test that the design itself ended, as a failed assertion does.
// A test with no Program stands for a time outside any test, and has no Replay.
func (t Test) Stopped(reason error) (Outcome, error) {
	options := cosim.Options{Every: t.every, HashOnly: t.hashOnly, AnyClocks: t.AnyClocks}
	if !t.loadOnly {
		options.MaxCycles = cmp.Or(t.limit, longestTest)
	}
	outcome := Outcome{
		Name:    t.Name,
		Failure: reason.Error(),
		Fault:   &Fault{Summary: strings.ReplaceAll(reason.Error(), "\n", "; "), Options: options},
	}
	if !t.IsProgram() || t.fromReset {
		return outcome, nil
	}
	program, err := t.Program()
	if err != nil {
		return outcome, err
	}
	outcome.Replay = program.Image
	return outcome, nil
}

// FromPowerUp makes a mismatch hold for a board that has just powered up, by running the test again from there.
//
// Deprecated: give RunOn a Bench that powers up a board for each use.
func (t Test) FromPowerUp(ctx context.Context, powerUp cosim.PowerUp, outcome Outcome) (Outcome, error) {
	if outcome.Fault == nil || outcome.Fault.Mismatch == nil || outcome.Replay == nil {
		return outcome, nil
	}
	var bench Bench
	bench.Compare = func(ctx context.Context, image slxs.Image, options cosim.Options) (r *cosim.Result, err error) {
		err = powerUp(func(b *board.Board) (err error) {
			r, err = cosim.Run(ctx, b, image, options)
			return err
		})
		if err != nil {
			return nil, err
		}
		return r, r.SearchFromPowerUp(ctx, powerUp, image, options)
	}
	again, err := t.RunOn(ctx, bench)
	if err != nil || again.Fault == nil {
		return outcome, err
	}
	return again, nil
}
