package regress

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"slxs"
)

// A stream is a program that keeps itself random, so that it is loaded once and then runs at the core's speed.
//
// Its instructions work on a pool of random words. Each takes three different ones, and without a shift it could be
// undone, so the pool never wears down. The difference is then as likely to be negative as not: each branch is a
// coin toss between the next instruction and one further on. A stream never halts, and is run to a limit.

const (
	defaultStreams = 8
	streamCycles   = 1_300_000

	streamBlocks = 12
	blockLength  = 48 // instructions, before a jump to the next block
	longestJump  = 24
)

// poolSizes are taken in turn. In a small pool most instructions depend on those just before them.
var poolSizes = []int{8, 16, 48, 160}

// Stream returns a seed's stream of that index, which is compared for the given cycles.
func Stream(seed uint64, index int, cycles uint64) Test {
	return Test{
		Name:     fmt.Sprintf("stream/%d-%d", seed, index),
		Program:  func() (*slxs.Program, error) { return streamProgram(seed, index), nil },
		hashOnly: true,
		limit:    cycles,
	}
}

type streamWriter struct {
	*builder
	*rand.Rand
	// Only halved words take a shifted result, whose bit 16 is 0. That keeps the whole ones evenly spread.
	whole, halved []slxs.Word
}

func streamProgram(seed uint64, index int) *slxs.Program {
	const otherThanRandomPrograms = 1 << 63
	w := &streamWriter{builder: newBuilder(), Rand: rand.New(rand.NewPCG(seed, otherThanRandomPrograms|uint64(index)))}
	for addr := range slxs.Addr(instructionWords) {
		w.fixed[addr] = true
	}
	turn := int(seed%uint64(2*len(poolSizes))) + index
	w.fillPool(poolSizes[turn%len(poolSizes)], turn/len(poolSizes)%2 == 0)
	scratch := w.data(0)

	var blocks, places []slxs.Addr
	for range streamBlocks {
		start := w.reserve((blockLength + 1) * instructionWords)
		blocks = append(blocks, start)
		for i := range slxs.Addr(blockLength) {
			places = append(places, start+i*instructionWords)
		}
	}
	// Jumps go only forwards, round one ring of all the blocks. A short loop could settle on values that never change.
	for i, pc := range places {
		w.put(pc, w.instruction(places[(i+2+w.IntN(longestJump))%len(places)]))
	}
	jump := func(pc, target slxs.Addr) {
		w.put(pc, [instructionWords]slxs.Word{scratch, scratch, w.whole[0], slxs.Word(target)})
	}
	jump(0, blocks[0])
	for i, start := range blocks {
		jump(start+blockLength*instructionWords, blocks[(i+1)%len(blocks)])
	}
	return &slxs.Program{Image: trim(&w.loaded)}
}

// fillPool lays the words out in a row, or so that each one's address is one bit from an earlier one's.
func (w *streamWriter) fillPool(size int, inARow bool) {
	w.cursor = slxs.Addr(w.Uint32())
	var pool []slxs.Word
	for len(pool) < size {
		if !inARow && len(pool) > 0 {
			w.cursor = slxs.Addr(pool[w.IntN(len(pool))]) ^ 1<<w.IntN(addressBits)
		}
		pool = append(pool, w.data(slxs.Word(w.Uint32())))
	}
	w.halved, w.whole = pool[:size/4], pool[size/4:]
}

// reserve returns the start of that many unused words, at any alignment.
func (w *streamWriter) reserve(words int) slxs.Addr {
	for {
		start := w.IntN(slxs.MemoryWords - words)
		taken := w.fixed[start : start+words]
		if !slices.Contains(taken, true) {
			for i := range taken {
				taken[i] = true
			}
			return slxs.Addr(start)
		}
	}
}

func (w *streamWriter) put(pc slxs.Addr, words [instructionWords]slxs.Word) {
	for i, word := range words {
		w.loaded[pc+slxs.Addr(i)] = word
	}
}

func (w *streamWriter) instruction(target slxs.Addr) [instructionWords]slxs.Word {
	var words [instructionWords]slxs.Word
	for op, chosen := range w.Perm(len(w.whole))[:operandCount] {
		words[op] = w.whole[chosen]
	}
	words[3] = slxs.Word(target)
	halved := w.halved[w.IntN(len(w.halved))]
	switch choice := w.IntN(32); {
	case choice < 8:
		words[operandB] = halved
		words[3] |= slxs.TopBit
	case choice < 10:
		words[operandB] = halved // which makes its bit 16 random again
	case choice == 10:
		words[operandA] = halved
	case choice == 11:
		words[operandC] = halved
	}
	for op := range operandCount {
		words[op] |= slxs.Word(w.IntN(2)) * slxs.TopBit // which an address ignores
	}
	return words
}
