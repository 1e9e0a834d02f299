package regress

import (
	"math/rand/v2"
	"slices"

	"slxs"
)

// The hazard tests aim at what a fast core keeps from one instruction to the next: a bypass, a write buffer, a cache.
// Each is a row of patterns. A pattern reads a watched word, writes it or a neighbour, and reads it again, each
// step one to four instructions after the last. A neighbour is an address that differs in exactly one bit.

const (
	longestDistance = 4
	addressBits     = 16
	// patternWords is room for the longest pattern, and a jump.
	patternWords = 16 * instructionWords
)

// An operand is the place of a, b or c in an instruction.
type operand int

const (
	operandA operand = iota
	operandB
	operandC
	operandCount
)

type operands [operandCount]slxs.Word

// A company says how the instructions between two reads name their operands, which decides what a small cache
// still holds at the second. It is one of the aliasings, or loyal.
type company int

// loyal instructions go on reading the watched word, through the same operand.
const loyal company = allSame + 1

var companies = []company{allDiffer, aIsB, aIsC, bIsC, allSame, loyal}

// watchedWords differ in every bit.
var watchedWords = []slxs.Addr{0xa5a5, 0x5a5a}

func hazardTests() (tests []Test) {
	add := func(name string, build func(*hazards)) {
		tests = append(tests, builtTest("hazard/"+name, func(b *builder) { build(newHazards(b)) }))
	}
	for op := range operandCount {
		name := string("abc"[op])
		add("rewritten-"+name, func(h *hazards) { h.rewritten(op) })
		add("near-write-"+name, func(h *hazards) { h.nearWrites(op) })
		add("near-read-"+name, func(h *hazards) { h.nearReads(op) })
	}
	add("rewritten-code", (*hazards).rewrittenCode)
	add("rewritten-code-by-itself", (*hazards).codeRewrittenByItself)
	add("rewritten-code-twice", (*hazards).codeRewrittenTwice)
	add("rewritten-code-at-carries", (*hazards).codeAtCarries)
	add("near-write-code", (*hazards).nearCodeWrites)
	add("near-fetch", (*hazards).nearFetches)
	return append(tests, haltTests()...)
}

// hazards builds one test. Its choices are random, but the same in every run.
type hazards struct {
	*builder
	*rand.Rand
	// pool holds words that stay random, since each change to one can be undone. scratch takes the other writes.
	pool    []slxs.Word
	scratch [longestDistance - 1]slxs.Word
	// written is operand b of the last instruction that run placed.
	written slxs.Word
}

func newHazards(b *builder) *hazards {
	const poolWords = 16
	h := &hazards{builder: b, Rand: rand.New(rand.NewPCG(1, 1))}
	for range poolWords {
		h.pool = append(h.pool, h.data(slxs.Word(h.Uint32())))
	}
	for i := range h.scratch {
		h.scratch[i] = h.data(0)
	}
	for _, watched := range watchedWords {
		h.load(watched, slxs.Word(h.Uint32()))
		for bit := range addressBits {
			h.load(watched^1<<bit, slxs.Word(h.Uint32()))
		}
	}
	return h
}

// pattern tries build until it succeeds. The test of the bins shows that each does.
func (h *hazards) pattern(build func() bool) {
	next := h.PC
	for !h.hasRoom(next) {
		next++
	}
	if next != h.PC {
		for next += instructionWords; !h.hasRoom(next); {
			next++
		}
		h.jump(next)
	}
	for range mostAttempts {
		if h.attempt(func() bool { return build() && h.free(h.PC) }) {
			return
		}
	}
}

func (h *hazards) hasRoom(pc slxs.Addr) bool {
	for offset := slxs.Addr(0); offset < patternWords; offset += instructionWords {
		if !h.free(pc + offset) {
			return false
		}
	}
	return true
}

// strangers returns three different words of the pool. Its b is not the last one, as a buffer may merge such writes.
func (h *hazards) strangers() (ops operands) {
	for i, chosen := range h.Perm(len(h.pool))[:operandCount] {
		ops[i] = h.pool[chosen]
	}
	if ops[operandB] == h.written {
		ops[operandA], ops[operandB] = ops[operandB], ops[operandA]
	}
	return ops
}

func (h *hazards) run(ops operands, d slxs.Word) {
	h.written = ops[operandB]
	h.place(ops[operandA], ops[operandB], ops[operandC], d)
}

// read places an instruction whose result depends on every bit of the word.
func (h *hazards) read(op operand, addr slxs.Addr) {
	ops := h.strangers()
	ops[op] = slxs.Word(addr)
	h.run(ops, h.at(instructionWords))
}

// A watch is a word, the operand that reads it, and the company that it keeps.
type watch struct {
	addr    slxs.Addr
	op      operand
	company company
}

func (h *hazards) newWatch(op operand, c company) watch {
	return watch{addr: watchedWords[h.IntN(len(watchedWords))], op: op, company: c}
}

// write places an instruction of the watch's company, and reports whether it changed the word.
func (h *hazards) write(w watch, addr slxs.Addr) bool {
	ops := h.strangers()
	ops[operandB] = slxs.Word(addr)
	var shift slxs.Word
	switch w.company {
	case aIsB:
		ops[operandA] = ops[operandB]
	case aIsC:
		ops[operandC] = ops[operandA]
	case bIsC:
		ops[operandC] = ops[operandB]
	case allSame:
		ops[operandA], ops[operandC] = ops[operandB], ops[operandB]
		shift = slxs.TopBit // or nothing would change
	case loyal:
		if w.op != operandB {
			ops[w.op] = slxs.Word(w.addr)
		}
	}
	if h.IntN(4) == 0 {
		shift = slxs.TopBit
	}
	target := h.at(instructionWords)
	if !slices.Contains(h.scratch[:], slxs.Word(addr)) && h.IntN(2) == 0 {
		target = h.at(2 * instructionWords) // a core may treat a write differently when it branches
	}
	before := h.Mem[addr]
	h.run(ops, target|shift)
	return h.Mem[addr] != before
}

// wait places the instructions that put the next one at that distance from the last.
func (h *hazards) wait(w watch, distance int) {
	for _, scratch := range h.scratch[:distance-1] {
		if w.company != allDiffer {
			scratch = h.scratch[0] // the others disturb a cache as little as they can
		}
		h.write(w, slxs.Addr(scratch))
	}
}

// rewritten reads a word, writes it, and reads it through op. The first read is through each operand in turn.
func (h *hazards) rewritten(op operand) {
	for first := range operandCount {
		kept := companies
		if first != op {
			kept = []company{allDiffer, aIsC}
		}
		for _, c := range kept {
			for before := 1; before <= longestDistance; before++ {
				for after := 1; after <= longestDistance; after++ {
					h.pattern(func() bool { return h.readWriteRead(h.newWatch(op, c), first, 0, before, after) })
				}
			}
		}
	}
}

// nearWrites reads a word, writes a neighbour, and reads the word again.
func (h *hazards) nearWrites(op operand) {
	for _, c := range []company{allDiffer, aIsC, bIsC, loyal} {
		eachNeighbour(func(flip slxs.Addr, after int) {
			h.pattern(func() bool { return h.readWriteRead(h.newWatch(op, c), op, flip, 1, after) })
		})
	}
}

func eachNeighbour(visit func(flip slxs.Addr, distance int)) {
	for bit := range addressBits {
		for distance := 1; distance <= longestDistance; distance++ {
			visit(1<<bit, distance)
		}
	}
}

func (h *hazards) readWriteRead(w watch, first operand, flip slxs.Addr, before, after int) bool {
	if h.Mem[w.addr] == 0 {
		h.read(operandB, w.addr) // shifts have worn it down
	}
	h.read(first, w.addr)
	h.wait(w, before)
	changed := h.write(w, w.addr^flip)
	h.wait(w, after)
	wouldShow := flip == 0 || h.Mem[w.addr] != h.Mem[w.addr^flip]
	h.read(w.op, w.addr)
	return changed && wouldShow
}

// nearReads reads a neighbour through each operand in turn, and then the word through op.
func (h *hazards) nearReads(op operand) {
	for first := range operandCount {
		eachNeighbour(func(flip slxs.Addr, distance int) {
			h.pattern(func() bool {
				w := h.newWatch(op, companies[h.IntN(len(companies))])
				word := w.addr
				w.addr ^= flip
				neighbour := h.Mem[w.addr]
				h.read(first, w.addr)
				h.wait(w, distance)
				wouldShow := h.Mem[word] != neighbour
				h.read(op, word)
				return wouldShow
			})
		})
	}
}
