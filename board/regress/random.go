package regress

import (
	"math/rand/v2"

	"slxs"
)

const (
	randomCycles = 1000
	// A random program costs its upload, some hundred times its run. So most are shorter, and streams make the cycles.
	defaultRandomCycles = 300
	// A program keeps to a few arenas, so that it is quick to load. They lie anywhere.
	arenas, arenaWords = 8, 1024
	// longestDetour bounds a run through code that is already there, so no loop lasts.
	longestDetour = 8
	// mostAttempts is how many instructions in a row may fail to fit before a program ends early.
	mostAttempts = 1000
)

var edgeValues = []slxs.Word{
	0, 1, 2, 0x7fff, 0x8000, 0xffff, 0x10000, 0x10001, 0x15555, 0x0aaaa, 0x1fffe, 0x1ffff,
}

type generator struct {
	*builder
	*rand.Rand
	arenas  [arenas]slxs.Addr
	visited []slxs.Addr // the PCs so far
	written []slxs.Addr
}

// randomProgram returns a program that halts after about the given cycles, most of them new instructions.
func randomProgram(seed uint64, index int, cycles uint64) *slxs.Program {
	g := &generator{builder: newBuilder(), Rand: rand.New(rand.NewPCG(seed, uint64(index)))}
	g.arenas[0] = slxs.MemoryWords - arenaWords/2 // across the wrap
	for i := 1; i < arenas; i++ {
		g.arenas[i] = slxs.Addr(g.Uint32())
	}
	g.cursor = g.arenas[1]
	failedAttempts := 0
	for g.Cycles < cycles && failedAttempts < mostAttempts {
		pc := g.PC
		placed := g.attempt(g.instruction)
		if !placed {
			failedAttempts++
			continue
		}
		failedAttempts = 0
		g.visited = append(g.visited, pc)
		g.written = append(g.written, slxs.Addr(g.Mem[pc+1]))
	}
	for !g.free(g.cursor) || overlap(g.cursor, g.PC) {
		g.cursor++ // the halt's data must not lie in the halt
	}
	return g.finish()
}

// instruction places one, and follows the run until that is in unused memory again.
func (g *generator) instruction() bool {
	d := g.target()
	b := g.operand(d, nil)
	a := g.operand(d, []slxs.Word{b})
	c := g.operand(d, []slxs.Word{a, b})
	for i, word := range []slxs.Word{a, b, c, d} {
		g.load(g.PC+slxs.Addr(i), word|g.oneIn(4, slxs.TopBit))
	}
	for range longestDetour {
		g.completeInstruction()
		ran := g.step()
		if !ran {
			return false
		}
		if g.free(g.PC) {
			return true
		}
	}
	return false
}

// completeInstruction chooses what is still open of the instruction at the PC, and of its inputs.
func (g *generator) completeInstruction() {
	for field := range slxs.Addr(3) {
		g.load(g.PC+field, g.inArena())
	}
	g.load(g.PC+3, g.target())
	e := g.Peek()
	g.load(e.A, g.value())
	choosesDifference := g.IntN(2) == 0
	if choosesDifference {
		g.load(e.B, g.Mem[e.A]+g.value())
	}
	g.load(e.B, g.value())
	g.load(e.C, g.value())
}

func (g *generator) operand(d slxs.Word, others []slxs.Word) slxs.Word {
	choice := g.IntN(20)
	switch {
	case choice < 3 && len(others) > 0:
		return pick(g, others)
	case choice == 3:
		return g.at(g.IntN(8)) // this instruction, or the one after
	case choice == 4:
		return slxs.Word(slxs.Addr(d) + slxs.Addr(g.IntN(4)))
	case choice < 8 && len(g.written) > 0:
		recent := len(g.written) - 1 - g.IntN(3)
		return slxs.Word(g.written[max(0, recent)])
	case choice < 11 && len(g.written) > 0:
		return slxs.Word(pick(g, g.written))
	case choice < 13:
		return g.inArena()
	}
	return g.data(g.value())
}

func (g *generator) target() slxs.Word {
	choice := g.IntN(20)
	switch {
	case choice == 0:
		return g.at(0)
	case choice == 1 && len(g.visited) > 0:
		return slxs.Word(pick(g, g.visited))
	case choice < 6:
		return g.at(g.IntN(16) - 4)
	case choice < 12:
		return g.at(4)
	}
	return g.inArena()
}

func (g *generator) inArena() slxs.Word {
	return slxs.Word(pick(g, g.arenas[:]) + slxs.Addr(g.IntN(arenaWords)))
}

func (g *generator) value() slxs.Word {
	choice := g.IntN(4)
	switch choice {
	case 0:
		return pick(g, edgeValues)
	case 1:
		oneBit := slxs.Word(1) << g.IntN(slxs.WordBits)
		return oneBit ^ g.oneIn(2, slxs.WordMask)
	}
	return slxs.Word(g.Uint32()) & slxs.WordMask
}

// oneIn returns bits one time in n, and otherwise 0.
func (g *generator) oneIn(n int, bits slxs.Word) slxs.Word {
	choice := g.IntN(n)
	if choice == 0 {
		return bits
	}
	return 0
}

func pick[T any](g *generator, from []T) T { return from[g.IntN(len(from))] }
