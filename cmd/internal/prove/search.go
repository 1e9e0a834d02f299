package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"slxs/cmd/internal/prove/aig"
)

const (
	resetClocks  = 8 // at power-up
	startClocks  = 2 // from then until the core is busy
	watchedWords = 7
	addressBits  = 16
	// noBound is a gap that only a hang exceeds.
	noBound = 255
	// baseMargin is how many clocks more than the induction needs are searched from power-up.
	baseMargin = 1
)

// settings give values to inputs of the contract.
type settings map[string]uint64

// bounds are the most clocks between two retirements, and for which a write may differ from its retirement.
type bounds struct{ gap, lag int }

func (b bounds) widened(other bounds) bounds {
	return bounds{max(b.gap, other.gap), max(b.lag, other.lag)}
}

func (m *model) settings(b bounds) settings {
	return settings{
		"stated_clocks_i": uint64(m.clocks),
		"longest_gap_i":   uint64(b.gap),
		"longest_lag_i":   uint64(b.lag),
		"spares_used_i":   0,
		"closed_i":        0,
		"plain_i":         0,
	}
}

// A finding is what a search came to. It is kept in the cache.
type finding struct {
	Verdict Verdict
	Depth   int
	Gap     int
	Reason  string
	// Trace leads to a fault, and Plain, if there is one, does so in one run from PC 0.
	Trace, Plain trace
}

// A search has solvers look for a fault clock by clock, each under some of the rules. One more probes far ahead of
// them, and one tries the induction.
type search struct {
	*model
	solver   solver
	progress func(depth int)

	mu      sync.Mutex
	stop    context.CancelFunc
	cleared []int // the clocks from power-up that each of the solvers has found free of faults
	probed  int   // likewise, under all the rules
	bounds  bounds
	// needed is how many clocks from power-up the induction needs to be free of faults. It is 0 until that closes.
	needed int
	reason string
	fault  *story
	// faultClocks is how many clocks of the fault's story a solver had to find.
	faultClocks int
	trouble     error
}

// run ends with ctx, which is no error.
func (s *search) run(ctx context.Context) (finding, error) {
	const firstCycles = 40
	retiring := s.newTrial(memory(scrambled).watchAt(0)).runFrom(0, scrambled, firstCycles)
	halting := s.newTrial(watch{}).runFrom(0, zeros, firstCycles)
	for _, tried := range []*story{retiring, halting} {
		s.bounds = s.bounds.widened(tried.seen)
		if tried.broken != nil {
			s.fault, s.faultClocks = tried, len(tried.trace)
			return s.finding(), nil
		}
	}
	// A core that cannot do both breaks a rule, so this guards against a model in which no run counts.
	if len(retiring.last().retired) == 0 || !halting.last().halted {
		return finding{}, errors.New("in the model, the core breaks no rule, and yet does not retire and halt")
	}
	s.bounds.lag++ // a story counts the clocks before the last

	const otherSolvers = 2
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	s.cleared = make([]int, min(max(1, runtime.NumCPU()-otherSolvers), len(rules)))
	var solvers sync.WaitGroup
	for share := range s.cleared {
		solvers.Go(func() { s.end(ctx, s.lookForFault(ctx, share)) })
	}
	solvers.Go(func() { s.end(ctx, s.induct(ctx)) })
	solvers.Go(func() { s.end(ctx, s.probe(ctx)) })
	solvers.Wait()
	return s.finding(), s.trouble
}

// update changes the search's state, and stops the solvers once that is a verdict.
func (s *search) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	s.progress(s.depth())
	if s.fault != nil || s.trouble != nil || s.isProven() {
		s.stop()
	}
}

func (s *search) end(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		s.update(func() { s.trouble = err })
	}
}

func (s *search) isProven() bool { return s.needed > 0 && s.clearedOfAll() >= s.needed }

func (s *search) clearedOfAll() int { return max(slices.Min(s.cleared), s.probed) }

func (s *search) depth() int { return max(s.clearedOfAll(), resetClocks) - resetClocks }

func (s *search) finding() finding {
	found := finding{Gap: s.bounds.gap}
	switch {
	case s.fault != nil:
		found.Verdict, found.Trace = Faulty, s.fault.trace
		found.Depth = max(len(found.Trace)-resetClocks, 0)
	case s.isProven():
		found.Verdict, found.Depth = Proven, s.needed
	case s.needed > 0:
		found.Verdict, found.Depth = Bounded, s.depth()
		found.Reason = "the induction closed, but the time ran out before its base case was searched"
	default:
		found.Verdict, found.Depth = Bounded, s.depth()
		found.Reason = cmp.Or(s.reason, "the time ran out before the induction closed")
	}
	return found
}

// lookForFault searches ever deeper from power-up, under one share of the rules.
func (s *search) lookForFault(ctx context.Context, share int) error {
	var own []aig.Literal
	for i, rule := range s.circuit.Port("broken_o") {
		if i%len(s.cleared) == share {
			own = append(own, rule)
		}
	}
	tied := s.settings(bounds{gap: noBound})
	found, err := s.solver.search(ctx, s.circuit.Encode(tied, own), 0, 0, func(clocks int) {
		s.update(func() { s.cleared[share] = clocks })
	})
	if err != nil {
		return err
	}
	return s.blameTrace(ctx, found, tied)
}

// probe runs the crowded trials, and then asks for a fault anywhere within ever more instructions. Where there is
// one, that is far quicker than clearing each clock before it.
func (s *search) probe(ctx context.Context) error {
	for seed := uint64(0); seed < 2*crowdedTrials && ctx.Err() == nil; seed++ {
		if tried := s.crowded(seed, seed >= crowdedTrials); tried.broken != nil {
			return s.blame(ctx, tried, len(tried.trace))
		}
	}
	tied := s.settings(bounds{gap: noBound})
	problem := s.circuit.Encode(tied, s.circuit.Port("has_broken_o"))
	for instructions := 3; ; instructions++ {
		clocks := resetClocks + (instructions+1)*s.currentBounds().gap
		found, err := s.solver.search(ctx, problem, clocks, clocks+1, func(int) {})
		if err != nil {
			return err
		}
		if found != nil {
			return s.blameTrace(ctx, found, tied)
		}
		s.update(func() { s.probed = clocks })
	}
}

func (s *search) blameTrace(ctx context.Context, found trace, tied settings) error {
	told := s.play(found, tied)
	if told.broken == nil {
		return errors.New("the solver's fault does not show when its trace is played")
	}
	return s.blame(ctx, told, len(told.trace))
}

const rereads = "the core relies on reading one word twice, which the proof follows only for the instruction in hand"

// blame takes a story that breaks a rule. If no memory could give it, it looks for one as long that a memory can.
func (s *search) blame(ctx context.Context, told *story, clocks int) (err error) {
	if mended := s.mended(told); told.impossible && mended.broken != nil {
		told = mended
	}
	if told.impossible {
		s.update(func() { s.reason = rereads })
		told, err = s.exact(ctx, told, allSpares, false, clocks)
	}
	if told != nil {
		s.update(func() {
			if s.fault == nil {
				s.fault, s.faultClocks = told, clocks
			}
		})
	}
	return err
}

const fewSpares, allSpares = 7, 17

// exact returns a story like another, of at most that many clocks, in which every word but a few is zero.
// It returns nil if there is none. Asking once, at the full depth, is far quicker than asking at each.
func (s *search) exact(ctx context.Context, like *story, spares int, plain bool, clocks int) (*story, error) {
	tied := s.settings(bounds{gap: noBound})
	if like.seen.gap >= noBound {
		tied["longest_gap_i"] = uint64(s.currentBounds().gap) // the solver need only find the start of a hang
	}
	tied["spares_used_i"], tied["closed_i"] = 1<<spares-1, 1
	if plain {
		tied["plain_i"] = 1
	}
	problem := s.circuit.Encode(tied, s.circuit.Port("has_broken_o"))
	found, err := s.solver.search(ctx, problem, clocks, clocks+1, func(int) {})
	if found == nil {
		return nil, err
	}
	told := s.play(s.upToFault(found, tied), tied)
	told.goOn(zeros)
	if told.broken == nil || told.impossible {
		return nil, nil
	}
	return told, nil
}

func (s *search) currentBounds() bounds {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.bounds
}

// plainTime limits each search for a program.
const plainTime = 20 * time.Second

// plain returns a trace of one run from PC 0 that shows the fault, or nil. It has room for a jump or two more.
func (s *search) plain(ctx context.Context) trace {
	if len(s.fault.runs) == 0 {
		return nil
	}
	if len(s.fault.runs) == 1 && s.fault.last().start == 0 {
		return s.fault.trace
	}
	if tried := s.fromZero(s.fault); tried.broken != nil {
		return tried.trace
	}
	attempts := []int{fewSpares, allSpares}
	if len(s.fault.runs) > 1 {
		attempts = attempts[:1] // it very likely needs them
	}
	for jumps, spares := range attempts {
		limited, cancel := context.WithTimeout(ctx, plainTime)
		told, _ := s.exact(limited, s.fault, spares, true, s.faultClocks+(jumps+1)*s.bounds.gap)
		cancel()
		if told != nil { // without one, the fault still has its steps
			return told.trace
		}
	}
	return nil
}

// induct finds bounds that hold, and then tries to show that a run which has kept the rules and the bounds for some
// clocks keeps them for one more.
func (s *search) induct(ctx context.Context) error {
	for {
		b := s.currentBounds()
		if b.lag > 4*b.gap+resetClocks {
			s.update(func() { s.reason = "the core can hold a write back for many instructions, unseen at its ports" })
			return nil
		}
		// One instruction shows most bounds that are too tight. A second may cost more than the whole proof.
		searched := resetClocks + startClocks + b.gap + b.lag
		holds, err := s.checkBounds(ctx, b, 0, searched)
		if err != nil || s.hasEnded() {
			return err
		}
		if !holds {
			continue
		}

		longest := searched + 3*b.gap
		all := slices.Concat(s.circuit.Port("broken_o"), s.circuit.Port("exceeded_o"))
		steps, err := s.solver.induct(ctx, s.circuit.Encode(s.settings(b), all), longest)
		if err != nil {
			return err
		}
		// The bounds are a part of what the induction claims. If it failed, a rare longer stall may be why.
		needed := cmp.Or(steps, longest) + baseMargin
		holds, err = s.checkBounds(ctx, b, searched, needed)
		switch {
		case err != nil || s.hasEnded():
			return err
		case holds && steps > 0:
			s.update(func() { s.needed = needed })
			return nil
		case holds:
			const hidden = "the induction does not close within %d clocks, as with a cache or other state that the " +
				"ports do not show in that time"
			s.update(func() { s.reason = cmp.Or(s.reason, fmt.Sprintf(hidden, longest)) })
			return nil
		}
	}
}

func (s *search) hasEnded() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.fault != nil || s.reason == rereads
}

// checkBounds reports whether the bounds hold in the clocks from first up to end. If not, it widens them to what the
// core then does, or finds that it hangs.
func (s *search) checkBounds(ctx context.Context, b bounds, first, end int) (bool, error) {
	if end <= first {
		return true, nil
	}
	tied := s.settings(b)
	found, err := s.solver.search(ctx, s.circuit.Encode(tied, s.circuit.Port("exceeded_o")), first, end, func(int) {})
	if found == nil {
		return err == nil, err
	}
	told := s.play(found, tied)
	told.goOn(scrambled)
	if told.broken != nil {
		return false, s.blame(ctx, told, len(found))
	}
	wider := b.widened(told.seen)
	if wider == b {
		wider.lag++
	}
	s.update(func() { s.bounds = wider })
	return false, nil
}
