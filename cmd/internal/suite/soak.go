package suite

import (
	"errors"
	"iter"
	"time"

	"slxs/board/regress"
)

const (
	// A stream takes about streamTime, which dwarfs its upload on any line, and keeps a search short.
	streamTime     = 5 * time.Second
	shortestStream = 100_000 // cycles
	longestStream  = 100_000_000
	// firstRate stands for the board's speed until a stream has shown that.
	firstRate = 1_000_000 // cycles a second

	// A random program is all upload, which only a simulated board gets through quickly.
	simulatedRandoms, wiredRandoms = 16, 1
	randomCycles                   = 1000
)

var errNothingToRepeat = errors.New("only the groups stream and random go on with new seeds, and neither is chosen")

// A soak goes on with new seeds until its time is up, or a test has failed. The pool calls it from one goroutine
// at a time.
type soak struct {
	end     time.Time
	randoms int
	rate    float64 // of the last stream, in cycles a second
	failed  bool
}

func (r Regression) newSoak() *soak {
	s := &soak{end: time.Now().Add(r.Duration), randoms: wiredRandoms, rate: firstRate}
	if r.Board.Simulated() {
		s.randoms = simulatedRandoms
	}
	return s
}

// round returns the tests of one seed.
func (s *soak) round(seed uint64) []regress.Test {
	cycles := uint64(s.rate * max(0, min(streamTime, time.Until(s.end)).Seconds()))
	tests := []regress.Test{regress.Stream(seed, 1, min(max(cycles, shortestStream), longestStream))}
	for index := 1; index <= s.randoms; index++ {
		tests = append(tests, regress.Random(seed, index, randomCycles))
	}
	return tests
}

// after yields the rounds of the seeds after one.
func (s *soak) after(seed uint64) iter.Seq[regress.Test] {
	return func(yield func(regress.Test) bool) {
		for {
			seed++
			for _, test := range s.round(seed) {
				if s.failed || !time.Now().Before(s.end) || !yield(test) {
					return
				}
			}
		}
	}
}

func (s *soak) hear(result Result) {
	s.failed = s.failed || result.Fault != nil
	if groupOf(result.Name) == "stream" && result.Fault == nil && result.Time > 0 {
		s.rate = float64(result.Cycles) / result.Time.Seconds()
	}
}
