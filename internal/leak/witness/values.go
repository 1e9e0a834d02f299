package witness

import (
	"encoding/binary"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"slxs"
)

const (
	// fewBits is the size of a secret of which every value is a candidate.
	fewBits = slxs.WordBits
	// randomValues is how many follow the chosen ones, for a larger secret.
	randomValues = 10_000
)

// values makes up values of a secret. Each has a word for each Word of it.
type values struct {
	image  slxs.Image
	secret []Word
	given  []slxs.Word
	bits   int
	random *rand.Rand
}

func newValues(image slxs.Image, secret []Word) *values {
	v := &values{image: image, secret: secret, random: rand.New(rand.NewPCG(1, 2))}
	memory := image.Memory()
	for _, word := range secret {
		v.given = append(v.given, memory[word.Addr])
		v.bits += word.Bits
	}
	return v
}

func (w Word) largest() slxs.Word { return 1<<w.Bits - 1 }

// edges are the ends of the word's range, and the values on both sides of its middle.
func (w Word) edges() []slxs.Word {
	largest := w.largest()
	return []slxs.Word{0, largest, 1, largest / 2, largest/2 + 1, largest - 1}
}

func (v *values) areFew() bool { return v.bits <= fewBits }

// candidates yields the given value and then the others, each once.
func (v *values) candidates(yield func([]slxs.Word) bool) {
	seen := map[uint64]bool{}
	for candidate := range v.withRepeats {
		key := hashOf(candidate)
		if seen[key] {
			continue
		}
		seen[key] = true
		if !yield(candidate) {
			return
		}
	}
}

func hashOf(words []slxs.Word) uint64 {
	var data []byte
	for _, word := range words {
		data = binary.LittleEndian.AppendUint32(data, uint32(word))
	}
	hash := fnv.New64a()
	hash.Write(data)
	return hash.Sum64()
}

func (v *values) withRepeats(yield func([]slxs.Word) bool) {
	if !yield(v.given) {
		return
	}
	// A long program has time for few values, so the kinds take turns.
	for chosen := range v.chosen {
		if !yield(chosen) || !yield(v.atRandom()) {
			return
		}
	}
	if v.areFew() {
		for n := range 1 << v.bits {
			if !yield(v.numbered(n)) {
				return
			}
		}
		return
	}
	for range randomValues {
		if !yield(v.atRandom()) {
			return
		}
	}
}

// chosen yields each edge in all words at once, then in one word, and then each single bit flipped and alone.
func (v *values) chosen(yield func([]slxs.Word) bool) {
	edges := len(Word{}.edges())
	for edge := range edges {
		if !yield(v.each(func(w Word) slxs.Word { return w.edges()[edge] })) {
			return
		}
	}
	for edge := range edges {
		for i, word := range v.secret {
			if !yield(with(v.given, i, word.edges()[edge])) {
				return
			}
		}
	}
	zeros := make([]slxs.Word, len(v.secret))
	for bit := range slxs.WordBits {
		for i, word := range v.secret {
			if bit >= word.Bits {
				continue
			}
			if !yield(with(v.given, i, v.given[i]^1<<bit)) || !yield(with(zeros, i, 1<<bit)) {
				return
			}
		}
	}
}

// atRandom changes all words of the given value, or only one, so that what the others decide stays as it is.
// That one may take a value from the program, since a secret is often compared with such a value.
func (v *values) atRandom() []slxs.Word {
	anyValue := func(w Word) slxs.Word { return slxs.Word(v.random.Uint32()) & w.largest() }
	if len(v.secret) == 0 || v.random.IntN(2) == 0 {
		return v.each(anyValue)
	}
	i := v.random.IntN(len(v.secret))
	if v.random.IntN(2) == 0 {
		return with(v.given, i, anyValue(v.secret[i]))
	}
	fromProgram := v.image[v.random.IntN(len(v.image))]
	return with(v.given, i, fromProgram&v.secret[i].largest())
}

// numbered deals the bits of n out to the words.
func (v *values) numbered(n int) []slxs.Word {
	return v.each(func(w Word) slxs.Word {
		value := slxs.Word(n) & w.largest()
		n >>= w.Bits
		return value
	})
}

func (v *values) each(valueOf func(Word) slxs.Word) []slxs.Word {
	words := make([]slxs.Word, len(v.secret))
	for i, word := range v.secret {
		words[i] = valueOf(word)
	}
	return words
}

// with returns a copy of words in which one is changed.
func with(words []slxs.Word, i int, value slxs.Word) []slxs.Word {
	changed := slices.Clone(words)
	changed[i] = value
	return changed
}
