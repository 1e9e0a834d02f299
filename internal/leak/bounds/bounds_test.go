package bounds

import (
	"math/rand/v2"
	"slices"
	"testing"

	"slxs"
)

// randomSet returns some words that lie close to each other or to an edge, and their join.
func randomSet(rng *rand.Rand) (Set, []slxs.Word) {
	edges := []slxs.Word{0, slxs.TopBit, slxs.Word(rng.Uint32())}
	centre := edges[rng.IntN(len(edges))]
	spread, stride := 1<<rng.IntN(18), slxs.Word(1)<<max(0, rng.IntN(34)-17)
	words := make([]slxs.Word, 1+rng.IntN(4))
	for i := range words {
		words[i] = (centre + slxs.Word(rng.IntN(spread)-spread/2)*stride) & slxs.WordMask
	}
	set := Exactly(words[0])
	for _, w := range words {
		set = set.Join(Exactly(w))
	}
	return set, words
}

func TestNoResultIsLeftOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 30_000 {
		xs, xWords := randomSet(rng)
		ys, yWords := randomSet(rng)
		holds := func(name string, set Set, w slxs.Word) {
			only, isOnly := set.Only()
			if !set.Has(w) || !set.Reach().Has(slxs.Addr(w)) || isOnly && only != w {
				t.Fatalf("%s of %x and %x is %x, which lacks %x", name, xs, ys, set, w)
			}
		}
		for _, x := range xWords {
			for _, y := range yWords {
				diff := (x - y) & slxs.WordMask
				holds("Minus", xs.Minus(ys), diff)
				holds("Xor", xs.Xor(ys), x^y)
				holds("ShiftedBy", xs.ShiftedBy(ys), x>>(y>>16))
				holds("Minus, then ShiftedBy", xs.Minus(ys).ShiftedBy(ys), diff>>(y>>16))
				holds("Join", xs.Join(ys), x)
				holds("Join", xs.Join(ys), y)
				holds("Meet", xs.Meet(ys.Join(Exactly(x))), x)
				holds("Rounded", xs.Rounded(16), x)
			}
		}
	}
}

func TestWordsAreThoseOfTheSet(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		set, _ := randomSet(rng)
		var want []slxs.Word
		for w := range slxs.WordMask + 1 {
			if set.Has(w) {
				want = append(want, w)
			}
		}
		if got := slices.Sorted(set.Words()); !slices.Equal(got, want) || set.Size() < len(want) {
			t.Fatalf("%x of size %d yields %d words, and has %d", set, set.Size(), len(got), len(want))
		}
	}
}

func TestReachIsTight(t *testing.T) {
	minus := func(n slxs.Word) Set { return Exactly(-n & slxs.WordMask) }
	for name, test := range map[string]struct {
		set         Set
		first, last slxs.Addr
	}{
		"an unaligned table":   {OfBits(8).Minus(minus(7)), 7, 262},
		"an aligned table":     {OfBits(8).Xor(Exactly(512)), 512, 767},
		"a wrap below 0":       {Exactly(3).Minus(OfBits(3)), 0xfffc, 3},
		"bit 16 plays no part": {OfBits(2).Xor(Exactly(8).Join(Exactly(slxs.TopBit | 8))), 8, 11},
	} {
		if reach := test.set.Reach(); reach.First != test.first || reach.Last() != test.last {
			t.Errorf("%s: got %+v, want %d to %d", name, reach, test.first, test.last)
		}
	}
}
