package target

import (
	"slices"

	"slxs"
	"slxs/board/cosim"
	"slxs/board/wire"
	"slxs/refsim"
)

func (e ending) matches() bool { return e.result != nil && e.result.Match }

// repeats reports whether a replay up to the wrong cycle went wrong there in the same way.
func repeats(again *cosim.Result, image slxs.Image, d *cosim.Divergence) bool {
	if again == nil || again.Match || !d.Located() || d.Cycle == 0 {
		return false
	}
	return slices.Equal(again.Differences, d.Differences) && stateRepeats(again, image, d)
}

// stateRepeats reports whether the board was right until the divergence, and then did as that says.
func stateRepeats(again *cosim.Result, image slxs.Image, d *cosim.Divergence) bool {
	got := again.Board
	var before wire.Digest
	machine := refsim.New(image)
	for range d.Cycle - 1 {
		effect, _ := machine.Step()
		before = before.Sign(effect.B, effect.Value, effect.Next)
	}
	actual := d.Actual
	if actual.Halted || actual.Hung {
		return got.Cycles == d.Cycle-1 && got.Halted == actual.Halted && got.Signature == before
	}
	in := d.Instruction
	asReported := got.Signature == before.Sign(actual.Addr, actual.Value, actual.NextPC)
	asExpected := got.Signature == before.Sign(in.B, in.Value, in.Next)
	switch {
	case got.Cycles != d.Cycle:
		return false
	case d.Kind == cosim.Clocks:
		return asExpected && got.Clocks == again.Reference.Clocks-d.Expected.Clocks+actual.Clocks
	case asExpected && !d.Expected.Halted:
		return len(d.Differences) > 0 // the fault shows in memory alone
	}
	return asReported
}
