package cosim

import (
	"context"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/pipeline"
)

const (
	quickStopsInLap = 127
	wordsInRead     = 32
	// slowestCycle is the clocks after which the board resets a core that has finished no instruction.
	slowestCycle = 256
	// longestQuickRun is the most cycles between quick stops. The board answers nothing while it runs them.
	longestQuickRun = 512
)

// A quickStop is what the board said at a stop where it did not wait for the host. A lost answer leaves a nil.
type quickStop struct {
	limit   uint64
	state   *wire.State
	digests []*wire.Digest // of the watched ranges
	reads   []*quickRead   // of the rows written since the stop before
	// stillRan means that the core had not stopped when the board answered.
	stillRan bool
}

type quickRead struct {
	board.Range
	words []slxs.Word
}

func (q *quickStop) isComplete() bool {
	unread := func(r *quickRead) bool { return r.words == nil }
	answered := q.state != nil && !slices.Contains(q.digests, nil) && !slices.ContainsFunc(q.reads, unread)
	return answered && !q.stillRan
}

// planQuickStops returns the next stops, short of the run's last one.
func (s *session) planQuickStops(ctx context.Context) (stops []*quickStop, err error) {
	ahead := *s.ref
	for len(stops) < quickStopsInLap {
		limit := s.nextStop(ahead.Cycles, s.MaxCycles)
		if err := ahead.Advance(ctx, limit); err != nil {
			return nil, err
		}
		if limit == s.MaxCycles || ahead.Halted() {
			break
		}
		stop := &quickStop{limit: limit, digests: make([]*wire.Digest, len(s.watched))}
		if !s.HashOnly {
			stop.reads = quickReads(rowRanges(&ahead.Written))
		}
		clear(ahead.Written[:])
		stops = append(stops, stop)
	}
	return stops, nil
}

func quickReads(ranges []board.Range) (reads []*quickRead) {
	for _, r := range ranges {
		for start := r.Start; start < r.End; start += wordsInRead {
			reads = append(reads, &quickRead{Range: board.Range{Start: start, End: min(start+wordsInRead, r.End)}})
		}
	}
	return reads
}

// makeQuickStops takes the board through the stops, with many in flight, and records its answers.
func (s *session) makeQuickStops(ctx context.Context, stops []*quickStop) error {
	return s.board.Pipeline().Exchange(ctx, func(yield func(pipeline.Request) bool) {
		for _, stop := range stops {
			for _, request := range s.requestsAt(stop) {
				if !yield(request) {
					return
				}
			}
		}
	})
}

// requestsAt asks each question twice on a line that loses answers, since the board has moved on by the time
// that a loss shows.
func (s *session) requestsAt(stop *quickStop) []pipeline.Request {
	run := s.quickRun(stop.limit, func(outcome pipeline.Outcome, state wire.State) {
		if s.answered(stop, outcome) && stop.state == nil {
			stop.state = &state
			stop.stillRan = stop.stillRan || state.Running
		}
	})
	requests := append([]pipeline.Request{run}, s.memoryQuestions(stop)...)
	if !s.lostAnswer && s.board.Stats().Retries == 0 {
		return requests
	}
	query := pipeline.Request{ReplyBytes: wire.StateBytes, Done: run.Done}
	query.Op = wire.Query
	if !s.AnyClocks && !s.result.TotalClocksOnly {
		query.Data = wire.AppendKey(nil)
	}
	return slices.Concat(requests, []pipeline.Request{query}, s.memoryQuestions(stop))
}

// quickRun holds back the requests behind it until the core has stopped.
func (s *session) quickRun(limit uint64, done func(pipeline.Outcome, wire.State)) pipeline.Request {
	const spareCycles = 2 // for starting, and for the instruction that is not committed
	return pipeline.Run(limit, (s.Every+spareCycles)*slowestCycle, done)
}

func (s *session) memoryQuestions(stop *quickStop) (requests []pipeline.Request) {
	for _, read := range stop.reads {
		words := make([]slxs.Word, read.End-read.Start)
		requests = append(requests, pipeline.Read(read.Start, words, func(outcome pipeline.Outcome) {
			if s.answered(stop, outcome) && read.words == nil {
				read.words = words
			}
		}))
	}
	for i, r := range s.watched {
		requests = append(requests, pipeline.Hash(r.Start, r.End, func(outcome pipeline.Outcome, digest wire.Digest) {
			if s.answered(stop, outcome) && stop.digests[i] == nil {
				stop.digests[i] = &digest
			}
		}))
	}
	return requests
}

// answered notes what became of a request, and reports whether it has an answer.
func (s *session) answered(stop *quickStop, outcome pipeline.Outcome) bool {
	s.lostAnswer = s.lostAnswer || outcome == pipeline.Lost
	stop.stillRan = stop.stillRan || outcome == pipeline.Refused
	return outcome == pipeline.Answered
}

// readsFit reports whether memory has the words that were read.
func (q *quickStop) readsFit(memory *slxs.Memory) bool {
	for _, read := range q.reads {
		if read.words != nil && !slices.Equal(read.words, memory[read.Start:read.End]) {
			return false
		}
	}
	return true
}

// digestsFit reports whether memory has the digests that came.
func (q *quickStop) digestsFit(memory *slxs.Memory, watched []board.Range) bool {
	for i, r := range watched {
		if q.digests[i] != nil && *q.digests[i] != wire.HashWords(memory[r.Start:r.End]) {
			return false
		}
	}
	return true
}

// recordQuickStop makes the result show a quick stop that went wrong, since the fault may never come again.
// If the answers do not tell what memory held there, it shows the board as it stands, at most at cycle end.
func (s *session) recordQuickStop(ctx context.Context, stop *quickStop, end uint64) error {
	got := s.ref.Mem
	s.result.WordsRead = 0
	for _, read := range stop.reads {
		s.result.WordsRead += copy(got[read.Start:], read.words)
	}
	if stop.isComplete() {
		if wrong := differences(&s.ref.Mem, &got); len(wrong) > 0 && stop.digestsFit(&s.ref.Mem, s.watched) {
			return misread(wrong[0].Addr, wrong[0].Actual, wrong[0].Expected)
		}
		read := got
		for i, r := range s.watched {
			mendLoneWord(got[r.Start:r.End], *stop.digests[i])
		}
		if stop.readsFit(&got) && stop.digestsFit(&got, s.watched) {
			s.result.Memory, s.result.Differences = &got, differences(&s.ref.Mem, &got)
			s.result.inferred = got != read
			return nil
		}
	}

	state, err := s.board.Stop(ctx)
	if err != nil {
		return err
	}
	if err := s.ref.Advance(ctx, min(state.Cycles, end)); err != nil {
		return err
	}
	s.result.Board, s.result.Reference = state, s.ref.State()
	return s.compareMemory(ctx, s.takeRowsToRead(true))
}

// mendLoneWord gives words that digest, if a change to one of them does it. The hash is linear, so undoing
// its steps on the error leaves the wrong bits alone once it reaches their word.
func mendLoneWord(words []slxs.Word, digest wire.Digest) {
	wrongBits := uint64(digest ^ wire.HashWords(words))
	for i := len(words) - 1; i >= 0; i-- {
		if wrongBits <= uint64(slxs.WordMask) {
			words[i] ^= slxs.Word(wrongBits)
			return
		}
		wrongBits = undoHashStep(wrongBits)
	}
}

// undoHashStep inverts the three shifts of a wire.Digest, last first.
func undoHashStep(d uint64) uint64 {
	for shift := 17; shift < 64; shift *= 2 {
		d ^= d << shift
	}
	for shift := 7; shift < 64; shift *= 2 {
		d ^= d >> shift
	}
	for shift := 13; shift < 64; shift *= 2 {
		d ^= d << shift
	}
	return d
}
