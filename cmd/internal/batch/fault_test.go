//go:build unix

package batch_test

import (
	"fmt"
	"slices"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/batch"
	"slxs/internal/testkit/plant"
)

// The faults, which a plusarg chooses among. Most strike where the value 1000 is stored.
const (
	wrongValue = iota + 1
	wrongValueOnce
	droppedWrite
	farWrite
	farWriteOnce
	slowCore
	droppedRepeat
)

func inCore(old, replacement string) plant.Edit {
	return plant.Edit{File: "slxs_core.v", Old: old, New: replacement}
}

var faults = []plant.Edit{
	inCore("  wire [16:0] mixed = diff_q ^ word0_i;", `
		integer fault;
		initial if (!$value$plusargs("fault=%d", fault)) fault = 0;
		reg [1:0] strikes = 0;
		reg [5:0] stall = 0;
		wire hit = state_q == WRITE && (diff_q ^ word0_i) == 17'd1000;
		wire first = hit && strikes == 0;
		always @(posedge clk_i)
			if (fault == 4 && hit || fault == 5 && first) slxs_system.banks.bank0.low[9000] <= 16'd77;
		always @(posedge clk_i) if (hit && strikes != 3) strikes <= strikes + 1;
		always @(posedge clk_i) stall <= state_q == SPARE_6 ? stall + 1 : 0;
		wire [16:0] mixed = diff_q ^ word0_i ^ {16'd0, fault == 1 && hit || fault == 2 && first};`),
	inCore("write_o = state_q == WRITE && commit_q;",
		"write_o = state_q == WRITE && commit_q && !(fault == 3 && hit || fault == 7 && hit && !first);"),
	inCore("      READ_B: begin", "SPARE_6: if (stall == 20) state_q <= READ_C; READ_B: begin"),
	inCore("        state_q <= READ_C;", "state_q <= fault == 6 ? SPARE_6 : READ_C;"),
	inCore("READ_B, WRITE: addr_o", "READ_B, SPARE_6, WRITE: addr_o"),
	inCore("IDLE, SPARE_6, SPARE_7:", "IDLE, SPARE_7:"),
}

func faultyBoard(t *testing.T, fault int) *board.Board {
	return connect(t, startBoard(t, faults, fmt.Sprintf("+fault=%d", fault)))
}

// copies stores each value in a word that nothing reads.
func copies(t *testing.T, isOutput bool, values ...slxs.Word) workload {
	program := assemble(t, "x: 0\ny: 0\n_main: y, y, x;\ndone: _zero, _zero, _zero, done;")
	x, y := address(t, program, "x"), int(address(t, program, "y"))
	w := workload{image: program.Image, maxCycles: 100}
	for _, value := range values {
		c := batch.Case{Inputs: []batch.Input{{Addr: x, Words: []slxs.Word{value}}}}
		if isOutput {
			c.Outputs = []board.Range{{Start: y, End: y + 1}}
		}
		w.cases = append(w.cases, c)
	}
	return w
}

func TestAFaultFailsItsOwnCases(t *testing.T) {
	for _, test := range []struct {
		name     string
		fault    int
		isOutput bool
		failing  []int
		kind     cosim.Kind
	}{
		{"a wrong value", wrongValue, true, []int{2, 3, 5}, cosim.Instruction},
		{"a wrong value that does not repeat", wrongValueOnce, true, []int{2}, cosim.Transient},
		{"a dropped write that only the hash shows", droppedWrite, false, []int{2, 3, 5}, cosim.Instruction},
		{"a dropped output that the last case left", droppedRepeat, true, []int{2, 3, 5}, cosim.Instruction},
		{"a write far from the program", farWrite, true, []int{2, 3, 5}, cosim.Memory},
		{"a far write that no case repeats", farWriteOnce, true, []int{0, 1, 2, 3, 4, 5, 6}, cosim.Transient},
	} {
		t.Run(test.name, func(t *testing.T) {
			w := copies(t, test.isOutput, 1, 2, 1000, 1000, 3, 1000, 4)
			results := w.onBoard(t, faultyBoard(t, test.fault))
			if got := w.check(t, results); !slices.Equal(got, test.failing) {
				t.Fatalf("got mismatches in cases %v, want %v", got, test.failing)
			}
			for _, i := range test.failing {
				if got := results[i].Fault.Result; got.Match || got.Divergence.Kind != test.kind {
					t.Errorf("case %d: got %q, want the kind %s", i, got.Summary(), test.kind)
				}
			}
		})
	}
}

func TestASlowCorePassesOnlyWithAnyClocks(t *testing.T) {
	client := faultyBoard(t, slowCore)
	w := countdown(t, 50_000, 2, 3000, 3)
	w.anyClocks = true
	w.mustPass(t, w.onBoard(t, client))

	w = countdown(t, 50_000, 2)
	mismatch := w.onBoard(t, client)[0].Fault.Result
	if mismatch == nil || mismatch.Divergence.Kind != cosim.Clocks {
		t.Errorf("got %+v, want wrong clocks", mismatch)
	}
}
