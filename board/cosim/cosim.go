// Package cosim runs a program on a board and on the reference simulator, and
// compares them: every cycle by signature, and the memory by reading it back.
// On a difference it finds the first wrong cycle, over the serial protocol alone.
//
// # Comparing
//
// A board keeps no trace. It folds each instruction's write and branch into a signature, and it can hash or
// return any part of its memory. [Run] flashes the program and lets the board run free. The reference follows,
// and checks each state that the board reports. Memory can be compared only while the core stands still:
//
//   - A stop is a cycle at which it does: the last one, and one after each Options.Every cycles.
//   - At a full stop the board waits while the host reads back the written rows and hashes the whole memory.
//   - At a quick stop it does not wait, since the questions are queued behind the run. Only the watched ranges
//     are hashed, which hold every row that the program uses.
//   - A lap is up to 127 quick stops and then a full one. If an answer is lost, the board goes back to a
//     bookmark, the last stop before the loss.
//   - A retrace runs a lap that went wrong again, with full stops alone, since the board had moved on by the
//     time that the host knew.
//
// # Searching
//
// A difference gives a [Window] of cycles. The search first checks the monitor, the part of the board that carries
// out commands, lest the core be blamed for its faults. Then it bisects. Each step is a trial: a run from a state
// that the reference knows to a chosen cycle, where state and memory are compared. Trials differ in how they start:
//
//   - A restored trial starts in mid-program, from the reference's memory and state. It is the quickest, so the
//     search tries these first, and has one replay confirm the cycle.
//   - A replay flashes the program, starts at cycle 0 and makes the stops of the first run. It finds a fault that
//     needs more of the past than a restored state holds.
//   - A rerun is a replay on a board that has just powered up, with the very commands of the first run. Only
//     [Result.SearchFromPowerUp] makes these.
//
// The outcome is a [Divergence]. A cycle is blamed only if a trial to the cycle before agrees, and two trials to
// the cycle itself end alike. Otherwise the fault is [Intermittent], or [Transient] if it never came again.
package cosim

import (
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// Options adjust a co-simulation.
type Options struct {
	// MaxCycles is where to stop a program that has not halted. It has no default: with 0, no cycle is compared.
	MaxCycles uint64
	// Every, if not 0, compares memory after each run of that many cycles.
	// Rows that the program never uses may wait for up to 128 such comparisons.
	Every uint64
	// FullDump reads back the whole memory at the end.
	FullDump bool
	// HashOnly reads back only the words that a hash shows to differ.
	HashOnly bool
	// SkipSearch leaves Result.Divergence nil on a mismatch.
	SkipSearch bool
	// AnyClocks lets an instruction take any number of clocks. A core that hangs still fails.
	AnyClocks bool
}

// A Result is the outcome of a co-simulation.
type Result struct {
	Match bool
	// AnyClocks means that clocks were not checked. They are then 0 in Reference, and in a Divergence's outcomes.
	AnyClocks bool
	// TotalClocksOnly means that the board cannot check each instruction's clocks, so that only their sum was compared.
	TotalClocksOnly bool
	// Board and Reference are the states in which the two were last compared.
	Board, Reference wire.State
	// Memory is the board's memory at that point.
	Memory *slxs.Memory
	// WordsRead counts the words that the last comparison read back. The rest were hashed.
	WordsRead   int
	Differences []Difference
	Divergence  *Divergence

	inferred bool // a word of Differences was worked out from a hash
}

// A Difference is a word on which board and reference disagree.
type Difference struct {
	Addr             slxs.Addr
	Expected, Actual slxs.Word
}

// A session is one program on one board.
type session struct {
	Options
	board *board.Board
	image slxs.Image
	ref   *expected.Machine
	// touched marks the rows loaded, or written before the last comparison of memory.
	touched [expected.Rows]bool
	// The last cycles at which the signatures, and the memories, were seen to agree.
	signedAt, comparedAt uint64
	// seen holds the cycles in which a difference showed, once one has.
	seen   Window
	result Result
	// watched is what a quick stop hashes. If it is nil, every stop is a full one.
	watched []board.Range
	// lostAnswer means that the line has lost an answer at a quick stop.
	lostAnswer bool
	// repeated means that a second run has gone wrong too.
	repeated bool
}

func newSession(b *board.Board, image slxs.Image, options Options) *session {
	s := &session{Options: options, board: b, image: image}
	s.ref = s.referenceAtStart()
	s.result.AnyClocks = options.AnyClocks
	for row := range len(image) / slxs.RowWords {
		s.touched[row] = true
	}
	return s
}

// Run flashes image and compares the two. A mismatch is a Result, not an error.
func Run(ctx context.Context, b *board.Board, image slxs.Image, options Options) (*Result, error) {
	s := newSession(b, image, options)
	err := s.run(ctx)
	var fault *MonitorFault
	if errors.As(err, &fault) {
		s.blameMonitor(fault, s.seen)
		err = nil
	}
	if err != nil {
		return nil, err
	}
	return &s.result, nil
}

func (s *session) run(ctx context.Context) error {
	if err := s.startClockCheck(ctx); err != nil {
		return err
	}
	err := s.board.Flash(ctx, s.image)
	if errors.Is(err, board.ErrVerify) {
		return s.unloadable(ctx)
	}
	if err != nil {
		return err
	}
	seen, err := s.compare(ctx)
	if err != nil {
		s.seen = *windowAfter(s.comparedAt, s.ref.Cycles)
		return err
	}
	s.result.Match = seen == nil
	if s.result.Match || s.SkipSearch {
		return nil
	}
	s.seen = *seen
	s.result.Divergence, err = s.search(ctx, s.seen)
	if err != nil {
		return fmt.Errorf("board and reference differ by cycle %d, "+
			"but the search for the first wrong one failed: %w", seen.Last, err)
	}
	return nil
}

// startClockCheck puts the board's check of each instruction to use, or notes that it has none.
func (s *session) startClockCheck(ctx context.Context) error {
	if s.AnyClocks {
		return nil
	}
	checksEach, err := s.board.CheckClocks(ctx)
	s.result.TotalClocksOnly = !checksEach
	return err
}

func (s *session) timing() expected.Timing { return expected.TimingOf(s.board.Info(), s.AnyClocks) }

func (s *session) referenceAtStart() *expected.Machine { return expected.New(s.image, s.timing()) }

// unloadable reports a memory that does not hold the image, as a divergence at cycle 0.
func (s *session) unloadable(ctx context.Context) error {
	if err := s.compareMemory(ctx, nil); err != nil {
		return err
	}
	wrong := s.result.Differences
	if len(wrong) > 0 {
		s.result.Divergence = &Divergence{}
		s.result.Divergence.blameMemory(wrong[0])
		return s.blameStore(ctx, &s.ref.Mem, wrong)
	}
	s.result.Divergence = &Divergence{Kind: Transient}
	err := s.board.Flash(ctx, s.image)
	if errors.Is(err, board.ErrVerify) {
		s.result.Divergence.Kind = Intermittent
		return nil
	}
	return err
}

// compare runs both sides. It returns the cycles in which a difference showed, or nil.
func (s *session) compare(ctx context.Context) (seen *Window, err error) {
	if s.Every > 0 && s.Every <= longestQuickRun && s.Every < s.MaxCycles {
		s.watched, err = watchedRanges(ctx, s.image, s.MaxCycles)
	}
	for last := false; err == nil && !last; {
		if s.watched != nil {
			seen, last, err = s.lap(ctx)
		} else {
			seen, last, err = s.fullStop(ctx)
		}
	}
	return seen, err
}

// fullStop runs to the next stop, where the board waits until its whole memory is compared.
func (s *session) fullStop(ctx context.Context) (seen *Window, last bool, err error) {
	limit := s.nextStop(s.ref.Cycles, s.MaxCycles)
	seen, err = s.runTo(ctx, limit)
	if err != nil {
		return nil, false, err
	}
	last = seen != nil || s.result.Board.Halted || limit == s.MaxCycles
	if err := s.compareMemory(ctx, s.takeRowsToRead(last)); err != nil {
		return nil, false, err
	}
	if seen == nil && len(s.result.Differences) > 0 {
		seen = windowAfter(s.comparedAt, s.ref.Cycles)
	}
	if seen == nil {
		s.comparedAt = s.ref.Cycles
	}
	return seen, last || seen != nil, nil
}

// runTo lets the board run free to limit. The reference follows it, and checks each state that it reports.
func (s *session) runTo(ctx context.Context, limit uint64) (seen *Window, err error) {
	check := func(got wire.State) (goOn bool) {
		if err := s.ref.Advance(ctx, min(got.Cycles, limit)); err != nil {
			return false
		}
		if seen == nil {
			seen = s.checkState(got)
		}
		return seen == nil
	}
	got, err := s.board.Run(ctx, limit, check)
	if err != nil {
		return nil, err
	}
	check(got)
	return s.checkStop(got, limit, seen), ctx.Err()
}

// checkStop records the state in which the board stopped. If nothing is seen so far, it checks why it stopped.
func (s *session) checkStop(got wire.State, limit uint64, seen *Window) *Window {
	stoppedEarly := !got.Halted && got.Cycles < limit
	if seen == nil && (got.Halted != s.ref.Halted() || stoppedEarly) {
		seen = &Window{First: got.Cycles + 1, Last: got.Cycles + 1}
	}
	s.result.Board = got
	s.result.Reference = s.ref.State()
	return seen
}

// checkState returns the cycles in which the board left the reference, or nil if it has not.
func (s *session) checkState(got wire.State) *Window {
	if s.ref.Agrees(got) {
		s.signedAt = got.Cycles
		return nil
	}
	if s.ref.Cycles == got.Cycles {
		return windowAfter(s.signedAt, got.Cycles)
	}
	// The counts differ, so the wrong cycle may be one that the reference did not run.
	return &Window{First: s.signedAt + 1, Last: s.ref.Cycles + 1}
}

// windowAfter returns the cycles after good, up to last. It holds last at least.
func windowAfter(good, last uint64) *Window {
	return &Window{First: min(good+1, last), Last: last}
}
