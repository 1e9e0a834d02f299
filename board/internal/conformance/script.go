package conformance

import (
	"slxs"
	"slxs/board/wire"
)

// A Script is a test given as data. What is due follows from the reference, so any part of one is a test too.
type Script []Action

// An Action is one thing that the host does.
type Action func(*session)

// Test returns the test that acts out the script, from a known memory and a PC of 0.
func (script Script) Test() Test {
	return Test{body: guarded(func(s *session) {
		for _, act := range script {
			s.actions++
			act(s)
		}
	})}
}

// Write writes the words from first on.
func Write(first slxs.Addr, words ...slxs.Word) Action {
	return func(s *session) { s.write(int(first), words...) }
}

// Fill writes the word from first to last.
func Fill(first, last slxs.Addr, word slxs.Word) Action {
	return func(s *session) { s.fill(int(first), int(last), word) }
}

// Read checks one word.
func Read(addr slxs.Addr) Action { return func(s *session) { s.read(int(addr), int(addr)) } }

// Set moves the PC, and zeroes the rest of the state.
func Set(pc slxs.Addr) Action { return func(s *session) { s.set(wire.State{PC: pc}) } }

// Run runs up to a few more cycles, and checks the state.
func Run(cycles uint64) Action { return func(s *session) { s.run(s.state.Cycles + cycles) } }

// Stop stops a core that is not running, and checks the state.
func Stop() Action { return func(s *session) { s.ask(wire.Stop, 0, stopWait, nil, s.expected()) } }

// Interrupt writes an endless loop of one instruction at the PC, runs it and stops it. It costs a round trip.
func Interrupt() Action {
	return func(s *session) {
		// The counter stays negative, so the jump is always taken.
		s.write(stepAt, 0, slxs.TopBit, 1)
		s.write(int(s.state.PC), count(int(s.state.PC))...)
		s.runOn(0, 0)
		s.stopRunning()
	}
}
