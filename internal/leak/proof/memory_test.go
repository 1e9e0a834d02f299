package proof

import (
	"math/rand/v2"
	"testing"

	"slxs"
	"slxs/internal/leak/bounds"
)

// The random programs seldom live through a store that covers whole pages, so those are tried here.
func TestWideStoresAndLoadsLoseNoWord(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		var m memory
		var concrete slxs.Memory
		var landed []slxs.Addr
		for word := range slxs.Word(60) { // each lies outside all earlier bounds
			offsets := bounds.OfBits(8 + rng.IntN(6))
			last := slxs.Addr(rng.IntN(1 << 12)) // low, so that many reaches wrap
			reach := bounds.Exactly(slxs.Word(last)).Minus(offsets).Reach()
			addr := last - slxs.Addr(rng.IntN(offsets.Size()))
			if rng.IntN(4) == 0 {
				m.mayStore(reach, fixed(word))
			} else {
				m.set(addr, fixed(word))
			}
			concrete[addr] = word
			landed = append(landed, addr)

			loaded := m.anyWord(reach).set
			for _, earlier := range landed {
				if reach.Has(earlier) && !loaded.Has(concrete[earlier]) {
					t.Fatalf("a load from %+v lacks the word at %#x", reach, earlier)
				}
			}
		}
		for _, addr := range landed {
			if !m.at(addr).set.Has(concrete[addr]) {
				t.Fatalf("the word at %#x is lost", addr)
			}
		}
	}
}
