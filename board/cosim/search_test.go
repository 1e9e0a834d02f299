package cosim_test

import (
	"fmt"
	"strings"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/internal/testkit/plant"
)

// One model holds every fault, and a plusarg chooses among them. Above 200, it is the clocks of one slow cycle.
var faults = []plant.Edit{
	{File: "slxs_core.v", Old: "  wire [16:0] mixed = diff_q ^ word0_i;", New: `
		integer fault;
		initial if (!$value$plusargs("fault=%d", fault)) fault = 0;
		reg waited = 0, spent = 0, followed = 0;
		integer since_start;
		wire hit = b_q == 6 && word0_i == 1000;
		always @(posedge clk_i) begin
			waited <= state_q == READ_A;
			if (state_q == WRITE && hit) spent <= 1;
			if (state_q == WRITE || state_q == IDLE) followed <= state_q == WRITE;
			if (state_q == IDLE) since_start <= 1; else if (state_q == WRITE) since_start <= since_start + 1;
		end
		reg early_commit;
		always @(posedge clk_i) if (state_q == FETCH) early_commit <= commit_i;
		integer waits;
		always @(posedge clk_i) waits <= state_q == READ_A ? waits + 1 : 0;
		reg uneven;
		initial uneven = $test$plusargs("uneven");
		wire stall = (fault == 4 && !waited || fault == 10) && word1_i == 6 && value_q == 1000 ||
			uneven && !waited && value_q[0] ||
			fault > 200 && word1_i == 6 && value_q == 1000 && waits < fault - 5;
		integer ever = 0;
		always @(posedge clk_i) if (state_q == WRITE) ever <= ever + 1;
		wire flip = fault == 19 && ever % 1009 == 1008 ||
			fault == 1 && hit || fault == 7 && hit && !spent ||
			fault == 8 && hit && followed || fault == 9 && since_start == 4998;
		wire [16:0] mixed = diff_q ^ word0_i ^ {16'd0, flip};`},
	{File: "slxs_core.v", Old: "READ_B, WRITE: addr_o = b_q;",
		New: "READ_B, WRITE: addr_o = fault == 2 && state_q == WRITE && hit ? 16'h9000 : b_q;"},
	{File: "slxs_core.v", Old: "wire taken = ", New: "wire taken = fault == 3 && b_q == 7 && diff_q == 2000 || "},
	{File: "slxs_core.v", Old: "state_q <= READ_B;", New: "if (!stall) state_q <= READ_B;"},
	{File: "slxs_core.v", Old: "assign follow_o = ", New: "assign follow_o = !stall && "},
	{File: "slxs_core.v", Old: "assign halt_o = finished_q && ",
		New: "assign halt_o = fault == 11 && finished_q && b_q == 6 && value_q == 1000 || " +
			"fault != 5 && finished_q && "},
	{File: "slxs_core.v", Old: "commit_q <= commit_i;", New: "commit_q <= fault == 14 ? early_commit : commit_i;"},
	{File: "slxs_banks.v", Old: "endmodule", New: `
		integer fault;
		initial if (!$value$plusargs("fault=%d", fault)) fault = 0;
		reg strayed = 0;
		always @(posedge clk_i) begin
			if (write_i && addr_i == 6 && value_i == 1000 && slxs_system.busy) begin
				if (fault == 6) bank0.low[2] <= 99;
				if (fault == 12) bank1.low[2] <= 99;
			end
			if (write_i && addr_i == 6 && slxs_system.busy) begin
				if (value_i == 40 && (fault == 20 || fault == 21 && !strayed)) bank3.low[1] <= 99;
				if (value_i == 40 && (fault == 22 || fault == 23 && !strayed)) bank0.low[5000] <= 99;
				if (value_i == 40 && (fault == 24 || fault == 25 && !strayed)) bank1.low[2] <= 99;
				if (value_i == 41 && (fault == 24 || fault == 25)) bank1.low[2] <= 9;
				if (value_i == 40) strayed <= 1;
			end
			if (fault == 13) bank2.top[5000] <= 1;
		end
		endmodule`},
}

func TestNamesTheFirstWrongCycle(t *testing.T) {
	model := faultyModel(t)
	program := boardtest.Assemble(t, counter)
	runWithFault := func(t *testing.T, fault int, options cosim.Options) *cosim.Result {
		plusargs := []string{fmt.Sprint("+fault=", fault)}
		if options.AnyClocks {
			plusargs = append(plusargs, "+uneven")
		}
		simulated := boardtest.Start(t, model, plusargs...)
		return run(t, boardtest.Connect(t, simulated.Port(), board.Options{}), program.Image, options)
	}
	at := func(name string) slxs.Addr {
		symbol, _ := program.Find(name)
		return symbol.Addr
	}
	wrote := func(addr slxs.Addr, value slxs.Word, next slxs.Addr) cosim.Outcome {
		return cosim.Outcome{Addr: addr, Value: value, NextPC: next, Clocks: 5}
	}
	afterCopy := at("copy") + 4

	type finding struct {
		kind   cosim.Kind
		cycle  uint64
		actual cosim.Outcome
	}
	inCopy := func(kind cosim.Kind, actual cosim.Outcome) finding {
		return finding{kind: kind, cycle: copyCycle, actual: actual}
	}
	flipped := inCopy(cosim.Instruction, wrote(xAddr, 1001, afterCopy))
	for fault, c := range map[int]struct {
		text string
		want finding
	}{
		1: {"a wrong value", flipped},
		2: {"a write to the wrong address", inCopy(cosim.Instruction, wrote(0x9000, 1000, afterCopy))},
		3: {"a wrong branch",
			finding{kind: cosim.Instruction, cycle: copyCycle + 2, actual: wrote(leftAddr, 2000, at("done"))}},
		4: {"a wrong number of clocks",
			inCopy(cosim.Clocks, cosim.Outcome{Addr: xAddr, Value: 1000, NextPC: afterCopy, Clocks: 6})},
		5: {"the board does not halt",
			finding{kind: cosim.Instruction, cycle: lastCycle + 1, actual: wrote(laterAddr, 9, at("done"))}},
		6: {"idle holds 0x00063", inCopy(cosim.Memory, wrote(idleAddr, 99, afterCopy))},
		8: {"a wrong value", flipped}, // only straight after another instruction
		9: {"a wrong value", flipped}, // only in a run from the start
		10: {"the core hangs",
			inCopy(cosim.Instruction, cosim.Outcome{Addr: xAddr, Value: 999, NextPC: at("copy"), Hung: true})},
		11: {"the board halts too soon",
			inCopy(cosim.Instruction, cosim.Outcome{Addr: xAddr, Value: 999, NextPC: at("copy"), Halted: true})},
		12: {"later holds 0x00063", inCopy(cosim.Memory, wrote(laterAddr, 99, afterCopy))},
		13: {"does not hold what was written",
			finding{kind: cosim.Memory, cycle: 0, actual: cosim.Outcome{Addr: 20002, Value: 0x10000}}},
	} {
		t.Run(fmt.Sprint(fault), func(t *testing.T) {
			result := runWithFault(t, fault, cosim.Options{MaxCycles: 1e8})
			d := divergenceOf(t, result, program)
			got := finding{kind: d.Kind, cycle: d.Cycle, actual: d.Actual}
			if got != c.want {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
			if explanation := result.Explain(program); !strings.Contains(explanation, c.text) {
				t.Errorf("want %q in:\n%s", c.text, explanation)
			}
		})
		t.Run(fmt.Sprint(fault, " with any clocks"), func(t *testing.T) {
			result := runWithFault(t, fault, cosim.Options{MaxCycles: 1e8, AnyClocks: true})
			if c.want.kind == cosim.Clocks {
				if !result.Match || result.Board.Clocks <= 5*lastCycle+1 {
					t.Errorf("want a match with many stalls, got %+v\n%s", result.Board, result.Explain(program))
				}
				return
			}
			d := divergenceOf(t, result, program)
			got := finding{kind: d.Kind, cycle: d.Cycle, actual: d.Actual}
			want := c.want
			want.actual.Clocks = 0
			if got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
			explanation := result.Explain(program)
			if !strings.Contains(explanation, c.text) || strings.Contains(explanation, "clock") {
				t.Errorf("want %q, and no clocks, in:\n%s", c.text, explanation)
			}
		})
	}

	t.Run("none", func(t *testing.T) {
		result := runWithFault(t, 0, cosim.Options{MaxCycles: 1e8})
		if !result.Match || result.Summary() != "" {
			t.Errorf("want a match with no summary, got %q\n%s", result.Summary(), result.Explain(program))
		}
	})
	t.Run("commit_i sampled too soon", func(t *testing.T) {
		result := runWithFault(t, 14, cosim.Options{MaxCycles: 100, AnyClocks: true})
		d := divergenceOf(t, result, program)
		if !d.Actual.Overran || !strings.Contains(result.Summary(), "more instructions than it was allowed") {
			t.Errorf("want an overrun, got:\n%s", result.Explain(program))
		}
	})
	t.Run("watchdog", func(t *testing.T) {
		options := cosim.Options{MaxCycles: 1e8, AnyClocks: true}
		if result := runWithFault(t, 254, options); !result.Match {
			t.Errorf("want 254 clocks to match, got:\n%s", result.Explain(program))
		}
		for clocks, want := range map[int]uint64{255: copyCycle + 1, 300: copyCycle} {
			d := divergenceOf(t, runWithFault(t, clocks, options), program)
			if !d.Actual.Hung || d.Cycle != want {
				t.Errorf("%d clocks: got %+v in cycle %d, want a hang in %d", clocks, d.Actual, d.Cycle, want)
			}
		}
	})
	t.Run("transient", func(t *testing.T) {
		d := divergenceOf(t, runWithFault(t, 7, cosim.Options{MaxCycles: 1e8, Every: 100}), program)
		want := cosim.Window{First: 4901, Last: 5000}
		if d.Kind != cosim.Transient || d.Window != want {
			t.Errorf("got %s in %+v, want %s in %+v", d.Kind, d.Window, cosim.Transient, want)
		}
	})
}

// divergenceOf checks that a result is a mismatch whose explanation starts with its summary.
func divergenceOf(t *testing.T, result *cosim.Result, program *slxs.Program) *cosim.Divergence {
	t.Helper()
	if result.Match || result.Divergence == nil {
		t.Fatalf("got match %v and the divergence %+v, want a mismatch with one", result.Match, result.Divergence)
	}
	firstLine, _, _ := strings.Cut(result.Explain(program), "\n")
	if got := result.Summary(); got != firstLine {
		t.Errorf("got the summary %q, want %q", got, firstLine)
	}
	return result.Divergence
}
