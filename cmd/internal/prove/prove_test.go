package prove

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/target"
	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

var solve = flag.Bool("solve", false, "run the tests that keep the solver busy; with -short, only a sample")

// quiet is a listener that keeps the notes for a failure.
type quiet struct{ testing.TB }

func (q quiet) Warn(err error)                { q.Log(err) }
func (q quiet) Step(step string)              { q.Log(step) }
func (quiet) Progress(string, uint64, uint64) {}

const mixed = "wire [16:0] mixed = diff_q ^ word0_i;"

// edited returns a project of the built-in core, in which each text is replaced by the one after it.
func edited(t testing.TB, pairs ...string) string {
	var edits []plant.Edit
	for pair := range slices.Chunk(pairs, 2) {
		edits = append(edits, plant.Edit{File: "slxs_core.v", Old: pair[0], New: pair[1]})
	}
	core := plant.In(t, rtl.Embedded(), edits...)["slxs_core.v"]
	return tooltest.Workspace(t, map[string][]byte{"slxs_core.v": core})
}

// flipped returns the edit that spoils a result when a condition holds. declared comes before it.
func flipped(declared, condition string) []string {
	return []string{mixed, declared + "\nwire [16:0] mixed = diff_q ^ word0_i ^ {15'd0, " + condition + ", 1'b0};"}
}

// patience is far more than any search needs, even on a busy machine.
const patience = 15 * time.Minute

func proofOf(project string) Proof {
	return Proof{Board: target.Choice{RTL: project}, Time: patience}
}

func mustDo(t testing.TB, proof Proof) *Result {
	t.Helper()
	tooltest.Need(t, "yosys", "verilator")
	result, err := proof.Do(t.Context(), quiet{t})
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%s at depth %d. %s", result.Verdict, result.Depth, result.Reason)
	return result
}

// inSample marks a test that "make formal" runs.
func inSample(t *testing.T) {
	if !*solve {
		t.Skip("make formal runs this")
	}
}

// beyondSample marks a test that only "make formal-all" runs.
func beyondSample(t *testing.T) {
	if !*solve || testing.Short() {
		t.Skip("make formal-all runs this")
	}
}

func TestWhatTheModelCannotHoldIsRefusedWithItsLine(t *testing.T) {
	tooltest.Need(t, "yosys")
	for want, declared := range map[string]string{
		"gated clock":        "wire gated = clk_i && busy_o; reg odd; always @(posedge gated) odd <= word0_i[0];",
		"falling edge":       "reg odd; always @(negedge clk_i) odd <= word0_i[0];",
		"clock is not clk_i": "reg odd; always @(posedge commit_q) odd <= word0_i[0];",
		"three-state":        "wire odd = busy_o ? b_q[0] : 1'bz; assign odd = busy_o ? 1'bz : c_q[0];",
		"latch":              "reg odd; always @* if (commit_q) odd = word0_i[0];",
		"asynchronous":       "reg odd; always @(posedge clk_i, posedge busy_o) if (busy_o) odd <= 0; else odd <= 1;",
	} {
		_, err := proofOf(edited(t, flipped(declared, "odd")...)).Do(t.Context(), quiet{t})
		if !regexp.MustCompile(`slxs_core.v:\d+: .*`+want).MatchString(fmt.Sprint(err)) ||
			failure.ClassOf(err) != failure.BadInput {
			t.Errorf("got %v, want a refusal of the %s, with its line", err, want)
		}
	}
}

// A fault is an edit of the built-in core, and the rule that it breaks.
type fault struct {
	edit []string
	rule string
}

// falseProofs are the faults that a careless checker passes.
var falseProofs = map[string]fault{
	// From any state, a run that has kept the rules goes on so. Only the base case finds this one.
	"a register with no reset": {
		flipped("reg [19:0] loose_q; always @(posedge clk_i) if (retire_o) loose_q <= 0;", "loose_q == 20'h12345"),
		"value",
	},
	"an x": {flipped("", "b_q == 16'd77 ? 1'bx : 1'b0"), "value"},
	"an index out of range": {
		flipped("wire [6:0] none = 7'd0;", "b_q == 16'd77 && none[c_q[2:0]]"), "value",
	},
	"an entry beyond an array": {
		flipped("reg none[0:2]; initial begin none[0] = 0; none[1] = 0; none[2] = 0; end",
			"b_q == 16'd77 && none[c_q[1:0]]"), "value",
	},
	"two matches of a parallel case": {
		flipped("reg odd; always @* (* parallel_case *) case (1'b1) b_q == 77: odd = b_q[1]; c_q == 77: odd = c_q[1];"+
			" default: odd = 0; endcase", "odd"), "value",
	},
	"a division by zero": {flipped("wire [1:0] rest = 2'd0 % c_q[1:0];", "b_q == 16'd77 && rest[0]"), "value"},
	"an assumption that hides it": {
		flipped("always @* assume (mem_a_q != 17'd12345);", "mem_a_q == 17'd12345"), "value",
	},
	"it never retires": {[]string{"state_q <= WRITE;", ""}, "watchdog"},
	"it never halts":   {[]string{"halt_o = finished_q &&", "halt_o = 1'b0 &&"}, "missed-halt"},
	"commit_i is sampled with start_i": {
		[]string{
			"reg commit_q; ", "reg commit_q, early_q; ",
			"commit_q <= commit_i;", "commit_q <= commit_i && early_q;",
			"pc_q <= start_pc_i;", "pc_q <= start_pc_i; early_q <= commit_i;",
		},
		"early-stop",
	},
}

func (want fault) check(t *testing.T, proof Proof) *Fault {
	t.Helper()
	f := mustDo(t, proof).Fault
	if f == nil {
		t.Fatal("want a fault")
	}
	if f.Rule.Name != want.rule {
		t.Errorf("got the rule %s, want %s:\n%s", f.Rule.Name, want.rule, strings.Join(f.Steps, "\n"))
	}
	return f
}

func TestNoFalseProof(t *testing.T) {
	inSample(t)
	for name, want := range falseProofs {
		t.Run(name, func(t *testing.T) {
			proof := proofOf(edited(t, want.edit...))
			proof.StepsOnly = true
			want.check(t, proof)
		})
	}
}

// staleCache keeps the last operand c that is not b, until the condition clears it.
func staleCache(cleared string) []string {
	return []string{mixed, `reg [16:0] tag_q, kept_q;
  wire hit = tag_q == {1'b1, c_q};
  wire [16:0] mixed = diff_q ^ (hit ? kept_q : word0_i);
  always @(posedge clk_i) begin
    if (state_q == WRITE && !hit && c_q != b_q) {tag_q, kept_q} <= {1'b1, c_q, word0_i};
    if (rst_i || ` + cleared + `) tag_q <= 17'd0;
  end`}
}

const writesTheKeptWord = "write_o && tag_q[15:0] == b_q"

var onePair = fault{flipped("", "mem_a_q == 17'h1a2b3 && mem_b_q == 17'h0c4d5"), "value"}

func TestAProgramShowsTheFault(t *testing.T) {
	beyondSample(t)
	for name, want := range map[string]fault{
		"one pair of operands":   onePair,
		"one PC":                 {flipped("", "pc_q == 16'hbeef"), "value"},
		"it never retires":       falseProofs["it never retires"],
		"it never halts":         falseProofs["it never halts"],
		"a rare hang":            {[]string{"state_q <= WRITE;", "if (b_q != 16'h4321) state_q <= WRITE;"}, "watchdog"},
		"a rare lost write":      {[]string{"WRITE && commit_q;", "WRITE && commit_q && b_q != 16'h4321;"}, "memory"},
		"a write with no commit": {[]string{"WRITE && commit_q;", "WRITE && (commit_q || c_q == 16'd99);"}, "memory"},
		"a rare extra clock": {
			[]string{
				"FETCH: state_q <= ", "FETCH: state_q <= retire_o && pc_q == 16'h1234 ? SPARE_6 : ",
				"IDLE, SPARE_6,", "SPARE_6: state_q <= READ_A;\n IDLE,",
			},
			ClocksRule,
		},
		"a cache that misses a write": {staleCache("!busy_o"), "value"},
	} {
		t.Run(name, func(t *testing.T) {
			if f := want.check(t, proofOf(edited(t, want.edit...))); f.Confirmed == nil {
				t.Errorf("%s:\n%s", f.Unconfirmed, strings.Join(f.Steps, "\n"))
			}
		})
	}
}

func TestAFaultAcrossAStopIsToldInSteps(t *testing.T) {
	beyondSample(t)
	want := fault{staleCache("halt_o || " + writesTheKeptWord), "value"}
	f := want.check(t, proofOf(edited(t, want.edit...)))
	steps := strings.Join(f.Steps, "\n")
	t.Log(steps)
	if f.Confirmed != nil || !regexp.MustCompile(`(?s)host stops it.*host changes.*host starts it`).MatchString(steps) {
		t.Error("want a stop, a change of memory and a second run, and no program")
	}
}

func mustBeProven(t testing.TB, proof Proof, clocks int) {
	t.Helper()
	if got := mustDo(t, proof); got.Verdict != Proven || got.Clocks != clocks {
		t.Errorf("got %+v and %+v, want a proof for %d clocks", got, got.Fault, clocks)
	}
}

func TestTheBuiltInCoreIsProven(t *testing.T) {
	inSample(t)
	mustBeProven(t, proofOf(""), 5)
}

const drainingCore = "../../../rtl/testdata/cores/draining"

func TestAWriteBufferIsProven(t *testing.T) {
	beyondSample(t)
	mustBeProven(t, proofOf(drainingCore), 5)
}

func TestOtherWaysOfWritingACoreAreProven(t *testing.T) {
	beyondSample(t)
	const asynchronousReset = "always @(posedge clk_i, posedge rst_i) if (rst_i) {state_q, finished_q} <= 0; else begin"
	const filledTable = "reg none[0:3]; integer i; initial for (i = 0; i < 4; i = i + 1) none[i] = 0;"
	const carryChain = "wire [3:0] carry = {carry[2:0] & b_q[2:0], commit_q};"
	mustBeProven(t, proofOf(edited(t, slices.Concat(
		[]string{"always @(posedge clk_i) begin", asynchronousReset, "if (rst_i) begin", "if (0) begin"},
		flipped(filledTable+carryChain, "none[c_q[1:0]] || carry[3] && !commit_q"),
	)...)), 5)
}

func TestABitSerialSubtractorIsProven(t *testing.T) {
	beyondSample(t)
	proof := proofOf(edited(t,
		"reg commit_q; ", "reg [4:0] bit_q; reg borrow_q, commit_q; ",
		"READ_C: addr_o", "READ_C, SPARE_6: addr_o",
		"diff_q <= word0_i - mem_a_q;", "{diff_q, bit_q, borrow_q} <= {word0_i, 6'd0};",
		"state_q <= WRITE;", "state_q <= SPARE_6;",
		"IDLE, SPARE_6,", `SPARE_6: begin
        {borrow_q, diff_q[16]} <= {1'b0, diff_q[0]} - mem_a_q[0] - borrow_q;
        diff_q[15:0] <= diff_q[16:1];
        mem_a_q <= mem_a_q >> 1;
        bit_q <= bit_q + 5'd1;
        if (bit_q == 5'd16) state_q <= WRITE;
      end
      IDLE,`))
	proof.Board.Defines = []string{"SLXS_CLOCKS_PER_CYCLE=22"}
	mustBeProven(t, proof, 22)
}

func TestTheSystemsParameterCounts(t *testing.T) {
	inSample(t)
	files := plant.In(t, rtl.Embedded(),
		plant.Edit{File: "slxs_core.v", Old: "module slxs_core (", New: "module slxs_core #(parameter WRONG = 0) ("},
		plant.Edit{File: "slxs_core.v", Old: mixed, New: flipped("", "WRONG == 1")[1]},
		plant.Edit{File: "slxs_system.v", Old: "slxs_core core", New: "slxs_core #(.WRONG(1)) core"})
	proof := proofOf(tooltest.Workspace(t,
		map[string][]byte{"slxs_core.v": files["slxs_core.v"], "slxs_system.v": files["slxs_system.v"]}))
	proof.StepsOnly = true
	fault{rule: "value"}.check(t, proof)
}

func TestARightCacheIsBoundedAndNotBlamed(t *testing.T) {
	beyondSample(t)
	proof := proofOf(edited(t, staleCache("!busy_o || "+writesTheKeptWord)...))
	proof.Time = 20 * time.Second
	if got := mustDo(t, proof); got.Verdict != Bounded || got.Reason == "" {
		t.Errorf("got %+v, want a bounded verdict and its reason", got)
	}
}
