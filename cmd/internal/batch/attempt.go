package batch

import (
	"slxs"
	"slxs/board/cosim"
	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/internal/pipeline"
)

// An attempt is one run of a case on the board, and what came back from it.
type attempt struct {
	*entry
	outputs [][]slxs.Word
	seen    evidence
	wrong   bool // an answer differed from the reference
	lost    bool // an answer did not come
	stopped bool // an answer showed that the run had ended
	overran bool // an answer showed that it had not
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
