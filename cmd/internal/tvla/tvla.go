// Package tvla looks for first-order power leakage in a core's Verilog, by Welch's t-test between runs on a fixed input
// and on random ones.
//
// A run is rehearsed on the reference, and then done on a bench: the core and its banks under Verilator. The bench
// counts the bits that change in each clock and signal. Such a pair is a cell, and each cell is one test. Only sums
// over the runs are kept, so memory does not grow with their number.
//
// The runs go in batches, each on a bench that has just powered up, and each run's inputs follow from the seed and
// its number. So the result is the same however the batches are shared among processes.
package tvla

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"slxs"
	"slxs/board/cosim"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/internal/text"
)

const (
	batchRuns = 100
	// batchesBetweenSums keeps the bench's sums within 32 bits.
	batchesBetweenSums = 100
	// MostCells limits the clocks times the signals, and so the memory that a test takes: 24 bytes a cell for each
	// process, and 32 more.
	MostCells = 1 << 24
)

// A Test is an experiment on a design.
type Test struct {
	Experiment
	Board  target.Choice
	Traces int
	// Recorder, if set, gets each run.
	Recorder *Recorder
}

// A Result is the outcome of a test.
type Result struct {
	// Traces counts the runs that were made. A leak of time ends them early.
	Traces int
	// Findings are sorted by the greatest t of their line, and then by their own.
	Findings []Finding
	// FirstCycle, counted from 1, Cycles and Clocks describe the measured part.
	FirstCycle     uint64
	Cycles, Clocks int
	Signals        int
	Threshold      float64
	// Peaks holds the t of each clock that is furthest from 0.
	Peaks []float64
	// Labels are those that the measured part passes, in order.
	Labels []Label
	// Zeroed says that the fixed group had zeros, since the program's own values hid the leak.
	Zeroed bool

	// mayHide says that a signal always changes alike for the fixed input, and not for the others.
	mayHide bool
}

// A Label is one of the program's, and a clock in which the run comes to it.
type Label struct {
	Name  string
	Clock int
}

// A WrongRunError is a run in which the core left the reference.
type WrongRunError struct {
	Run int
	// Verdict is the simulated board's on that run, if it fails there too.
	Verdict *verdict.Verdict
}

func (e *WrongRunError) Error() string {
	return fmt.Sprintf("the core does not do what the reference does in run %d, so its power means nothing", e.Run+1)
}

// A session is a test under way.
type session struct {
	Test
	model    *virtual.Model
	listener notice.Listener

	// Every run must take the time that the first does.
	first   rehearsal
	ends    []uint32
	signals []signal
	sums    *sums

	mu    sync.Mutex
	taken int
	// odd is the earliest run that went wrong, or took another time, or -1.
	odd int
	// oddErr is what went wrong with it, if it did not just take another time.
	oddErr error
}

// Do returns a result whether or not it finds a leak.
func (test Test) Do(ctx context.Context, listener notice.Listener) (*Result, error) {
	t, err := target.New(test.Board, notice.WithoutProgress(listener))
	if err != nil {
		return nil, err
	}
	if err := test.checkRead(withMasks); err != nil {
		return nil, classify(err)
	}
	model, err := t.BuildPowerBench(ctx)
	if err != nil {
		return nil, err
	}
	result, err := test.on(ctx, t, model, listener)
	if err != nil || len(result.Findings) > 0 {
		return result, err
	}
	if result.mayHide {
		// A byte with half of its bits set changes as many as a random one does. Zeros change the fewest.
		const quickTraces = 1000
		zeroed := test
		zeroed.Program = test.withZeros()
		quick := zeroed
		quick.Traces, quick.Recorder = min(test.Traces, quickTraces), nil
		if second, err := quick.on(ctx, t, model, listener); err != nil || len(second.Findings) > 0 {
			result, err = zeroed.on(ctx, t, model, listener)
			if err != nil {
				return nil, err
			}
			result.Zeroed = true
			return result, nil
		}
	}
	return result, classify(test.checkRead(withoutMasks))
}

func (test Test) on(ctx context.Context, t *target.Target, model *virtual.Model, l notice.Listener) (*Result, error) {
	s := &session{Test: test, model: model, listener: l, odd: -1}
	if err := s.rehearse(&s.first, s.drawOf(0)); err != nil {
		return nil, classify(err)
	}
	result, err := s.run(ctx)
	var wrong *WrongRunError
	if errors.As(err, &wrong) {
		wrong.Verdict = s.judge(ctx, t, wrong.Run)
	}
	return result, classify(cmp.Or(ctx.Err(), err))
}

func classify(err error) error {
	var missed *MissedError
	switch {
	case errors.As(err, &missed) && !missed.Halted:
		return failure.Limit.Of(err)
	case missed != nil, errors.Is(err, ErrUnread), errors.Is(err, ErrTooLong):
		return failure.BadInput.Of(err)
	case errors.As(err, new(*WrongRunError)):
		return failure.Check.Of(err)
	}
	return failure.Trouble.Of(err)
}

// judge hands a wrong run to the simulated board.
func (s *session) judge(ctx context.Context, t *target.Target, run int) *verdict.Verdict {
	memory := new(slxs.Memory)
	s.load(memory, s.drawOf(run))
	options := cosim.Options{MaxCycles: s.MaxCycles, AnyClocks: true}
	v, err := verdict.Simulated(t, target.Boot{}).Compare(ctx, memory[:len(s.Program.Image)], options)
	if err != nil || v.Passed() {
		return nil // the run is wrong all the same
	}
	return v
}

// ErrTooLong means that the measured part has more than MostCells.
var ErrTooLong = errors.New("the measured part is too long")

func (s *session) run(ctx context.Context) (*Result, error) {
	b, err := startBench(ctx, s.model)
	if err != nil {
		return nil, err
	}
	result, err := s.runWith(ctx, b)
	if trouble := b.close(); trouble != nil {
		return nil, trouble
	}
	return result, err
}

// runWith keeps one bench for the first run, and for explaining what the others find.
func (s *session) runWith(ctx context.Context, b *bench) (*Result, error) {
	if s.first.cycles() > MostCells {
		return nil, fmt.Errorf("%w: it has %s", ErrTooLong, text.Count(s.first.cycles(), "cycle"))
	}
	first := b.measure(&s.first, uncounted, false, nil)
	if !first.right {
		return nil, &WrongRunError{}
	}
	s.signals, s.ends = b.signals, first.ends
	cells := s.clocks() * len(s.signals)
	if cells > MostCells {
		return nil, fmt.Errorf("%w: %s of %s make more than the limit of %s", ErrTooLong,
			text.Count(s.clocks(), "clock"), text.Count(len(s.signals), "signal"), text.Count(MostCells, "test"))
	}
	s.sums = newSums(cells)
	if err := s.measureAll(ctx); err != nil {
		return nil, err
	}

	result := &Result{Traces: s.Traces, FirstCycle: s.first.first + 1, Cycles: len(s.ends), Clocks: s.clocks()}
	result.Signals = len(s.signals) - 1
	if s.odd < 0 {
		return result, s.conclude(b, result)
	}
	if s.oddErr != nil {
		return nil, s.oddErr
	}
	result.Traces = s.odd + 1
	finding, err := s.explainTime(b)
	result.Findings = []Finding{finding}
	return result, err
}

func (s *session) clocks() int { return int(s.ends[len(s.ends)-1]) }

func (s *session) measureAll(ctx context.Context) error {
	const mostProcesses = 16 // each has sums of its own
	batches := (s.Traces + batchRuns - 1) / batchRuns
	troubles := make([]error, min(runtime.GOMAXPROCS(0), batches, mostProcesses))
	var workers sync.WaitGroup
	for i := range troubles {
		workers.Go(func() { troubles[i] = s.work(ctx) })
	}
	workers.Wait()
	return cmp.Or(troubles...)
}

func (s *session) work(ctx context.Context) error {
	b, err := startBench(ctx, s.model)
	if err != nil {
		return err
	}
	r := new(rehearsal)
	for batches := 0; b.err == nil; batches++ {
		first, end := s.take()
		if batches%batchesBetweenSums == 0 || first == end {
			b.restartSums(s.clocks(), s.sums)
		}
		if first == end {
			break
		}
		b.powerUp()
		for run := first; run < end; run++ {
			if isUsual, err := s.measure(b, r, run); !isUsual {
				s.noteOdd(run, err)
				break
			}
		}
	}
	return b.close()
}

// take returns the runs of the next batch, or none.
func (s *session) take() (first, end int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.listener.Progress("measuring", uint64(s.taken), uint64(s.Traces))
	first = s.taken
	if s.odd < 0 {
		s.taken = min(first+batchRuns, s.Traces)
	}
	return first, s.taken
}

func (s *session) noteOdd(run int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.odd < 0 || run < s.odd {
		s.odd, s.oddErr = run, err
	}
}

// measure does one run, and reports whether it was right, and took the time of the first.
func (s *session) measure(b *bench, r *rehearsal, run int) (isUsual bool, err error) {
	d := s.drawOf(run)
	var missed *MissedError
	if err := s.rehearse(r, d); errors.As(err, &missed) || r.cycles() != s.first.cycles() {
		return false, nil
	}
	m := b.measure(r, d.group, s.Recorder != nil, nil)
	switch {
	case !m.right:
		return false, &WrongRunError{Run: run}
	case !slices.Equal(m.ends, s.ends):
		return false, nil
	case s.Recorder != nil:
		err = failure.BadInput.Of(s.Recorder.add(run, d.group, r.varied, m.trace))
	}
	return err == nil, err
}
