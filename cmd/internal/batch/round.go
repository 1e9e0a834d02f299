package batch

import (
	"context"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/internal/pipeline"
)

// A round is cases that are in flight together.
type round struct {
	*session
	// watched holds every word that a case of the round needs or writes. It is hashed after each of them,
	// so that none can spoil another unseen.
	watched  []board.Range
	attempts []*attempt
	// broken means that the board may have left the mirror, so that later answers say nothing of their own cases.
	broken bool
	yield  func(pipeline.Request) bool
	ended  bool // the line takes no more requests
}

func (s *session) runTogether(ctx context.Context, entries []*entry) error {
	r := &round{session: s, watched: watchedBy(entries)}
	inFlight := len(entries)
	if s.bench.Simulated() {
		inFlight = 1 // waiting costs nothing there, and a breakdown then shows its case
	}
	for flight := range slices.Chunk(entries, inFlight) {
		if err := r.fly(ctx, flight); err != nil {
			return err
		}
	}
	return s.judge(ctx, r.attempts)
}

// fly sends cases without waiting for their answers, and returns when all have come.
func (r *round) fly(ctx context.Context, entries []*entry) error {
	first := len(r.attempts)
	err := r.line.Exchange(ctx, func(yield func(pipeline.Request) bool) {
		r.yield = yield
		for _, e := range entries {
			if r.broken || r.ended {
				return
			}
			r.sendCase(e)
		}
	})
	for _, a := range r.attempts[first:] {
		r.inHand = a.entry
		if a.unanswered > 0 {
			break
		}
	}
	return err
}

func watchedBy(entries []*entry) (ranges []board.Range) {
	var touched [slxs.MemoryWords]bool
	for _, e := range entries {
		for _, w := range e.needed {
			touched[w.addr] = true
		}
		for _, w := range e.writes {
			touched[w.addr] = true
		}
	}
	for addr, isTouched := range touched {
		if isTouched {
			ranges = board.AppendRange(ranges, board.Range{Start: addr, End: addr + 1}, hashGap+1)
		}
	}
	return ranges
}

// send sends a request of the latest attempt.
func (r *round) send(request pipeline.Request) {
	a, done := r.attempts[len(r.attempts)-1], request.Done
	if done != nil {
		a.unanswered++
		request.Done = func(outcome pipeline.Outcome, data []byte) {
			if outcome != pipeline.Lost {
				a.unanswered--
			}
			done(outcome, data)
		}
	}
	if !r.ended {
		r.ended = !r.yield(request)
	}
}

func (r *round) sendCase(e *entry) {
	a := newAttempt(e)
	r.attempts = append(r.attempts, a)
	r.sendStart(a)
	r.sendRun(a)
	r.mirror.run(a.trace)
	r.sendReads(a)
	r.sendHashes(a)
}

// sendStart makes the board start the case as it would after a fresh load. The answers are not needed,
// since the checks after the run show what these requests did.
func (r *round) sendStart(a *attempt) {
	for _, stale := range r.mirror.prepare(a.trace) {
		for start, words := range frames(stale.Start, r.mirror.words(stale), r.line.FrameWords) {
			r.send(pipeline.Write(start, words))
		}
	}
	r.send(pipeline.Set(wire.State{}))
}

func (r *round) sendRun(a *attempt) {
	r.send(pipeline.Run(r.limit(a.entry), r.line.PromptClocks(), func(outcome pipeline.Outcome, got wire.State) {
		a.overran = got.Running
		if a.answered(outcome) || got.Running && r.isMistimed(got) {
			r.checkState(a, got)
		}
	}))
}

func (r *round) sendReads(a *attempt) {
	for i, output := range a.result.Case.Outputs {
		for start, got := range frames(output.Start, a.outputs[i], r.line.FrameWords) {
			want := a.result.Outputs[i][start-output.Start:][:len(got)]
			r.send(pipeline.Read(start, got, func(outcome pipeline.Outcome) {
				if a.answered(outcome) {
					a.checkOutput(start, want, got)
				}
			}))
		}
	}
}

func (r *round) sendHashes(a *attempt) {
	for _, watched := range r.watched {
		want := wire.HashWords(r.mirror.words(watched))
		r.send(pipeline.Hash(watched.Start, watched.End, func(outcome pipeline.Outcome, got wire.Digest) {
			if a.answered(outcome) && got != want {
				a.wrong = true
			}
			r.broken = r.broken || a.wrong || a.overran
		}))
	}
}

// An attempt is one run of a case on the board, and what came back from it.
type attempt struct {
	*entry
	outputs [][]slxs.Word
	seen    evidence
	wrong   bool // an answer differed from the reference
	lost    bool // an answer did not come
	stopped bool // an answer showed that the run had ended
	overran bool // an answer showed that it had not

	unanswered int // requests whose answers are needed
}

func newAttempt(e *entry) *attempt {
	a := &attempt{entry: e}
	for _, want := range e.result.Outputs {
		a.outputs = append(a.outputs, make([]slxs.Word, len(want)))
	}
	return a
}

// answered notes what became of a request, and reports whether it has an answer to check.
func (a *attempt) answered(outcome pipeline.Outcome) bool {
	switch outcome {
	case pipeline.Lost:
		a.lost = true
	case pipeline.Refused:
		a.overran = true
	case pipeline.Answered:
		a.stopped = true
	}
	return outcome == pipeline.Answered && !a.overran
}

// checkOutput compares words read from start on with what they should be.
func (a *attempt) checkOutput(start int, want, got []slxs.Word) {
	found := cosim.Differences(start, want, got)
	a.seen.differences = append(a.seen.differences, found...)
	a.wrong = a.wrong || len(found) > 0
}

// checkState holds the board to all that a co-simulation does.
func (s *session) checkState(a *attempt, got wire.State) {
	a.seen.state = &got
	a.wrong = a.wrong || got != s.timing().Due(s.expectedState(a.entry), got)
}

// expectedState returns what the board should report at the end of a case. With AnyClocks, it has no clocks.
func (s *session) expectedState(e *entry) wire.State {
	state := e.state
	state.Clocks = s.timing().Clocks(state.Cycles)
	return state
}

// isMistimed reports whether a run that has not ended has taken the wrong clocks already.
func (s *session) isMistimed(got wire.State) bool {
	return !s.AnyClocks && (got.Mistimed || got.Clocks != s.timing().Clocks(got.Cycles))
}

func (s *session) timing() expected.Timing { return expected.TimingOf(s.client.Info(), s.AnyClocks) }

// runAlone runs one case with the board's own calls, which wait for any run and repair any loss.
func (s *session) runAlone(ctx context.Context, e *entry) error {
	if err := s.client.Write(ctx, &s.mirror.Memory, s.mirror.prepare(e.trace)...); err != nil {
		return err
	}
	if err := s.client.Set(ctx, wire.State{}); err != nil {
		return err
	}
	state, err := s.client.Run(ctx, s.limit(e), nil)
	if err != nil {
		return err
	}
	s.mirror.run(e.trace)
	got := new(slxs.Memory)
	if err := s.client.Read(ctx, got, e.result.Case.Outputs...); err != nil {
		return err
	}

	a := newAttempt(e)
	a.stopped = true
	s.checkState(a, state)
	for i, r := range e.result.Case.Outputs {
		copy(a.outputs[i], got[r.Start:r.End])
		a.checkOutput(r.Start, e.result.Outputs[i], a.outputs[i])
	}
	return s.judge(ctx, []*attempt{a})
}
