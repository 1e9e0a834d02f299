package prove

import (
	"maps"
	"math/rand/v2"

	"slxs"
)

// A trial runs a program on the model, with a real memory and no solver. The contract still judges it.

// A memory gives the word at each address.
type memory func(slxs.Addr) slxs.Word

func zeros(slxs.Addr) slxs.Word { return 0 }

// scrambled is a memory of words that look random.
func scrambled(addr slxs.Addr) slxs.Word {
	return slxs.Word(rand.NewPCG(uint64(addr), 1).Uint64()) & slxs.WordMask
}

// over returns a memory that has the words in place of its own.
func (m memory) over(words map[slxs.Addr]slxs.Word) memory {
	return func(addr slxs.Addr) slxs.Word {
		if word, found := words[addr]; found {
			return word
		}
		return m(addr)
	}
}

// A watch is the addresses P, A, B and C.
type watch [4]slxs.Addr

func (m memory) watchAt(pc slxs.Addr) watch {
	return watch{pc, slxs.Addr(m(pc)), slxs.Addr(m(pc + 1)), slxs.Addr(m(pc + 2))}
}

func (s *story) watch() watch {
	return watch{s.watchedAddr(0), s.watchedAddr(4), s.watchedAddr(5), s.watchedAddr(6)}
}

// newTrial returns the story of a core that has just been reset.
func (m *model) newTrial(w watch) *story {
	s := m.newStory(m.settings(bounds{gap: noBound}))
	for i, addr := range w {
		s.sim.Set(s.element("addresses_i", i, addressBits), uint64(addr))
	}
	for range resetClocks - 1 {
		s.clock()
	}
	return s
}

// runFrom has the host load a memory and start the idle core, with a limit of cycles.
func (s *story) runFrom(pc slxs.Addr, loaded memory, limit int) *story {
	for n := range watchedWords {
		s.sim.Set(s.element("contents_i", n, slxs.WordBits), uint64(loaded(s.watchedAddr(n))))
	}
	for _, start := range []uint64{0, 1} {
		s.tie(settings{"go_i": start, "stop_i": 0, "start_pc_i": uint64(pc)})
		if s.broken == nil {
			s.clock()
		}
	}
	s.tie(settings{"go_i": 0})
	for s.broken == nil && s.current() != nil && !s.is("void_o") {
		if len(s.last().retired) >= limit {
			s.tie(settings{"stop_i": 1})
		}
		s.serve(loaded)
	}
	return s
}

// answer puts on the core's inputs what a real memory would. unseen gives a word that has not shown yet.
func (s *story) answer(unseen memory) {
	offsets, first := s.promised()
	for _, offset := range offsets {
		port, r, addr := wordPorts[offset], s.last(), first+offset
		word := r.stored[addr] | unseen(addr)&^r.known[addr]
		s.sim.Set(s.sim.Port(port.name), uint64(word&port.mask))
	}
}

func (s *story) serve(unseen memory) {
	s.answer(unseen)
	s.clock()
}

// goOn lets the last run go on undisturbed, for long enough to see a hang.
func (s *story) goOn(unseen memory) {
	const clocks = 300
	s.tie(settings{"reset_i": 0, "stop_i": 0, "go_i": 0, "spares_used_i": 0, "closed_i": 0, "plain_i": 0})
	for range clocks {
		if s.broken != nil || s.current() == nil {
			return
		}
		s.serve(unseen)
	}
}

// mended plays a story again, but each word keeps the value with which it first showed.
func (m *model) mended(impossible *story) *story {
	s := m.newStory(nil)
	for _, inputs := range impossible.trace {
		if s.broken != nil {
			break
		}
		s.sim.SetAll(inputs)
		_, first := s.promised()
		s.serve(func(addr slxs.Addr) slxs.Word { return slxs.Word(s.get(wordPorts[addr-first].name)) })
	}
	s.goOn(zeros)
	return s
}

// fromZero runs a story's last run by itself, after a jump to it from PC 0.
func (m *model) fromZero(told *story) *story {
	r := told.last()
	words := maps.Clone(r.loaded)
	limit := len(r.retired) + 1
	if r.start != 0 {
		spare := slxs.Addr(slxs.RowWords)
		for r.known[spare] != 0 {
			spare++
		}
		for addr, word := range []slxs.Addr{spare, spare, spare, r.start} {
			words[slxs.Addr(addr)] = slxs.Word(word)
		}
		limit++
	}
	loaded := memory(zeros).over(words)
	if tried := m.newTrial(told.watch()).runFrom(0, loaded, limit); tried.broken != nil || limit == 1 {
		return tried
	}
	return m.newTrial(told.watch()).runFrom(0, loaded, limit-1) // the fault may be in how it stops
}

// crowdedTrials is how many are run, first with one run each and then with two.
const crowdedTrials = 200

// crowded runs a few instructions that share three words. That meets a stale entry of a cache or a buffer long before
// a solver gets so deep. If twice is set, the host then changes the words, and starts the core again.
func (m *model) crowded(seed uint64, twice bool) *story {
	const instructions, firstData = 5, 0x100
	random := rand.New(rand.NewPCG(seed, 0))
	base := firstData | slxs.Addr(random.Uint32())
	pool := []slxs.Addr{base, base ^ 1<<random.IntN(addressBits), firstData | slxs.Addr(random.Uint32())}
	code := map[slxs.Addr]slxs.Word{}
	for pc := slxs.Addr(0); pc < instructions*slxs.RowWords; pc += slxs.RowWords {
		for operand := range slxs.Addr(3) {
			code[pc+operand] = slxs.Word(pool[random.IntN(len(pool))])
		}
		code[pc+3] = slxs.Word(pc + slxs.RowWords)
	}
	loaded := memory(scrambled).over(code)
	last := 1 + random.IntN(instructions-1)
	s := m.newTrial(loaded.watchAt(slxs.Addr(last * slxs.RowWords)))
	if !twice {
		return s.runFrom(0, loaded, last+1)
	}
	s.runFrom(0, loaded, last)
	changed := memory(func(addr slxs.Addr) slxs.Word { return scrambled(addr + 1) }).over(code)
	return s.runFrom(slxs.Addr(last*slxs.RowWords), changed, 1)
}
