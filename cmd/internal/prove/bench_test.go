package prove

import (
	"os"
	"path/filepath"
	"testing"
)

// emptyCache gives a benchmark a cache of its own. The function that it returns drops the findings, and keeps the rest.
func emptyCache(b *testing.B) (forgetFindings func()) {
	dir := b.TempDir()
	b.Setenv("SLXS_CACHE", dir)
	return func() {
		for _, kind := range []string{finalKind, boundedKind} {
			entries, _ := filepath.Glob(filepath.Join(dir, kind+"*"))
			for _, entry := range entries {
				if err := os.RemoveAll(entry); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
}

func BenchmarkTheBuiltInCore(b *testing.B) {
	for b.Loop() {
		emptyCache(b)
		mustBeProven(b, proofOf(""), 5)
	}
}

func BenchmarkAWriteBuffer(b *testing.B) {
	for b.Loop() {
		emptyCache(b)
		mustBeProven(b, proofOf(drainingCore), 5)
	}
}

// BenchmarkOnePairOfOperands finds the fault and confirms it, with the circuit and the simulated board in the cache.
func BenchmarkOnePairOfOperands(b *testing.B) {
	forgetFindings := emptyCache(b)
	proof := proofOf(edited(b, onePair.edit...))
	mustDo(b, proof)
	for b.Loop() {
		forgetFindings()
		if got := mustDo(b, proof); got.Cached || got.Fault == nil || got.Fault.Confirmed == nil {
			b.Fatalf("got %+v, want a fresh search and a confirmed fault", got)
		}
	}
}
