package regress

import (
	"math"
	"testing"

	"slxs"
	"slxs/refsim"
)

func TestStreamsStayRandom(t *testing.T) {
	const skipped, counted = 200_000, 100_000
	independent := 0
	for index := 1; index <= defaultStreams; index++ {
		m := refsim.New(streamProgram(3, index).Image)
		if halted, _ := m.Run(t.Context(), skipped); halted {
			t.Fatalf("stream %d halts", index)
		}
		var ones [3][slxs.WordBits]float64
		var taken, shifted float64
		triples := map[[3]slxs.Word]bool{}
		for range counted {
			e, _ := m.Step()
			if aliasingOf(&e) != allDiffer {
				continue
			}
			values := [3]slxs.Word{e.MemA, e.MemB, e.MemC}
			triples[values] = true
			for op, value := range values {
				for bit := range slxs.WordBits {
					ones[op][bit] += float64(value >> bit & 1)
				}
			}
			if branchesOn(&e) {
				taken++
			}
			shifted += float64(e.D >> 16)
		}
		independent += len(triples)
		want := func(what string, count, share, margin float64) {
			if got := count / counted; math.Abs(got-share) > margin {
				t.Errorf("stream %d: %s has a share of %.3f, want %.2f", index, what, got, share)
			}
		}
		want("a taken branch", taken, 0.5, 0.02)
		want("a shift", shifted, 0.25, 0.08)
		for op := range ones {
			for bit, count := range ones[op][:16] {
				want("abc"[op:op+1]+" bit "+"0123456789abcdef"[bit:bit+1], count, 0.5, 0.04)
			}
			want("bit 16", ones[op][16], 0.45, 0.13) // a shift clears it
		}
	}
	if total := independent * (streamCycles / counted); total < 10_000_000 {
		t.Errorf("the streams have %d cycles with three different operands, want 10 million", total)
	}
}
