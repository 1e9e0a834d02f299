package witness

import (
	"context"

	"slxs"
	"slxs/internal/leak/marks"
	"slxs/refsim"
)

const (
	pageWords = 256
	pages     = slxs.MemoryWords / pageWords
	// wordsPerCycle is about how many words are copied in the time of a cycle.
	wordsPerCycle = 32
)

// A side is a machine that starts again quickly. Most runs write little, so it restores only the pages written.
type side struct {
	refsim.Machine
	start   *slxs.Memory
	secret  []Word
	values  []slxs.Word
	written [pages]bool
	// marked says whether a mark stands before each instruction, and passed has those of the last step.
	marked [slxs.MemoryWords]bool
	marks  *marks.Follower
	passed []slxs.Mark
}

func newSide(program *slxs.Program, secret []Word) *side {
	s := &side{start: program.Image.Memory(), secret: secret, marks: marks.NewFollower(&program.Symbols)}
	s.Mem = *s.start
	for _, site := range program.MarkSites {
		s.marked[site.PC] = true
	}
	return s
}

// load starts the program again with these values of the secret. It returns the work, as a number of cycles.
func (s *side) load(values []slxs.Word) uint64 {
	work := pages / wordsPerCycle
	for page := range s.written {
		if s.written[page] {
			first := page * pageWords
			copy(s.Mem[first:first+pageWords], s.start[first:])
			s.written[page] = false
			work += pageWords / wordsPerCycle
		}
	}
	for i, word := range s.secret {
		s.Mem[word.Addr] = values[i]
		for _, addr := range word.Copies {
			s.Mem[addr] = values[i]
		}
		work += 1 + len(word.Copies)
	}
	s.values = values
	s.marks.Restart()
	s.PC = 0
	s.Cycles = 0
	return uint64(work)
}

// step executes an instruction, and reports whether it was not a halt.
func (s *side) step() bool {
	e := s.Peek() // Step takes twice as long, as it copies the effect
	if e.Halts() {
		return false
	}
	s.Mem[e.B] = e.Value
	s.PC = e.Next
	s.Cycles++
	s.written[e.B/pageWords] = true
	s.passed = nil
	if s.marked[e.Next] {
		s.passed = s.marks.Passed(&e, e.Jumps())
	}
	s.marks.Follow(&e)
	return true
}

// finish runs on to the halt or the limit.
func (s *side) finish(ctx context.Context, limit uint64) (Run, error) {
	for page := range s.written {
		s.written[page] = true // Run does not say which
	}
	halted, err := s.Run(ctx, limit)
	return Run{Values: s.values, Cycles: s.Cycles, Halted: halted}, err
}
