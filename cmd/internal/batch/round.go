package batch

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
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
	requests := func(yield func(pipeline.Request) bool) {
		r.yield = yield
		for _, e := range entries {
			if r.broken || r.ended {
				return
			}
			r.sendCase(e)
		}
	}
	if err := s.line.Exchange(ctx, requests); err != nil {
		return err
	}
	return s.judge(ctx, r.attempts)
}

func watchedBy(entries []*entry) []board.Range {
	var touched [slxs.MemoryWords]bool
	for _, e := range entries {
		for _, w := range e.needed {
			touched[w.addr] = true
		}
		for _, w := range e.writes {
			touched[w.addr] = true
		}
	}
	return cover(marked(&touched), hashGap)
}

func (r *round) send(request pipeline.Request) {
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
		r.send(pipeline.Hash(watched.Start, r.mirror.words(watched), func(outcome pipeline.Outcome, equal bool) {
			if a.answered(outcome) && !equal {
				a.wrong = true
			}
			r.broken = r.broken || a.wrong || a.overran
		}))
	}
}
