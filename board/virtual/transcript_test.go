package virtual

import "testing"

func TestAFailureHasACycleOnlyIfTheCoreRanInOne(t *testing.T) {
	for when, want := range map[string]uint64{
		"in cycle 6":                           6,
		"before the core's first cycle":        0,
		"with the core stopped, after cycle 9": 0,
		"in an unknown cycle, 70 clocks after": 0,
	} {
		var heard transcript
		heard.add(stoppedMark + when)
		if got := heard.failure.Cycle; got != want {
			t.Errorf("%s: got cycle %d, want %d", when, got, want)
		}
	}
}
