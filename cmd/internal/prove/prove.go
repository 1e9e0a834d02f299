// Package prove holds any core to the contract of its ports, for every program, with Yosys and ABC.
//
// Yosys puts the core inside rtl/formal/slxs_contract.v, and makes of both one circuit, the model. It has an output
// for each rule. These searches then run side by side:
//
//   - Trials, which run short programs on the model with no solver.
//   - From power-up, ever deeper, for a trace: inputs that break a rule. That finds a fault, or gives the depth.
//   - By induction: from any state at all, a run that has kept the rules for k clocks keeps them for one more. With
//     no fault within k clocks of power-up, which is the base case, that is a proof for runs of any length.
//
// The induction closes only if the core shows its state at its ports within k clocks. So two bounds are claimed
// along with the rules, and proven with them: the gap between retirements, and the lag between a write and its
// retirement. They start from what two trial runs show, and are widened whenever a trace exceeds one.
//
// A trace is played on the model to get its story: the runs, and the memory that each started with. A core is blamed
// only for a story that a real memory could give. One that is a single run from PC 0 is a program, which the
// simulated board then confirms.
package prove

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/internal/cache"
	"slxs/internal/text"
	"slxs/internal/tool"
	"slxs/internal/tool/yosys"
	"slxs/rtl/formal"
)

// A Verdict is what a search came to.
type Verdict string

// The verdicts.
const (
	Proven  Verdict = "proven"
	Bounded Verdict = "bounded"
	Faulty  Verdict = "fault"
)

// DefaultTime is how long the search takes at most, unless it is told otherwise.
const DefaultTime = 2 * time.Minute

// A Proof is the job of proving a core.
type Proof struct {
	// Board names the design. It is simulated only to confirm a fault.
	Board     target.Choice
	AnyClocks bool
	Time      time.Duration
	// StepsOnly leaves a fault with its steps: no program is sought, and nothing is simulated.
	StepsOnly bool
}

// A Result is a verdict and its grounds.
type Result struct {
	Verdict Verdict
	// Depth is in clocks: those that the induction needed, that were searched after the reset, or that a fault takes.
	Depth int
	// Gap is the most clocks that an instruction was seen to take.
	Gap int
	// Clocks is what each instruction was held to, or 0.
	Clocks int
	// Reason says why no proof closed.
	Reason string
	Cached bool
	Fault  *Fault
}

// A Fault is a broken rule, and the way to it.
type Fault struct {
	Rule  Rule
	Steps []string
	// Wave is a VCD of the core's ports.
	Wave []byte
	// Confirmed is the simulated board's verdict on a program that shows the fault. Without one, Unconfirmed says why.
	Confirmed   *verdict.Verdict
	Unconfirmed string
}

// Do returns an error only if there is no verdict.
func (p Proof) Do(ctx context.Context, listener notice.Listener) (*Result, error) {
	t, err := target.New(p.Board, notice.WithoutProgress(listener))
	if err != nil {
		return nil, err
	}
	result, err := p.prove(ctx, t, listener)
	if errors.Is(err, yosys.ErrStructure) {
		return nil, failure.BadInput.Of(err)
	}
	return result, failure.Trouble.Of(err)
}

func (p Proof) prove(ctx context.Context, t *target.Target, listener notice.Listener) (*Result, error) {
	if err := tool.Need("yosys"); err != nil {
		return nil, err
	}
	abc, err := findABC()
	if err != nil {
		return nil, err
	}
	m, err := buildModel(ctx, t, p.AnyClocks)
	if err != nil {
		return nil, err
	}
	result := &Result{Clocks: m.clocks, Cached: true}
	found, err := p.remembered(ctx, m, abc, func() (finding, error) {
		result.Cached = false
		return p.search(ctx, m, abc, listener)
	})
	if err != nil {
		return nil, err
	}
	result.Verdict, result.Depth, result.Gap, result.Reason = found.Verdict, found.Depth, found.Gap, found.Reason
	if found.Verdict == Faulty {
		result.Fault, err = p.explain(ctx, t, m, found)
	}
	return result, err
}

func (p Proof) search(ctx context.Context, m *model, abc string, listener notice.Listener) (finding, error) {
	limited, cancel := context.WithTimeout(ctx, p.Time)
	defer cancel()
	listener.Step(fmt.Sprintf("searching for a proof or a fault with ABC, for at most %v", p.Time))
	var depth atomic.Int64
	s := &search{model: m, solver: solver{name: abc, inputs: m.circuit.Inputs}}
	s.progress = func(clocks int) { depth.Store(int64(clocks)) }
	stopShowing := showProgress(listener, p.Time, &depth)
	found, err := s.run(limited)
	stopShowing()
	if err == nil && found.Verdict == Faulty && !p.StepsOnly {
		listener.Step("found a fault; looking for a program that shows it")
		found.Plain = s.plain(ctx)
	}
	return found, cmp.Or(ctx.Err(), err)
}

func showProgress(listener notice.Listener, limit time.Duration, depth *atomic.Int64) (stop func()) {
	const interval = 250 * time.Millisecond
	start := time.Now()
	done, ended := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(ended)
		for {
			select {
			case <-done:
				return
			case <-time.After(interval):
				task := "no fault within " + text.Count(depth.Load(), "clock")
				listener.Progress(task, uint64(min(time.Since(start), limit)), uint64(limit))
			}
		}
	}()
	return func() {
		close(done)
		<-ended
	}
}

// searchVersion is part of the cache's key. Raise it with any change to what a finding means.
const searchVersion = "1"

// The kinds of the cache's entries: for any time limit, and for one.
const finalKind, boundedKind = "proof", "search"

var errNotFinal = errors.New("more time may give another verdict")

// remembered keeps a proof or a fault for any time limit, and a bounded verdict for its own.
func (p Proof) remembered(ctx context.Context, m *model, abc string, find func() (finding, error)) (finding, error) {
	files := map[string][]byte{"model.aag": m.text, contractFile: formal.Contract}
	keyed := []string{searchVersion, tool.Identity(abc), fmt.Sprint(m.clocks, p.StepsOnly)}
	var bounded finding
	final, err := cached(ctx, cache.Key(finalKind, files, keyed...), func() (finding, error) {
		found, err := cached(ctx, cache.Key(boundedKind, files, append(keyed, p.Time.String())...), find)
		if err == nil && found.Verdict == Bounded {
			bounded, err = found, errNotFinal
		}
		return found, err
	})
	if errors.Is(err, errNotFinal) {
		return bounded, nil
	}
	return final, err
}

func cached(ctx context.Context, key string, find func() (finding, error)) (found finding, err error) {
	const file = "finding.json"
	dir, err := cache.Dir(ctx, key, func(dir string) error {
		found, err := find()
		if err != nil {
			return err
		}
		data, err := json.Marshal(found)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, file), data, 0o666)
	})
	if err != nil {
		return found, err
	}
	data, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		return found, err
	}
	return found, json.Unmarshal(data, &found)
}

// powerUps is how many of them a program is tried from.
const powerUps = 8

func (p Proof) explain(ctx context.Context, t *target.Target, m *model, found finding) (*Fault, error) {
	shown := found.Trace
	if found.Plain != nil {
		shown = found.Plain
	}
	told := m.play(shown, nil) // a trace that has been played holds its settings
	if told.broken == nil {
		return nil, errors.New("the fault does not show when its trace is played")
	}
	fault := &Fault{Rule: *told.broken, Steps: told.steps(m.clocks), Wave: told.wave()}
	switch {
	case p.StepsOnly:
		fault.Unconfirmed = "no program was sought"
	case len(told.runs) > 1:
		fault.Unconfirmed = "it takes more than one run, and no program was found that shows it in one"
	case found.Plain == nil:
		fault.Unconfirmed = "no short program from PC 0 was found that shows it"
	default:
		fault.Confirmed, fault.Unconfirmed = p.confirm(ctx, t, told.last())
	}
	return fault, ctx.Err()
}

// confirm runs the program on the simulated board. It returns the verdict if that fails, and otherwise why not.
func (p Proof) confirm(ctx context.Context, t *target.Target, r *run) (*verdict.Verdict, string) {
	options := cosim.Options{MaxCycles: uint64(len(r.retired)), HashOnly: true, AnyClocks: p.AnyClocks}
	limits := []uint64{options.MaxCycles + 1, options.MaxCycles}
	if r.stopped {
		limits = append(limits, max(options.MaxCycles, 1)-1)
	}
	for seed := int32(1); seed <= powerUps; seed++ {
		for _, options.MaxCycles = range limits {
			v, err := verdict.Simulated(t, target.Boot{Seed: seed, Quiet: true}).Compare(ctx, r.image(), options)
			if err != nil {
				return nil, "the simulated board could not try it: " + err.Error()
			}
			if v.FailedInUse() {
				return v, ""
			}
		}
	}
	const causes = "It may need another power-up state, a stop in a certain clock, an x, or read data that the " +
		"contract does not promise; or synthesis reads the design otherwise than Verilator does"
	return nil, fmt.Sprintf("the simulated board runs it rightly from %d power-ups. %s", powerUps, causes)
}
