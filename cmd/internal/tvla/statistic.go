package tvla

import (
	"math"
	"sync"
)

// sums holds each group's changes and their squares, for each clock and signal. They are whole numbers, so the order
// of the runs cannot change them.
type sums struct {
	mu             sync.Mutex
	plain, squared [uncounted][]uint64
}

func newSums(cells int) *sums {
	s := new(sums)
	for g := range uncounted {
		s.plain[g], s.squared[g] = make([]uint64, cells), make([]uint64, cells)
	}
	return s
}

func (s *sums) add(g group, plain []uint32, squared []uint64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for cell := range plain {
		s.plain[g][cell] += uint64(plain[cell])
		s.squared[g][cell] += squared[cell]
	}
}

func (s *sums) variance(g group, cell, runs int) float64 {
	n, sum := float64(runs), float64(s.plain[g][cell])
	return max(0, float64(s.squared[g][cell])-sum/n*sum) / (n - 1)
}

// variesOnlyAtRandom reports whether a cell is the same in all fixed runs, and differs often between the others.
func (s *sums) variesOnlyAtRandom(cell int, runs [uncounted]int) bool {
	const often = 0.2 // a little less than the variance of one random bit
	return s.variance(fixed, cell, runs[fixed]) == 0 && s.variance(random, cell, runs[random]) > often
}

// EndlessT stands for the t of two groups that each never vary, and yet differ.
const EndlessT = 1e6

// welch returns Welch's t of a cell, fixed less random. varies is false if all runs gave it the same count.
func (s *sums) welch(cell int, runs [uncounted]int) (t float64, varies bool) {
	var mean, errorSquared [uncounted]float64
	for g := range uncounted {
		mean[g] = float64(s.plain[g][cell]) / float64(runs[g])
		errorSquared[g] = s.variance(g, cell, runs[g]) / float64(runs[g])
	}
	difference, spread := mean[fixed]-mean[random], math.Sqrt(errorSquared[fixed]+errorSquared[random])
	if difference == 0 {
		return 0, spread > 0
	}
	return max(-EndlessT, min(difference/spread, EndlessT)), true
}

const (
	// falseAlarms is the most that a program which cannot leak may be said to, as a share of tests.
	falseAlarms    = 0.001
	usualThreshold = 4.5
	// FewestTraces is well above the number at which no t could reach the threshold.
	FewestTraces = 100
)

// threshold returns the t above which a cell leaks, when that many are tested on that many runs.
//
// With no leak, the groups are coin tosses that have nothing to do with a cell's counts. By Hoeffding's inequality,
// their correlation r then passes x / sqrt(runs) with a chance below 2 exp(-x²/2), however the counts are spread.
// Each cell gets an equal share of the false alarms, and t is r sqrt((runs - 2) / (1 - r²)).
func threshold(cells, runs int) float64 {
	xSquared := 2 * math.Log(2*float64(max(cells, 1))/falseAlarms)
	n := float64(runs)
	return max(usualThreshold, math.Sqrt(xSquared*(n-2)/(n-xSquared)))
}
