package prove

import (
	"math/bits"

	"slxs"
	"slxs/board/cosim"
	"slxs/cmd/internal/prove/aig"
)

// A Rule is one of the contract's.
type Rule struct {
	Name string
	// Broken says what a core that breaks it does.
	Broken string
}

// rules are in the order of the bits of broken_o.
var rules = []Rule{
	{"idle", "busy_o is high, though the core was reset or idle and got no start_i"},
	{"start", "busy_o does not rise after start_i"},
	{"idle-report", "retire_o or halt_o is high while the core is idle"},
	{"idle-write", "write_o or follow_o is high while the core is idle"},
	{"address", "a write to the wrong address"},
	{"value", "a wrong value"},
	{"branch", "a wrong branch"},
	{"early-halt", "the core halts too soon"},
	{"missed-halt", "the core does not halt"},
	{"after-halt", "the core retires or halts again, with or after halt_o"},
	{"commit", "the core retires an instruction that commit_i did not allow"},
	{"early-stop", "the core goes idle without a halt, though commit_i is high"},
	{"stray-write", "a write that is not the instruction's own, or one with follow_o high"},
	{"memory", "the core goes idle, and memory does not hold just the writes that it retired"},
	{"watchdog", "the core hangs: it neither retires nor goes idle within 254 clocks"},
	{"clocks", "a wrong number of clocks"},
}

// ClocksRule is the name of the rule that --any-clocks waives.
const ClocksRule = "clocks"

// A run is what happens from one start_i on.
type run struct {
	start slxs.Addr
	// loaded is what the host left in memory, as far as the run shows, and stored is what the banks hold now.
	loaded, stored map[slxs.Addr]slxs.Word
	// known marks the bits of stored that have shown. Two of a fetch's words lack bit 16.
	known   map[slxs.Addr]slxs.Word
	retired []cosim.Outcome

	halted, stopped, ended, reset bool
}

// see takes a word that the banks gave, and reports whether a real memory could have.
func (r *run) see(addr slxs.Addr, word, mask slxs.Word) bool {
	agrees := (r.stored[addr]^word)&mask&r.known[addr] == 0
	fresh := word & mask &^ r.known[addr]
	r.loaded[addr] |= fresh
	r.stored[addr] |= fresh
	r.known[addr] |= mask
	return agrees
}

func (r *run) image() slxs.Image {
	memory := new(slxs.Memory)
	for addr, word := range r.loaded {
		memory[addr] = word
	}
	return memory[:]
}

// A story is a trace played on the circuit, with what it means.
type story struct {
	sim   *aig.Simulation
	trace trace
	runs  []*run
	// clocks holds the values of wavePorts in each clock.
	clocks [][]uint64
	// broken is the first rule that was, which ends the story.
	broken *Rule
	// impossible means that a word changed with no write, which the solver may do with those that it does not watch.
	impossible bool
	seen       bounds
}

func (m *model) newStory(tied settings) *story {
	s := &story{sim: m.circuit.Simulate()}
	s.tie(tied)
	return s
}

func (s *story) tie(tied settings) {
	for name, value := range tied {
		s.sim.Set(s.sim.Port(name), value)
	}
}

func (s *story) get(port string) uint64 { return s.sim.Get(s.sim.Port(port)) }

func (s *story) is(port string) bool { return s.get(port) != 0 }

// element returns the bits of one word of a port that holds several.
func (s *story) element(port string, index, width int) []aig.Literal {
	return s.sim.Port(port)[index*width:][:width]
}

func (s *story) watchedAddr(n int) slxs.Addr {
	return slxs.Addr(s.sim.Get(s.element("watched_o", n, addressBits)))
}

// current returns the run that is under way, or nil.
func (s *story) current() *run {
	if len(s.runs) == 0 || s.last().ended {
		return nil
	}
	return s.last()
}

func (s *story) last() *run { return s.runs[len(s.runs)-1] }

// play tells a solver's trace, up to the first broken rule.
func (m *model) play(t trace, tied settings) *story {
	s := m.newStory(tied)
	for _, inputs := range t {
		if s.broken == nil {
			s.sim.SetAll(inputs)
			s.tie(tied)
			s.clock()
		}
	}
	return s
}

// upToFault cuts a trace after the clock that set has_broken_o. What the solver chose for the rest means nothing.
func (m *model) upToFault(t trace, tied settings) trace {
	s := m.newStory(tied)
	for i, inputs := range t {
		if s.is("has_broken_o") {
			return t[:i]
		}
		s.sim.SetAll(inputs)
		s.tie(tied)
		s.clock()
	}
	return t
}

// wordPorts are the core's inputs from memory, with the bits that each has.
var wordPorts = [slxs.RowWords]struct {
	name string
	mask slxs.Word
}{{"word0_i", slxs.WordMask}, {"word1_i", 0xffff}, {"word2_i", 0xffff}, {"word3_i", slxs.WordMask}}

// promised returns which of wordPorts the contract promises in this clock, and the address of the first port's word.
func (s *story) promised() (offsets []slxs.Addr, first slxs.Addr) {
	if s.current() != nil && s.is("read_one_o") {
		offsets = append(offsets, 0)
	}
	if s.current() != nil && s.is("read_four_o") {
		offsets = append(offsets, 1, 2, 3)
	}
	return offsets, slxs.Addr(s.get("read_addr_o"))
}

// clock takes one clock with the inputs as they are set.
func (s *story) clock() {
	s.sim.Settle()
	s.trace = append(s.trace, s.sim.All())
	var values []uint64
	for _, port := range wavePorts {
		values = append(values, s.get(port.inCircuit))
	}
	s.clocks = append(s.clocks, values)

	offsets, first := s.promised()
	for _, offset := range offsets {
		port := wordPorts[offset]
		possible := s.last().see(first+offset, slxs.Word(s.get(port.name)), port.mask)
		s.impossible = s.impossible || !possible
	}
	if s.is("start_o") {
		s.begin()
	} else if r := s.current(); r != nil {
		s.follow(r)
	}
	if broken := s.get("broken_o"); broken != 0 {
		s.broken = &rules[bits.TrailingZeros64(broken)]
	}
	s.sim.Tick()
}

func (s *story) begin() {
	r := &run{start: slxs.Addr(s.get("start_pc_i"))}
	r.loaded, r.stored, r.known = map[slxs.Addr]slxs.Word{}, map[slxs.Addr]slxs.Word{}, map[slxs.Addr]slxs.Word{}
	for n := range watchedWords {
		r.see(s.watchedAddr(n), slxs.Word(s.sim.Get(s.element("stored_o", n, slxs.WordBits))), slxs.WordMask)
	}
	s.runs = append(s.runs, r)
}

func (s *story) follow(r *run) {
	if s.is("rst_o") {
		r.reset, r.ended = true, true
		return
	}
	if s.is("write_o") {
		addr := slxs.Addr(s.get("addr_o"))
		r.stored[addr], r.known[addr] = slxs.Word(s.get("value_o")), slxs.WordMask
	}
	if s.is("retire_o") {
		r.retired = append(r.retired, cosim.Outcome{
			Addr:   slxs.Addr(s.get("retire_addr_o")),
			Value:  slxs.Word(s.get("retire_value_o")),
			NextPC: slxs.Addr(s.get("retire_pc_o")),
			Clocks: s.get("span_o"),
		})
	}
	r.halted = r.halted || s.is("halt_o")
	r.ended = !s.is("busy_o")
	r.stopped = r.stopped || !r.ended && !s.is("commit_o")
	if !r.ended {
		s.seen.gap = max(s.seen.gap, int(s.get("span_o")))
	}
	s.seen.lag = max(s.seen.lag, int(s.get("lag_o")))
}
