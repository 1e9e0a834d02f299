package witness

import (
	"context"
	"slices"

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

// An outcome is how a comparison of two runs ended.
type outcome int

const (
	// samePath holds up to the halt, the limit or the horizon.
	samePath outcome = iota
	parted
	// toldApart means that a declassified value differed first, after which the paths may.
	toldApart
)

// compare runs the two sides in step, so that neither path need be stored. If they part, the pair says where.
func (f *finder) compare(ctx context.Context) (outcome, Pair, error) {
	const cyclesBetweenLooks = 1 << 16
	first, second := f.sides[0], f.sides[1]
	for {
		if first.Cycles%cyclesBetweenLooks == 0 && ctx.Err() != nil {
			return samePath, Pair{}, ctx.Err()
		}
		here := Pair{PC: first.PC, Cycle: first.Cycles + 1}
		if first.Cycles == f.Limit {
			if first.Halted() != second.Halted() {
				return parted, here, nil
			}
			if !first.Halted() {
				f.cutShort(f.Limit)
			}
			return samePath, Pair{}, nil
		}
		if first.Cycles > f.Horizon {
			f.cutShort(f.Horizon)
			return samePath, Pair{}, nil
		}
		firstRuns := first.step()
		secondRuns := second.step()
		f.spent += 2
		switch {
		case firstRuns != secondRuns || first.PC != second.PC:
			return parted, here, nil
		case !firstRuns:
			return samePath, Pair{}, nil
		case first.marked[first.PC] && f.declassifiedDiffer():
			return toldApart, Pair{}, nil
		}
	}
}

func (f *finder) cutShort(cycles uint64) {
	f.result.CutAt = cycles
	f.unsettled = true
}

// noteToldApart excuses the rest of two runs only if both passed the mark. Else one of them declassified nothing.
func (f *finder) noteToldApart(mark slxs.Mark) {
	if !slices.Contains(f.sides[0].passed, mark) || !slices.Contains(f.sides[1].passed, mark) {
		f.unsettled = true
	} else if slices.Equal(f.sides[0].values, f.models[0]) {
		f.result.ToldApartBy[mark] = true
	}
}

// declassifiedDiffer looks at the marks that either side passed in its last step.
func (f *finder) declassifiedDiffer() bool {
	for _, side := range f.sides {
		for _, mark := range side.passed {
			f.spent += 1 + uint64(mark.Words)/wordsPerCycle
			first := f.sides[0].Mem[mark.Addr:][:mark.Words]
			second := f.sides[1].Mem[mark.Addr:][:mark.Words]
			if !slices.Equal(first, second) {
				f.noteToldApart(mark)
				return true
			}
		}
	}
	return false
}
