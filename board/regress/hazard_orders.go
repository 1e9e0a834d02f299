package regress

import (
	"slices"

	"slxs"
	"slxs/board/internal/conformance"
)

// A move is one thing that starts, ends or changes a run. Each leaves the PC at 0, so they can come in any order.
type move struct {
	name   string
	script conformance.Script
}

// Both programs are one instruction that jumps to itself, and its data.
var (
	// toggling flips a bit of a negative word for ever.
	toggling = []slxs.Word{4, 5, 6, 0, 0, slxs.TopBit, 1}
	// copying changes a word once, and is then a halt.
	copying = []slxs.Word{5, 5, 6, 0, 0, 0, 2}
)

var moves = []move{
	{"Stop", conformance.Script{conformance.Stop()}},
	{"Run", conformance.Script{conformance.Write(0, toggling...), conformance.Run(2)}},
	{"Set", conformance.Script{conformance.Set(0)}},
	{"halt", conformance.Script{conformance.Write(0, copying...), conformance.Run(3)}},
	{"Run with no Write", conformance.Script{conformance.Run(1)}},
	{"Run at the limit", conformance.Script{conformance.Run(0)}},
	{"Stop of a running core", conformance.Script{conformance.Interrupt()}},
}

// The first basicMoves have bins, for each order of binnedOrder of them.
const (
	basicMoves  = 4
	binnedOrder = 4
)

func orderBins() []string {
	var names []string
	for _, m := range moves[:basicMoves] {
		names = append(names, m.name)
	}
	return cross(names, slices.Repeat([][]string{names}, binnedOrder-1)...)
}

// orderOfMoves holds each order of four among the first five moves, and each order of three among all.
func orderOfMoves() []int {
	const setUp = 1 // a Run, which loads a program
	return slices.Concat([]int{setUp}, everyOrder(basicMoves+1, binnedOrder), everyOrder(len(moves), binnedOrder-1))
}

func ordersTest() Test {
	return scriptTest("hazard/host-orders", func(coverage *Coverage) (parts []conformance.Script) {
		order := orderOfMoves()
		for i, m := range order {
			parts = append(parts, moves[m].script)
			if i+binnedOrder <= len(order) {
				coverage.markOrder(order[i : i+binnedOrder])
			}
		}
		return parts
	})
}

func (c *Coverage) markOrder(order []int) {
	if slices.Max(order) >= basicMoves {
		return
	}
	bin := 0
	for _, m := range order {
		bin = crossed(bin, m, basicMoves)
	}
	c.group(hostOrders).mark(bin)
}

// everyOrder returns a shortest sequence of the numbers below kinds that holds every run of that length: a de Bruijn
// sequence. It always takes the highest number that ends a new run.
func everyOrder(kinds, length int) []int {
	runs := 1
	for range length {
		runs *= kinds
	}
	sequence := make([]int, length)
	seen := map[int]bool{0: true}
	for last := 0; len(seen) < runs; {
		next := kinds - 1
		for seen[crossed(last, next, kinds)%runs] {
			next--
		}
		last = crossed(last, next, kinds) % runs
		seen[last] = true
		sequence = append(sequence, next)
	}
	return sequence
}
