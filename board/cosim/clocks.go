package cosim

import (
	"context"

	"slxs/board/wire"
	"slxs/internal/expected"
)

// startClockCheck puts the board's check of each instruction to use, or notes that it has none.
func (s *session) startClockCheck(ctx context.Context) error {
	if s.AnyClocks {
		return nil
	}
	checksEach, err := s.board.CheckClocks(ctx)
	s.result.TotalClocksOnly = !checksEach
	return err
}

// mistimedEarlier reports a trial whose only fault is in clocks that cancel out. They were wrong before its last
// cycle, where another trial found them right, so this one says nothing against that cycle.
func (t trial) mistimedEarlier() bool {
	onTime := t.got
	onTime.Mistimed = false
	return t.got.Mistimed && t.got.Cycles == t.to && t.ref.Timing != expected.AnyClocks && t.ref.Agrees(onTime)
}

// unevenness follows a state's total of clocks, which alone may look right.
func unevenness(s wire.State) string {
	if s.Mistimed {
		return " (an instruction took the wrong number)"
	}
	return ""
}
