package suite

import (
	"slices"

	"slxs/board/regress"
)

// UsesCount reports whether any of the Count random programs is chosen.
func (r Regression) UsesCount() bool { return r.wantsAnyOf("random") }

// UsesSeed reports whether Seed decides a chosen test, or the power-up of a board.
func (r Regression) UsesSeed() bool {
	if r.Duration > 0 || r.wantsAnyOf("random", "stream") {
		return true
	}
	return r.Board.Simulated() && (r.Board.PowerSeed == 0 || slices.ContainsFunc(regress.PowerTests(r.Seed), r.wants))
}

func (r Regression) wantsAnyOf(groups ...string) bool {
	for test := range regress.Tests(r.Seed, r.Count) {
		if slices.Contains(groups, groupOf(test.Name)) && r.wants(test) {
			return true
		}
	}
	return false
}
