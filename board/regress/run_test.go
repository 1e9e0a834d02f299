package regress

import (
	"errors"
	"strings"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/internal/testkit/plant"
)

func runTest(t *testing.T, b *board.Board, test Test) Outcome {
	t.Helper()
	outcome, err := test.Run(t.Context(), b)
	if err != nil {
		t.Fatalf("%s: %v", test.Name, err)
	}
	if (outcome.Fault == nil) != (outcome.Failure == "") {
		t.Fatalf("%s: got the fault %+v and the failure %q, want both or neither",
			test.Name, outcome.Fault, outcome.Failure)
	}
	return outcome
}

// wantReplayToFail checks that an outcome is a mismatch, and that its reproducer shows the same one.
func wantReplayToFail(t *testing.T, b *board.Board, outcome Outcome) {
	t.Helper()
	fault := outcome.Fault
	if fault == nil || fault.Mismatch == nil {
		t.Fatalf("%s: got the fault %+v, want a mismatch", outcome.Name, fault)
	}
	if firstLine, _, _ := strings.Cut(outcome.Failure, "\n"); fault.Summary != firstLine {
		t.Errorf("%s: got the summary %q, want %q", outcome.Name, fault.Summary, firstLine)
	}
	again, err := cosim.Run(t.Context(), b, outcome.Replay, fault.Options)
	if err != nil {
		t.Fatalf("%s: %v", outcome.Name, err)
	}
	if again.Match || again.Summary() != fault.Summary {
		t.Errorf("%s under %+v: got match %v and %q, want %q",
			outcome.Name, fault.Options, again.Match, again.Summary(), fault.Summary)
	}
}

func TestAFaultInResumingIsReproduced(t *testing.T) {
	faulty := boardtest.Board(t, plant.Edit{
		File: "slxs_core.v",
		Old:  "pc_q <= start_pc_i;",
		New:  "pc_q <= {start_pc_i[15:2], 2'b00};",
	})
	outcome := runTest(t, faulty, named(t, "directed/stop-and-resume"))
	wantReplayToFail(t, faulty, outcome)
	if !outcome.Fault.Mismatch.Divergence.Resumed {
		t.Errorf("want the cycle after a stop blamed, got:\n%s", outcome.Failure)
	}
	// A run that never stops is right, though a search that starts in mid-program would not be.
	if outcome := runTest(t, faulty, named(t, "random/1-1")); outcome.Fault != nil {
		t.Errorf("want a pass, got:\n%s", outcome.Failure)
	}
}

func TestAFailingRandomProgramIsShrunk(t *testing.T) {
	faulty := boardtest.Board(t, plant.Edit{
		File: "slxs_core.v",
		Old:  "diff_q ^ word0_i;",
		New:  "diff_q ^ word0_i ^ {16'd0, b_q[5:0] == 6'h15 && !d_q[16]};",
	})
	outcome := runTest(t, faulty, named(t, "random/1-1"))
	wantReplayToFail(t, faulty, outcome)
	if want := "first wrong cycle: 2,"; !strings.Contains(outcome.Failure, want) {
		t.Errorf("want %q in:\n%s", want, outcome.Failure)
	}
	if outcome.Coverage != (Coverage{}) {
		t.Errorf("got the coverage %+v, want none from a failure", outcome.Coverage)
	}
	words := 0
	for _, word := range outcome.Replay {
		if word != 0 {
			words++
		}
	}
	if words > 16 {
		t.Errorf("the reproducer has %d words, want at most 16", words)
	}

	hashOnly := cosim.Options{MaxCycles: 100, HashOnly: true}
	sound, err := cosim.Run(t.Context(), boardtest.Board(t), outcome.Replay, hashOnly)
	if err != nil {
		t.Fatal(err)
	}
	if !sound.Match || !sound.Board.Halted {
		t.Errorf("a sound board: got match %v in %+v, want a match and a halt", sound.Match, sound.Board)
	}
}

func TestMemoryTestFindsAStuckBit(t *testing.T) {
	faulty := boardtest.Board(t, plant.Edit{
		File: "slxs_bank.v",
		Old:  "top_q <= top[row_i];",
		New:  "top_q <= top[row_i] && row_i != 14'h2aaa;",
	})
	outcome := runTest(t, faulty, named(t, "memory/pattern"))
	wantReplayToFail(t, faulty, outcome)
	if want := "0xaaa"; !strings.Contains(outcome.Failure, want) {
		t.Errorf("want %q in:\n%s", want, outcome.Failure)
	}
	if got := outcome.Fault.Options.MaxCycles; got != 0 {
		t.Errorf("the pattern replays for %d cycles, want 0, since it is no program", got)
	}
}

func TestAFailedCheckIsAFaultWithNoMismatch(t *testing.T) {
	test := named(t, "directed/aliasing")
	test.Check = func(*slxs.Program, *slxs.Memory) error { return errors.New("x is 1\ny is 2") }
	fault := runTest(t, boardtest.Board(t), test).Fault
	if want := "x is 1; y is 2"; fault == nil || fault.Mismatch != nil || fault.Summary != want {
		t.Errorf("got the fault %+v, want the summary %q and no mismatch", fault, want)
	}
}

// docs/hardware/own-core.md promises that a core may take other clocks, and need not use follow_o.
func TestAnotherCorePasses(t *testing.T) {
	inCore := func(old, replacement string) plant.Edit {
		return plant.Edit{File: "slxs_core.v", Old: old, New: replacement}
	}
	b := boardtest.Board(t,
		inCore("follow_o = state_q == READ_A;", "follow_o = 1'b0;"),
		inCore("state_q <= READ_B;", "value_q <= word0_i; state_q <= 3'd6;"),
		inCore("READ_C: addr_o = c_q;", "READ_C: addr_o = c_q; 3'd6: addr_o = value_q[15:0];"),
		inCore("      READ_B: begin", "3'd6: state_q <= READ_B; READ_B: begin"),
		plant.Edit{File: "slxs_system.v", Old: "CLOCKS_PER_CYCLE = 5", New: "CLOCKS_PER_CYCLE = 6"})
	if got := b.Info().ClocksPerCycle; got != 6 {
		t.Errorf("got %d clocks a cycle, want 6", got)
	}
	for _, name := range []string{"directed/banks", "directed/stop-and-resume", "random/1-1"} {
		outcome := runTest(t, b, named(t, name))
		if outcome.Fault != nil {
			t.Errorf("%s: want a pass, got:\n%s", name, outcome.Failure)
		}
	}
}

func TestStoppedReplayKeepsAnyClocks(t *testing.T) {
	outcome, err := Test{AnyClocks: true}.Stopped(errors.New("an assertion failed"))
	if err != nil {
		t.Fatal(err)
	}
	if !outcome.Fault.Options.AnyClocks {
		t.Error("the replay would check clocks, which the test did not")
	}
}

// staleCache keeps the last operand c that was not also a or b, and misses writes to it.
var staleCache = plant.Edit{
	File: "slxs_core.v",
	Old:  "  wire [16:0] mixed = diff_q ^ word0_i;",
	New: `  reg [16:0] tag_q, kept_q;
  reg [15:0] a_q;
  wire hit = tag_q == {1'b1, c_q};
  wire [16:0] mixed = diff_q ^ (hit ? kept_q : word0_i);
  always @(posedge clk_i) begin
    if (state_q == READ_A) a_q <= word0_i[15:0];
    if (state_q == WRITE && !hit && c_q != a_q && c_q != b_q) {tag_q, kept_q} <= {1'b1, c_q, word0_i};
    if (!busy_o) tag_q <= 17'd0;
  end`,
}

func TestAStaleCacheIsCaughtAndShrunk(t *testing.T) {
	faulty := boardtest.Board(t, staleCache)
	wantReplayToFail(t, faulty, runTest(t, faulty, named(t, "hazard/rewritten-c")))

	// Here the entry is filled 200 cycles before it is read again.
	long := Test{Name: "long", Program: func() (*slxs.Program, error) {
		return boardtest.Assemble(t, `x: 5
			k: 9
			t: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
			idle: 0
			_main: x, t(0), k;
			x, k, x;
			_REPEAT, 200;
			idle, idle, idle;
			_END;
			x, t(0), k;`), nil
	}}
	outcome := runTest(t, faulty, long)
	if outcome.Fault == nil || outcome.Fault.ShrunkFrom != 204 || outcome.ReplayCycles > 8 {
		t.Errorf("want cycle 204 shrunk to at most 8, got %d cycles:\n%s", outcome.ReplayCycles, outcome.Failure)
	}
}
