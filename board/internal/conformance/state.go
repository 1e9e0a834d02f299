package conformance

import (
	"cmp"
	"fmt"

	"slxs"
	"slxs/board/wire"
)

const (
	countBits = 48
	// longestInstruction is in clocks. The watchdog allows no more.
	longestInstruction = 255
	// stopWait outlasts any instruction.
	stopWait = 4
	// runWait outlasts a run of 250 instructions.
	runWait = 0x100
)

func (s *session) set(state wire.State) {
	s.state = state
	s.ran = 0
	s.add(answered(s.request(wire.Set, 0, 0, wire.EncodeState(state)), wire.OK))
}

// ask queues a Query, Run or Stop, and has check judge the state in its reply.
func (s *session) ask(op wire.Op, first, last uint16, data []byte, check func(wire.State) string) {
	s.started = s.started || op == wire.Run
	s.expectData(s.request(op, first, last, data), wire.StateBytes, func(data []byte) string {
		if data[wire.StateBytes-1] > 1 {
			return "the last value written has more than 17 bits"
		}
		return cmp.Or(flagsProblem(data, 0), check(wire.DecodeState(data)))
	})
}

// observe queues a Query, Run or Stop, whose wait, if it has one, must see the core stop.
// The state that it returns is filled in by the next flush.
func (s *session) observe(op wire.Op, first, last uint16, data []byte) *wire.State {
	seen := new(wire.State)
	s.ask(op, first, last, data, func(got wire.State) string {
		*seen = got
		if last-first >= stopWait && got.Running {
			return "the core still runs"
		}
		return ""
	})
	return seen
}

// expected returns the check that a reply holds the state that the session has reached.
func (s *session) expected() func(wire.State) string {
	want, ran := s.state, s.ran
	return func(got wire.State) string {
		spent := (got.Clocks - want.Clocks) & wire.MaxCount
		want := want
		if s.anyClocks && spent >= ran && spent <= ran*longestInstruction {
			want.Clocks = got.Clocks
		} else {
			want.Clocks = (want.Clocks + ran*uint64(s.info.ClocksPerCycle)) & wire.MaxCount
		}
		return stateProblem(got, want)
	}
}

func (s *session) query() { s.ask(wire.Query, 0, 0, nil, s.expected()) }

// run queues a Run that must end within runWait.
func (s *session) run(limit uint64) {
	s.follow(limit)
	s.ask(wire.Run, 0, runWait, wire.EncodeCount(limit), s.expected())
}

// follow takes the expected state and memory to a halt, or to the limit.
func (s *session) follow(limit uint64) {
	from := s.state
	s.machine.Resume(from)
	s.err = cmp.Or(s.err, s.machine.Advance(s.ctx, limit))
	s.ran += s.machine.Cycles - from.Cycles
	s.state = s.machine.State()
	s.state.Halted = s.state.Cycles < limit
	s.state.Clocks, s.state.Mistimed = from.Clocks, from.Mistimed
}

// stateProblem names the first field that differs.
func stateProblem(got, want wire.State) string {
	fields := []struct {
		name      string
		got, want any
	}{
		{"the running flag", got.Running, want.Running},
		{"the halted flag", got.Halted, want.Halted},
		{"the mistimed flag", got.Mistimed, want.Mistimed},
		{"the cycle count", hex(got.Cycles), hex(want.Cycles)},
		{"the PC", hex(got.PC), hex(want.PC)},
		{"the last address written", hex(got.LastAddr), hex(want.LastAddr)},
		{"the last value written", hex(got.LastValue), hex(want.LastValue)},
		{"the signature", hex(got.Signature), hex(want.Signature)},
		{"the clock count", hex(got.Clocks), hex(want.Clocks)},
	}
	for _, field := range fields {
		if field.got != field.want {
			return fmt.Sprintf("%s is %v, not %v", field.name, field.got, field.want)
		}
	}
	return ""
}

func hex[T uint64 | slxs.Addr | slxs.Word | wire.Digest](n T) string {
	return fmt.Sprintf("%#x", uint64(n))
}
