package proof

import (
	"math/rand/v2"

	"slxs"
)

// The layout of a random program.
const (
	zeroAt      = 4
	keyAt       = 5 // two words
	copyAt      = 7
	variablesAt = 8 // four
	listWords   = 8
	firstList   = 16
	secondList  = firstList + listWords + 1
	literalsAt  = secondList + listWords
	codeAt      = 96
	sampleLimit = 200
)

// A sample is a random program with secrets so small that every value can be tried.
type sample struct {
	program slxs.Program
	secrets []Secret
}

type generator struct {
	*rand.Rand
	image       slxs.Image
	nextLiteral slxs.Word
}

func newSample(seed uint64) sample {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), image: make(slxs.Image, codeAt), nextLiteral: literalsAt}
	copy(g.image, []slxs.Word{zeroAt, zeroAt, zeroAt, codeAt})
	for addr := variablesAt; addr < literalsAt; addr++ {
		g.image[addr] = g.pick(0, 0, 1, 1, 2, 3, slxs.WordMask)
	}
	for range 2 + g.IntN(6) {
		g.statement()
	}
	for range g.IntN(4) {
		g.branch()
	}
	g.emit(zeroAt, zeroAt, zeroAt, g.here())

	s := sample{program: slxs.Program{Image: g.image}}
	s.program.Copies = []slxs.Copy{}
	s.program.Names = []slxs.Symbol{
		{Name: "first", Kind: slxs.List, Addr: firstList - 1, Len: listWords},
		{Name: "second", Kind: slxs.List, Addr: secondList - 1, Len: listWords},
	}
	addSecret := func(addr slxs.Word, bits int) {
		if g.IntN(8) > 0 { // or else the word may start outside its range
			g.image[addr] = slxs.Word(g.IntN(1 << bits))
		}
		s.secrets = append(s.secrets, Secret{slxs.Symbol{Kind: slxs.Variable, Addr: slxs.Addr(addr)}, bits})
	}
	addSecret(keyAt, int(g.pick(1, 2, 3, 3, 4, 4)))
	switch g.IntN(8) {
	case 0:
		addSecret(keyAt+1, 2)
	case 1:
		addSecret(g.pick(g.listWord(), g.codeWord()), 2)
	case 2:
		g.image[copyAt] = g.image[keyAt]
		s.program.Copies = []slxs.Copy{{Addr: copyAt, From: keyAt}}
	}
	return s
}

// images returns the program with every value of its secrets, and the copies following them or not.
func (s sample) images() []slxs.Image {
	images := []slxs.Image{s.program.Image}
	vary := func(addr slxs.Addr, values func(slxs.Image) []slxs.Word) {
		var varied []slxs.Image
		for _, image := range images {
			for _, w := range values(image) {
				changed := append(slxs.Image{}, image...)
				changed[addr] = w
				varied = append(varied, changed)
			}
		}
		images = varied
	}
	for _, secret := range s.secrets {
		vary(secret.Addr, func(slxs.Image) (all []slxs.Word) {
			for w := range slxs.Word(1) << secret.Bits {
				all = append(all, w)
			}
			return all
		})
	}
	for _, c := range s.program.Copies {
		vary(c.Addr, func(image slxs.Image) []slxs.Word { return []slxs.Word{image[c.Addr], image[c.From]} })
	}
	return images
}

func (g *generator) pick(words ...slxs.Word) slxs.Word { return words[g.IntN(len(words))] }
func (g *generator) below(n slxs.Word) slxs.Word       { return slxs.Word(g.IntN(int(n))) }
func (g *generator) here() slxs.Word                   { return slxs.Word(len(g.image)) }
func (g *generator) variable() slxs.Word               { return variablesAt + g.below(4) }
func (g *generator) listWord() slxs.Word               { return g.pick(firstList, secondList) + g.below(listWords) }
func (g *generator) codeWord() slxs.Word {
	return codeAt + g.below(g.here()-codeAt+1)&^3 - 4 + g.below(4)
}
func (g *generator) index() slxs.Word {
	return g.pick(keyAt, keyAt, keyAt, keyAt, keyAt+1, copyAt, g.variable())
}
func (g *generator) maybeShift() slxs.Word { return g.pick(0, 0, 0, slxs.TopBit) }

func (g *generator) literal(w slxs.Word) slxs.Word {
	addr := min(g.nextLiteral, codeAt-1)
	g.image[addr] = w & slxs.WordMask
	g.nextLiteral++
	return addr
}

func (g *generator) operand() slxs.Word {
	if g.IntN(4) == 0 {
		return g.literal(g.pick(1, 2, 3, slxs.WordMask, slxs.TopBit, slxs.TopBit-1, slxs.Word(g.Uint32())))
	}
	return g.pick(zeroAt, g.index(), g.variable(), g.listWord())
}

func (g *generator) emit(a, b, c, d slxs.Word) { g.image = append(g.image, a, b, c, d) }
func (g *generator) plain(a, b, c slxs.Word)   { g.emit(a, b, c, g.here()+4) }
func (g *generator) move(x, y slxs.Word)       { g.plain(x, x, y) }

func (g *generator) statement() {
	switch x := g.variable(); g.IntN(14) {
	case 0, 1:
		g.emit(g.operand(), g.pick(x, g.listWord()), g.operand(), g.here()+4|g.maybeShift())
	case 2:
		g.move(g.pick(x, g.listWord()), g.pick(g.operand(), g.listWord()))
	case 3:
		g.mask(x)
	case 4, 5, 6, 7, 8:
		g.access()
	case 9: // a word of the next instruction, or of any
		g.plain(zeroAt, g.pick(g.here()+4+g.below(4), g.codeWord()), g.index())
	case 10: // a secret shift bit, from the borrow of 0 - x
		g.move(g.here()+11, zeroAt)
		g.plain(g.index(), g.here()+7, zeroAt)
		g.plain(zeroAt, g.literal(1+g.below(7)), g.operand())
		g.move(x, g.image[g.here()-3])
	case 11: // a jump to itself, or back
		g.emit(g.pick(x, g.operand()), x, g.pick(x, g.operand()), g.pick(g.here(), g.here(), g.codeWord()&^3))
	default:
		g.branch()
	}
}

// branch may jump over one instruction. It often tests a word that lies just outside a list.
func (g *generator) branch() {
	x := g.variable()
	tested := g.pick(x, x, g.listWord(), g.listWord(), firstList-1, secondList-1, secondList, literalsAt)
	g.emit(g.pick(zeroAt, zeroAt, g.variable()), tested, zeroAt, g.here()+8)
	g.move(x, x)
}

// mask sets x to the "and" of two words, or to something of the same shape.
func (g *generator) mask(x slxs.Word) {
	const scratch = variablesAt + 4
	y := g.pick(g.literal(g.below(8)), g.operand())
	g.move(x, g.index())
	g.move(scratch, x)
	g.plain(zeroAt, scratch, y)
	g.plain(g.pick(y, y, y, g.operand()), scratch, zeroAt)
	g.emit(scratch, x, zeroAt, g.here()+4|slxs.TopBit)
}

// access points some operands of an instruction at a base and an index.
func (g *generator) access() {
	fields := [][]slxs.Word{{2}, {2}, {0}, {1}, {0, 1}, {0, 1}, {0, 1}, {1, 2}, {0, 1, 2}}[g.IntN(9)]
	instruction := g.here() + 4*slxs.Word(len(fields)+1)
	address := instruction + fields[0]
	base := g.pick(firstList, firstList, secondList, g.listWord(), g.variable(), g.codeWord(), 0xfffe, 0x400)
	base |= g.maybeShift()
	switch g.IntN(5) {
	case 0:
		g.move(address, g.literal(base))
		g.plain(zeroAt, address, g.index())
	case 1:
		g.move(address, g.literal(base))
		g.emit(g.index(), address, zeroAt, g.here()+4|g.maybeShift())
	default:
		g.move(address, g.index())
		g.plain(g.literal(-base), address, zeroAt)
	}
	for _, field := range fields[1:] {
		g.move(instruction+field, address)
	}
	x := g.variable()
	g.plain(g.pick(x, x, g.operand()), x, g.operand())
}
