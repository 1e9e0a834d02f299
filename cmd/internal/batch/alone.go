package batch

import (
	"context"

	"slxs"
	"slxs/board/wire"
)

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
