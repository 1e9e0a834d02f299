//go:build unix

package regress

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/virtual"
	"slxs/internal/testkit/plant"
)

func TestEveryOrderIsThereOnce(t *testing.T) {
	sequence := everyOrder(5, 4)
	seen := map[[4]int]bool{}
	for i := 0; i+4 <= len(sequence); i++ {
		seen[[4]int(sequence[i:])] = true
	}
	if len(seen) != 625 || len(sequence) != 628 || slices.Max(sequence) != 4 || slices.Min(sequence) != 0 {
		t.Errorf("got %d orders in %d moves, want 625 in 628", len(seen), len(sequence))
	}
}

// keptWord gives the core one word that it keeps for one of its reads. Plusargs choose how, and when it forgets.
const keptWord = `
  integer read, cache, survives, blind, replay;
  initial begin
    if ($value$plusargs("read=%d", read) == 0) read = 7;
    if ($value$plusargs("cache=%d", cache) == 0) cache = 0;
    if ($value$plusargs("survives=%d", survives) == 0) survives = 0;
    if ($value$plusargs("blind=%d", blind) == 0) blind = -1;
    replay = $test$plusargs("replay");
  end
  reg kept_q, halted_q, wrote_q;
  reg [15:0] tag_q, a_q, end_pc_q, last_b_q;
  reg [16:0] word_q, last_value_q;
  wire [15:0] wanted = read < 4 ? pc_q + read[15:0] : read == 4 ? a_q : read == 5 ? b_q : c_q;
  wire now = state_q == (read < 4 ? READ_A : read == 4 ? READ_B : read == 5 ? READ_C : WRITE) && read < 7;
  wire hit = now && kept_q && tag_q == wanted;
  wire [16:0] w0 = hit && (read == 0 || read > 3) ? word_q : word0_i;
  wire [15:0] w1 = hit && read == 1 ? word_q[15:0] : word1_i;
  wire [15:0] w2 = hit && read == 2 ? word_q[15:0] : word2_i;
  wire [16:0] w3 = hit && read == 3 ? word_q : word3_i;
  wire [1:0] pause = {start_pc_i != end_pc_q, halted_q};
  wire [15:0] mask = ~(16'd1 << blind);
  always @(posedge clk_i) begin
    if (state_q == READ_A) a_q <= w0[15:0];
    if (retire_o || halt_o || start_i) halted_q <= halt_o;
    if (busy_o) end_pc_q <= slxs_system.tracker.pc_o;
    if (retire_o) {wrote_q, last_b_q, last_value_q} <= {1'b1, b_q, value_q};
    if (now && cache != 0)
      {kept_q, tag_q, word_q} <= {1'b1, wanted, read == 1 ? {1'b0, w1} : read == 2 ? {1'b0, w2} : read == 3 ? w3 : w0};
    if (write_o && (cache == 0 || tag_q == b_q && !now || now && wanted == b_q))
      {kept_q, tag_q, word_q} <= {cache == 0 || kept_q || now, b_q, value_o};
    if (start_i && !survives[{3'd0, pause}] && blind < 0) kept_q <= 1'b0;
    if (blind >= 0 && !busy_o && slxs_system.banks.write_i && (slxs_system.banks.addr_i & mask) == (tag_q & mask))
      word_q <= slxs_system.banks.value_i;
    if (rst_i) {kept_q, wrote_q} <= 2'b0;
  end
`

func hostFaults(t *testing.T) *virtual.Model {
	core := func(old, faulty string) plant.Edit { return plant.Edit{File: "slxs_core.v", Old: old, New: faulty} }
	return boardtest.Model(t,
		core("  wire [16:0] mixed = diff_q ^ word0_i;", keptWord+"  wire [16:0] mixed = diff_q ^ w0;"),
		core("follow_o = state_q == READ_A;", "follow_o = 1'b0;"),
		core("READ_C: addr_o = c_q;", "READ_C: addr_o = c_q; READ_A: addr_o = w0[15:0]; SPARE_6: addr_o = last_b_q;"),
		core("b_q <= word1_i;", "b_q <= w1;"),
		core("c_q <= word2_i;", "c_q <= w2;"),
		core("d_q <= word3_i;", "d_q <= w3;"),
		core("mem_a_q <= word0_i;", "mem_a_q <= w0;"),
		core("mem_b_q <= word0_i;", "mem_b_q <= w0;"),
		core("diff_q <= word0_i -", "diff_q <= w0 -"),
		// A write buffer that drains only when the next run starts.
		core("value_o = d_q[16]", "value_o = state_q == SPARE_6 ? last_value_q : d_q[16]"),
		core("write_o = state_q == WRITE", "write_o = state_q == SPARE_6 || state_q == WRITE"),
		core("IDLE, SPARE_6, SPARE_7: begin", "SPARE_6: state_q <= FETCH; IDLE, SPARE_7: begin"),
		core("if (start_i) state_q <= FETCH;", "if (start_i) state_q <= replay != 0 && wrote_q ? SPARE_6 : FETCH;"),
		plant.Edit{File: "slxs_tracker.v", Old: "stop_q <= 1'b0;",
			New: `if (!halted_o || $test$plusargs("sticky") == 0) stop_q <= 1'b0;`},
	)
}

// poweredBench gives each use a board of its own.
func poweredBench(t *testing.T, model *virtual.Model, plusargs ...string) Bench {
	connect := func() *board.Board {
		return boardtest.Connect(t, boardtest.Start(t, model, plusargs...).Port(), board.Options{})
	}
	return Bench{
		Use:     func(_ context.Context, use func(*board.Board) error) error { return use(connect()) },
		Compare: oneBoard(connect()).Compare,
	}
}

func TestHostHazards(t *testing.T) {
	t.Parallel()
	model := hostFaults(t)
	passes := func(t *testing.T, name string, plusargs ...string) bool {
		test := named(t, "hazard/host-"+name)
		test.AnyClocks = true
		b := boardtest.Connect(t, boardtest.Start(t, model, plusargs...).Port(), board.Options{})
		passed, err := test.Passes(t.Context(), b)
		if err != nil {
			t.Fatal(err)
		}
		return passed
	}

	t.Run("right cores pass", func(t *testing.T) {
		for _, plusargs := range [][]string{{"+read=6"}, {"+read=4", "+cache=1", "+blind=16"}} {
			for _, test := range hostTests() {
				if !passes(t, strings.TrimPrefix(test.Name, "hazard/host-"), plusargs...) {
					t.Errorf("%s fails with %s", test.Name, plusargs)
				}
			}
		}
	})
	for index, p := range pauses {
		t.Run("a word survives a "+p.name, func(t *testing.T) {
			for read := range readCount {
				for cache := range 2 {
					if cache == 1 && p.sets && read < firstOperand {
						continue // no fault: a cache of one fetch misses at another PC
					}
					fault := strings.Fields(fmt.Sprintf("+read=%d +cache=%d +survives=%d", read, cache, 1<<index))
					if passes(t, p.name, fault...) {
						t.Errorf("%s escapes", fault)
					}
				}
			}
		})
	}
	t.Run("a bit of the host's address is ignored", func(t *testing.T) {
		for bit := range addressBits {
			fault := strings.Fields(fmt.Sprintf("+read=%d +cache=%d +blind=%d", bit%readCount, bit%2, bit))
			if passes(t, "neighbours", fault...) {
				t.Errorf("%s escapes", fault)
			}
		}
	})
	t.Run("a write drains late", func(t *testing.T) {
		if passes(t, "stop", "+replay") {
			t.Error("it escapes")
		}
	})
	t.Run("a failure is a few steps", func(t *testing.T) {
		for _, fault := range []struct {
			test, plusargs string
			mostLines      int
		}{{"orders", "+sticky", 16}, {"stop", "+read=6 +survives=1", 16}} {
			bench := poweredBench(t, model, strings.Fields(fault.plusargs)...)
			outcome, err := named(t, "hazard/host-"+fault.test).RunOn(t.Context(), bench)
			if err != nil || outcome.Fault == nil || outcome.Fault.Repeat == nil {
				t.Fatalf("%s: got %+v and %v, want a failure that no program shows", fault.plusargs, outcome, err)
			}
			t.Log(outcome.Failure)
			if lines := strings.Count(outcome.Failure, "\n"); lines > fault.mostLines {
				t.Errorf("%s: got %d lines, want at most %d", fault.plusargs, lines, fault.mostLines)
			}
			err = bench.Use(t.Context(), func(b *board.Board) error {
				repeats, err := (*outcome.Fault.Repeat)(t.Context(), b)
				if !repeats {
					t.Errorf("%s: the steps do not fail again", fault.plusargs)
				}
				return err
			})
			if err != nil {
				t.Error(err)
			}
		}
	})
}
