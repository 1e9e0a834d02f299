package batch

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"slxs/board"
	"slxs/cmd/internal/verdict"
	"slxs/internal/pipeline"
)

const (
	// roundCases is the most cases between two comparisons of the whole memory, which no result may precede.
	roundCases = 64
	// aheadSize bounds the traces that wait for the board, in cycles and words.
	aheadSize = 2 << 20
	// mostLosses is how often a case may lose an answer before it runs alone, where answers can be asked for again.
	mostLosses = 2
)

// An entry is a case that has been read and not yet reported.
type entry struct {
	*trace
	losses  int
	settled bool // its result is final
}

// A session is one batch on one board.
//
// The cases go in rounds, with many in flight. Reading cases, running the reference and reporting all happen
// between rounds, so that the line never waits for them. For each case, the board is sent only the inputs and the
// starting values of the words that the run uses. Of a buffer, only the words in use are sent and read.
type session struct {
	Batch
	bench  *verdict.Bench
	client *board.Board
	line   pipeline.Line
	tracer *tracer
	mirror *mirror // nil while the board's memory is not known
	queue  []*entry
	// roundSize shrinks after a mismatch, which voids the rest of its round.
	roundSize int
	// cycleClocks is how many clocks to allow for an instruction.
	cycleClocks     uint64
	totalClocksOnly bool

	next    func() (Case, error, bool)
	badCase error
	// inHand is the first case that the board has not got through, and so the one to blame for a breakdown.
	inHand *entry
	// brokeDown means that no further case is run.
	brokeDown bool
}

// OnBoard flashes the program, and co-simulates each case on the bench. A fault in a case is a Result, not an error.
func (b Batch) OnBoard(ctx context.Context, bench *verdict.Bench) error {
	next, stop := iter.Pull2(b.Cases)
	defer stop()
	s := &session{Batch: b, bench: bench, next: next, tracer: &tracer{machine: newMachine(b.Image)}}
	for {
		if err := s.refill(ctx); err != nil || len(s.queue) == 0 {
			return cmp.Or(err, s.badCase)
		}
		s.inHand = s.queue[0]
		err := bench.Use(ctx, func(client *board.Board) error { return s.runAll(ctx, client) })
		var broke *verdict.Breakdown
		if !errors.As(err, &broke) || broke.Phase == verdict.AtPowerOff {
			return cmp.Or(err, s.badCase)
		}
		if err := s.judgeBreakdown(ctx, broke); err != nil {
			return err
		}
	}
}

// runAll runs rounds on one connection, until no case is left.
func (s *session) runAll(ctx context.Context, client *board.Board) error {
	s.client, s.line, s.mirror = client, client.Pipeline(), nil
	s.roundSize = roundCases
	s.cycleClocks = uint64(client.Info().ClocksPerCycle)
	for len(s.queue) > 0 {
		if err := s.advance(ctx); err != nil {
			return cmp.Or(s.reportSettled(), err)
		}
		if err := s.refill(ctx); err != nil {
			return err
		}
	}
	return nil
}

// refill reports what is settled, and reads on until a case waits for the board or none is left.
func (s *session) refill(ctx context.Context) error {
	for {
		if err := s.reportSettled(); err != nil {
			return err
		}
		if s.badCase == nil {
			s.badCase = s.readAhead(ctx)
		}
		if len(s.queue) == 0 || !s.queue[0].settled {
			return nil
		}
	}
}

func (s *session) readAhead(ctx context.Context) error {
	var size uint64
	for _, e := range s.queue {
		size += e.size()
	}
	for len(s.unsettled()) < roundCases && len(s.queue) < 2*roundCases && size < aheadSize {
		c, err, ok := s.next()
		if !ok || err != nil {
			return err
		}
		t, err := s.tracer.follow(ctx, c, s.MaxCycles)
		if err != nil {
			return err
		}
		t.result.NotRun = s.brokeDown
		s.queue = append(s.queue, &entry{trace: t, settled: s.brokeDown})
		size += t.size()
	}
	return nil
}

func (s *session) unsettled() []*entry {
	return slices.DeleteFunc(slices.Clone(s.queue), func(e *entry) bool { return e.settled })
}

func (s *session) reportSettled() error {
	for len(s.queue) > 0 && s.queue[0].settled {
		s.queue[0].result.TotalClocksOnly = s.totalClocksOnly
		if err := s.Report(s.queue[0].result); err != nil {
			return err
		}
		s.queue = s.queue[1:]
	}
	return nil
}

// advance runs one round, which starts with the oldest case.
func (s *session) advance(ctx context.Context) error {
	oldest := s.queue[0]
	s.inHand = oldest
	err := s.load(ctx)
	if errors.Is(err, board.ErrVerify) {
		return s.diagnose(ctx, []*entry{oldest}, &evidence{atLoad: true})
	}
	if err != nil {
		return err
	}
	if s.runsAlone(oldest) {
		return s.runAlone(ctx, oldest)
	}
	var entries []*entry
	for _, e := range s.unsettled() {
		if len(entries) < s.roundSize && !s.runsAlone(e) {
			entries = append(entries, e)
		}
	}
	return s.runTogether(ctx, entries)
}

// load flashes the program, unless the board's memory is known.
func (s *session) load(ctx context.Context) error {
	if s.mirror != nil {
		return nil
	}
	if !s.AnyClocks {
		checksEach, err := s.client.CheckClocks(ctx)
		if err != nil {
			return err
		}
		s.totalClocksOnly = !checksEach
	}
	if err := s.client.Flash(ctx, s.Image); err != nil {
		return err
	}
	s.mirror = &mirror{*s.Image.Memory()}
	return nil
}

// runsAlone reports whether a case is too long for the board to answer at its end, or has lost too many answers.
func (s *session) runsAlone(e *entry) bool {
	const extraCycles = 2 // the one that limit allows, and the one that is only looked at
	return e.losses >= mostLosses || e.state.Cycles+extraCycles > s.line.PromptClocks()/s.cycleClocks
}

// limit lets a board that misses the halt show that, and go no further.
func (s *session) limit(e *entry) uint64 { return min(e.state.Cycles+1, s.MaxCycles) }
