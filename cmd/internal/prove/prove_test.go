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

var solve = flag.Bool("solve", false, "run the tests that keep the solver busy for minutes")

// quiet is a listener that keeps the notes for a failure.
type quiet struct{ *testing.T }

func (q quiet) Warn(err error)                { q.Log(err) }
func (q quiet) Step(step string)              { q.Log(step) }
func (quiet) Progress(string, uint64, uint64) {}

const mixed = "wire [16:0] mixed = diff_q ^ word0_i;"

// edited returns a project of the built-in core, in which each text is replaced by the one after it.
func edited(t *testing.T, pairs ...string) string {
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

func TestWhatTheModelCannotHoldIsRefusedWithItsLine(t *testing.T) {
	tooltest.Need(t, "yosys")
	for want, declared := range map[string]string{
		"gated clock":        "wire gated = clk_i && busy_o; reg odd; always @(posedge gated) odd <= word0_i[0];",
		"falling edge":       "reg odd; always @(negedge clk_i) odd <= word0_i[0];",
		"clock is not clk_i": "reg odd; always @(posedge commit_q) odd <= word0_i[0];",
		"latch":              "reg odd; always @* if (commit_q) odd = word0_i[0];",
		"asynchronous":       "reg odd; always @(posedge clk_i, posedge busy_o) if (busy_o) odd <= 0; else odd <= 1;",
	} {
		proof := Proof{Board: target.Choice{RTL: edited(t, flipped(declared, "odd")...)}, Time: time.Minute}
		_, err := proof.Do(t.Context(), quiet{t})
		if !regexp.MustCompile(`slxs_core.v:\d+: .*`+want).MatchString(fmt.Sprint(err)) ||
			failure.ClassOf(err) != failure.BadInput {
			t.Errorf("got %v, want a refusal of the %s, with its line", err, want)
		}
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

var faults = map[string]struct {
	edit []string
	rule string
	// confirmed says that a program shows the fault on the simulated board.
	confirmed bool
}{
	"one pair of operands": {flipped("", "mem_a_q == 17'h1a2b3 && mem_b_q == 17'h0c4d5"), "value", true},
	"one PC":               {flipped("", "pc_q == 16'hbeef"), "value", true},
	"a register with no reset": {
		flipped("reg [19:0] loose_q; always @(posedge clk_i) if (retire_o) loose_q <= 0;", "loose_q == 20'h12345"),
		"value", false,
	},
	"an x": {flipped("", "pc_q == 16'd0 && b_q == 16'd77 ? 1'bx : 1'b0"), "value", true},
	"an assumption that hides it": {
		flipped("always @* assume (mem_a_q != 17'd12345);", "mem_a_q == 17'd12345"), "value", true,
	},
	"it never retires": {[]string{"state_q <= WRITE;", ""}, "watchdog", true},
	"it never halts":   {[]string{"halt_o = finished_q &&", "halt_o = 1'b0 &&"}, "missed-halt", true},
	"a rare hang":      {[]string{"state_q <= WRITE;", "if (b_q != 16'h4321) state_q <= WRITE;"}, "watchdog", true},
	"a rare lost write": {
		[]string{"WRITE && commit_q;", "WRITE && commit_q && b_q != 16'h4321;"}, "memory", true,
	},
	"a write with no commit": {[]string{"WRITE && commit_q;", "WRITE && (commit_q || c_q == 16'd99);"}, "memory", true},
	"a rare extra clock": {
		[]string{
			"FETCH: state_q <= ", "FETCH: state_q <= retire_o && pc_q == 16'h1234 ? SPARE_6 : ",
			"IDLE, SPARE_6,", "SPARE_6: state_q <= READ_A;\n IDLE,",
		},
		ClocksRule, true,
	},
	"a cache that misses a write":  {staleCache("!busy_o"), "value", true},
	"a cache that outlasts a stop": {staleCache("halt_o || " + writesTheKeptWord), "value", false},
}

func mustProve(t *testing.T, project string, anyClocks bool, limit time.Duration) *Result {
	t.Helper()
	if !*solve {
		t.Skip("make formal runs this")
	}
	tooltest.Need(t, "yosys", "verilator")
	start := time.Now()
	proof := Proof{Board: target.Choice{RTL: project}, AnyClocks: anyClocks, Time: limit}
	result, err := proof.Do(t.Context(), quiet{t})
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%s at depth %d, in %.0f s. %s", result.Verdict, result.Depth, time.Since(start).Seconds(), result.Reason)
	return result
}

// patience is far more than any search needs, even on a busy machine.
const patience = 15 * time.Minute

func TestFaultsAreFound(t *testing.T) {
	for name, want := range faults {
		t.Run(name, func(t *testing.T) {
			f := mustProve(t, edited(t, want.edit...), false, patience).Fault
			if f == nil {
				t.Fatal("want a fault")
			}
			if f.Rule.Name != want.rule || (f.Confirmed != nil) != want.confirmed {
				t.Errorf("got the rule %s and %q, want %s and confirmed %t:\n%s",
					f.Rule.Name, f.Unconfirmed, want.rule, want.confirmed, strings.Join(f.Steps, "\n"))
			}
		})
	}
}

func TestTheBuiltInCoreIsProven(t *testing.T) {
	if got := mustProve(t, "", false, patience); got.Verdict != Proven || got.Clocks != 5 {
		t.Errorf("got %+v, want a proof for 5 clocks", got)
	}
}

func TestARightCacheIsBoundedAndNotBlamed(t *testing.T) {
	got := mustProve(t, edited(t, staleCache("!busy_o || "+writesTheKeptWord)...), false, 20*time.Second)
	if got.Verdict != Bounded || got.Reason == "" {
		t.Errorf("got %+v, want a bounded verdict and its reason", got)
	}
}
