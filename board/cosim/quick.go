package cosim

import (
	"context"
	"encoding/binary"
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
	run := s.quickRun(stop.limit)
	run.Done = s.onAnswer(stop, func(data []byte) {
		if stop.state == nil {
			state := wire.DecodeState(data)
			stop.state = &state
			stop.stillRan = stop.stillRan || state.Running
		}
	})
	questions := s.memoryQuestions(stop)
	requests := append([]pipeline.Request{run}, questions...)
	if !s.lostAnswer && s.board.Stats().Retries == 0 {
		return requests
	}
	query := pipeline.Request{ReplyBytes: wire.StateBytes, Done: run.Done}
	query.Op = wire.Query
	if !s.AnyClocks && !s.result.TotalClocksOnly {
		query.Data = wire.AppendKey(nil)
	}
	return slices.Concat(requests, []pipeline.Request{query}, questions)
}

// quickRun holds back the requests behind it until the core has stopped.
func (s *session) quickRun(limit uint64) pipeline.Request {
	const spareCycles = 2 // for starting, and for the instruction that is not committed
	return pipeline.Run(limit, (s.Every+spareCycles)*slowestCycle, func(pipeline.Outcome, wire.State) {})
}

func (s *session) memoryQuestions(stop *quickStop) (requests []pipeline.Request) {
	ask := func(op wire.Op, r board.Range, replyBytes int, use func(data []byte)) {
		request := pipeline.Request{ReplyBytes: replyBytes, Done: s.onAnswer(stop, use)}
		request.Header = wire.Header{Op: op, First: uint16(r.Start), Last: uint16(r.End - 1)}
		requests = append(requests, request)
	}
	for _, read := range stop.reads {
		count := read.End - read.Start
		ask(wire.Read, read.Range, wire.PackedBytes(count), func(data []byte) {
			if read.words == nil {
				read.words = make([]slxs.Word, count)
				wire.Unpack(read.words, data)
			}
		})
	}
	for i, r := range s.watched {
		ask(wire.Hash, r, wire.HashBytes, func(data []byte) {
			if stop.digests[i] == nil {
				digest := wire.Digest(binary.LittleEndian.Uint64(data))
				stop.digests[i] = &digest
			}
		})
	}
	return requests
}

func (s *session) onAnswer(stop *quickStop, use func(data []byte)) func(pipeline.Outcome, []byte) {
	return func(outcome pipeline.Outcome, data []byte) {
		switch outcome {
		case pipeline.Answered:
			use(data)
		case pipeline.Lost:
			s.lostAnswer = true
		case pipeline.Refused:
			stop.stillRan = true
		}
	}
}
