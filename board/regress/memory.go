package regress

import (
	_ "embed"
	"math/rand/v2"

	"slxs"
	"slxs/assembler"
)

//go:embed sweep.slxs
var sweep []byte

// memoryTests store and read back both values of every bit, from the host and then from the core.
// The pattern is random, so that two addresses that share a word show too.
func memoryTests() []Test {
	pattern := func(flip slxs.Word) func() (*slxs.Program, error) {
		return func() (*slxs.Program, error) {
			random := rand.New(rand.NewPCG(1, 1))
			image := make(slxs.Image, slxs.MemoryWords)
			for addr := range image {
				image[addr] = slxs.Word(random.Uint32())&slxs.WordMask ^ flip
			}
			return &slxs.Program{Image: image}, nil
		}
	}
	return []Test{
		{Name: "memory/pattern", Program: pattern(0), loadOnly: true},
		{Name: "memory/complement", Program: pattern(slxs.WordMask), loadOnly: true},
		{Name: "memory/sweep", hashOnly: true, Program: func() (*slxs.Program, error) {
			result, err := assembler.Assemble("sweep.slxs", sweep, assembler.Options{})
			if err != nil {
				return nil, err
			}
			return &result.Program, nil
		}},
		{Name: "memory/march", hashOnly: true, Program: marchProgram},
	}
}

const (
	marchWords = 128 // of a march's code and data
	// secondMarch is where the march lies that tries the words of the first, and those about them.
	secondMarch = 0x1000
	evenBits    = 0x15555
)

// marchProgram is the test known as March C-. The core reads and inverts each word, twice going up and twice going
// down. So of any two words, each bit of one rises and falls while each bit of the other holds 0, and while it holds 1,
// and the other is read before it is written again. That holds whatever the words start as, and leaves them so.
//
// Four more passes do the same with every other bit inverted, for the bits that are neighbours within a word.
func marchProgram() (*slxs.Program, error) {
	const halt = secondMarch + marchWords
	image := make(slxs.Image, halt+instructionWords)
	copy(image, march(0, marchWords, slxs.MemoryWords-1, secondMarch))
	copy(image[secondMarch:], march(secondMarch, 0, secondMarch-1, halt))
	const zero = halt - 1 // no march fills its last word
	copy(image[halt:], slxs.Image{zero, zero, zero, halt})
	return &slxs.Program{Image: image}, nil
}

// march returns the words, from origin, that march over first to last and then jump to exit.
func march(origin, first, last, exit slxs.Word) slxs.Image {
	const dataAt = 112
	zero, one, minusOne, even := origin+dataAt, origin+dataAt+1, origin+dataAt+2, origin+dataAt+3
	data := slxs.Image{0, 1, slxs.WordMask, evenBits}
	var code slxs.Image
	// The arguments but for from are addresses: of what to subtract from the pointer, and of the bits to invert.
	pass := func(from, stepBack, bits slxs.Word) {
		loop := origin + slxs.Word(len(code))
		pointer := loop + 1
		count := zero + slxs.Word(len(data))
		data = append(data, (first-last)&slxs.WordMask) // it turns positive after the last word
		code = append(code,
			zero, from, bits, loop+instructionWords,
			stepBack, pointer, zero, loop+2*instructionWords,
			minusOne, count, zero, loop)
	}
	up := func(bits slxs.Word) { pass(first, minusOne, bits) }
	down := func(bits slxs.Word) { pass(last, one, bits) }
	all := minusOne
	up(all)
	up(all)
	down(all)
	down(all)
	up(even)
	up(all)
	down(all)
	down(even)
	code = append(code, zero, zero, zero, exit)

	words := make(slxs.Image, marchWords)
	copy(words, code)
	copy(words[dataAt:], data)
	return words
}
