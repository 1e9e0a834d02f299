package verdict

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/wave"
	"slxs/internal/expected"
	"slxs/internal/tool"
)

const (
	waveCyclesBefore = 8
	waveCyclesAfter  = 2
	longestWave      = 10_000 // cycles

	// stepsPerCycle bounds the half clocks that are kept of a trace. A slower core gets fewer cycles.
	stepsPerCycle = 64
	spareSteps    = 1 << 14
)

// errNoCycle is the warning that a failure belongs to no cycle, and so has no waveform.
var errNoCycle = errors.New("no waveform is written, since the failure belongs to no cycle of a run")

// A Wave is a waveform of some cycles.
type Wave struct {
	*wave.Form
	Cycles cosim.Window
	// Fault is the cycle in which the traced run was seen to go wrong, or 0.
	Fault uint64
	// Repeats says that the traced run ended as the first did: in a match, or with the same fault.
	Repeats bool
	// Several says that it holds the last runs of a test, up to the request that failed, and has no cycles.
	Several bool
	// LeftOut names the arrays and signals that are too large to trace.
	LeftOut []string
}

// WaveOfRuns repeats a test that is no one program on a model built for tracing, and records its last runs.
// repeat must end with the request that failed, and report whether that failed again.
func WaveOfRuns(
	ctx context.Context, t *target.Target, powerSeed int32, repeat func(context.Context, *board.Board) (bool, error),
) (*Wave, error) {
	const steps = 2048
	model, err := t.BuildTraced(ctx)
	if err != nil {
		return nil, err
	}
	dir, err := tool.Workspace(nil)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	boot := target.Boot{Seed: powerSeed, Loose: true, Quiet: true, Wave: filepath.Join(dir, "wave.vcd")}
	w := &Wave{Several: true, LeftOut: model.Untraced()}
	trace, err := wave.Capture(boot.Wave, steps, func() error {
		var again Verdict // a final block may object to a test that was cut short
		return again.keepBreakdown(Simulated(t, boot).Use(ctx, func(b *board.Board) (err error) {
			w.Repeats, err = repeat(ctx, b)
			return err
		}))
	})
	if err != nil {
		return nil, failure.Trouble.Of(err)
	}
	w.Form = trace.Render(wave.Run{Several: true})
	return w, nil
}

// Wave repeats the verdict's run on a model built for tracing, and records only the cycles of interest.
// A failure that no program shows by itself has a nil verdict, and no waveform.
func (v *Verdict) Wave(ctx context.Context, t *target.Target) (*Wave, error) {
	if v == nil || v.Result == nil && v.Breakdown.Cycle == 0 {
		t.Listener().Warn(errNoCycle)
		return nil, nil
	}
	model, err := t.BuildTraced(ctx)
	if err != nil {
		return nil, err
	}
	r := tracer{Verdict: *v, target: t}
	if v.FailedInUse() {
		r.faultCycle = v.Fault().Cycle
	}
	w, err := r.wave(ctx)
	if w != nil {
		w.LeftOut = model.Untraced()
	}
	return w, failure.Trouble.Of(err)
}

// A tracer repeats a verdict's run, each time on a board that has just powered up.
type tracer struct {
	Verdict
	target     *target.Target
	faultCycle uint64 // 0 for a match
}

// wave tries ever more faithful runs, until one shows the fault.
func (r tracer) wave(ctx context.Context) (*Wave, error) {
	withoutStops := r
	withoutStops.Options.Every = 0
	if !r.FailedInUse() {
		cycles := cosim.Window{First: 1, Last: min(r.Result.Board.Cycles, longestWave)}
		return withoutStops.record(ctx, cycles)
	}
	last := r.faultCycle
	cycles := cosim.Window{First: max(last, waveCyclesBefore+1) - waveCyclesBefore, Last: last}
	w, err := withoutStops.record(ctx, cycles)
	if err != nil || w.Repeats || r.Options.Every == 0 {
		return w, err
	}
	r.target.Listener().Step("the fault did not repeat by itself, so the run is replayed with its stops")
	return r.record(ctx, cycles)
}

// record traces the cycles. It marks the fault only if the traced run has it too.
func (r tracer) record(ctx context.Context, cycles cosim.Window) (*Wave, error) {
	dir, err := tool.Workspace(nil)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	boot := target.Boot{Seed: r.Board.PowerSeed, Quiet: true, Wave: filepath.Join(dir, "wave.vcd")}
	boot.WaveFrom = cycles.First - 1
	var again Verdict
	var retired uint64
	steps := spareSteps + stepsPerCycle*int(cycles.Last+1-cycles.First)
	trace, err := wave.Capture(boot.Wave, steps, func() error {
		return again.keepBreakdown(Simulated(r.target, boot).Use(ctx, func(b *board.Board) (err error) {
			again.Result, retired, err = r.play(ctx, b, cycles.Last)
			return err
		}))
	})
	if err != nil {
		return nil, err
	}

	w := &Wave{Repeats: r.endsLike(&again)}
	if w.Repeats {
		w.Fault = r.faultCycle
	}
	var cut uint64
	if again.Breakdown != nil {
		cut = again.Breakdown.Cycle
	}
	w.Form = trace.Render(wave.Run{Image: r.Image, First: cycles.First, Retired: retired, CutIn: cut, Fault: w.Fault})
	w.Cycles = cosim.Window{First: max(cycles.First, w.First), Last: max(retired, cut, w.Fault)}
	return w, nil
}

// play compares the run up to a cycle. After a fault, it lets a core that got there run some more.
func (r tracer) play(ctx context.Context, b *board.Board, cycle uint64) (*cosim.Result, uint64, error) {
	options := r.Options
	options.MaxCycles, options.SkipSearch, options.FullDump = cycle, true, false
	result, err := cosim.Run(ctx, b, r.Image, options)
	if err != nil {
		return nil, 0, err
	}
	state := result.Board
	if r.faultCycle > 0 && state.Cycles == cycle && !state.Halted {
		state, err = b.Run(ctx, cycle+waveCyclesAfter, nil)
	}
	return result, state.Cycles, err
}

// endsLike reports whether a traced run ended as the verdict's did.
func (r tracer) endsLike(again *Verdict) bool {
	switch {
	case r.Result == nil:
		return again.Breakdown != nil && again.Breakdown.Error() == r.Breakdown.Error()
	case r.Result.Match:
		return !again.FailedInUse()
	}
	d := r.Result.Divergence
	if !again.Mismatched() || !d.Located() || d.Cycle == 0 {
		return false
	}
	return slices.Equal(again.Result.Differences, d.Differences) && stateRepeats(again.Result, r.Image, d)
}

// stateRepeats reports whether the board was right until the divergence, and then did as that says.
func stateRepeats(again *cosim.Result, image slxs.Image, d *cosim.Divergence) bool {
	got := again.Board
	machine := expected.New(image, expected.AnyClocks)
	for range d.Cycle - 1 {
		machine.Step()
	}
	before := machine.Signature
	actual := d.Actual
	if actual.Halted || actual.Hung {
		return got.Cycles == d.Cycle-1 && got.Halted == actual.Halted && got.Signature == before
	}
	in := d.Instruction
	asReported := got.Signature == before.Sign(actual.Addr, actual.Value, actual.NextPC)
	asExpected := got.Signature == before.Sign(in.B, in.Value, in.Next)
	switch {
	case got.Cycles != d.Cycle:
		return false
	case d.Kind == cosim.Clocks:
		return asExpected && got.Clocks == again.Reference.Clocks-d.Expected.Clocks+actual.Clocks
	case asExpected && !d.Expected.Halted:
		return len(d.Differences) > 0 // the fault shows in memory alone
	}
	return asReported
}
