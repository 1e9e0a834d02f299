package cosim_test

import (
	"strings"
	"testing"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/internal/testkit/plant"
)

// These move one retirement by a clock, so that the total stays right. Plusargs choose when, and what the monitor does.
var movedRetirement = []plant.Edit{
	{File: "slxs_core.v", Old: "  assign retire_o = finished_q && commit_q && !halt_o;", New: `
		reg [63:0] when;
		initial if (!$value$plusargs("when=%s", when)) when = 0;
		integer streak;
		reg spent = 0, late_q = 0, early_q = 0;
		wire done = finished_q && commit_q && !halt_o;
		wire copied = b_q == 6 && value_q == 1000;
		wire late = done && (when == "late" && copied || when == "once" && copied && !spent ||
			when == "runup" && copied && streak >= 10 || when == "streak" && streak == 4997);
		wire early = when == "early" && write_o && b_q == 6 && value_o == 1000;
		always @(posedge clk_i) begin
			late_q <= late;
			early_q <= early;
			if (late) spent <= 1;
			if (!busy_o) streak <= 0; else if (done) streak <= streak + 1;
		end
		assign retire_o = done && !late && !early_q || late_q || early;`},
	{File: "slxs_core.v", Old: "finished_q && !retire_o ?", New: "finished_q && !done ?"},
	{File: "slxs_core.v", Old: "retire_value_o = value_q", New: "retire_value_o = early ? value_o : value_q"},
	{File: "slxs_core.v", Old: "retire_pc_o = pc_q", New: "retire_pc_o = early ? pc_q + 16'd4 : pc_q"},
	{File: "slxs_monitor.v", Old: "endmodule", New: `
		reg [63:0] check;
		initial if (!$value$plusargs("check=%s", check)) check = 0;
		endmodule`},
	{File: "slxs_monitor.v", Old: "keyed_q <= 1'b1;", New: `keyed_q <= check != "absent";`},
	{File: "slxs_monitor.v", Old: "keyed_q && mistimed_q",
		New: `keyed_q && (mistimed_q && check != "blind" || check == "stuck")`},
	{File: "slxs_monitor.v", Old: "if (!past_key) keyed_q <= 1'b0;", New: `
		if (!past_key) keyed_q <= 1'b0;
		if (check == "refuses" && past_key) status_q <= MALFORMED;`},
}

func TestClocksThatCancelOut(t *testing.T) {
	model := boardtest.Model(t, movedRetirement...)
	program := boardtest.Assemble(t, counter)
	runWith := func(t *testing.T, options cosim.Options, plusargs ...string) *cosim.Result {
		simulated := boardtest.Start(t, model, plusargs...)
		options.MaxCycles = copyCycle + 100
		return run(t, boardtest.Connect(t, simulated.Port(), board.Options{}), program.Image, options)
	}

	for when, clocks := range map[string]uint64{"late": 6, "early": 4, "runup": 6, "streak": 6} {
		t.Run(when, func(t *testing.T) {
			result := runWith(t, cosim.Options{}, "+when="+when)
			d := divergenceOf(t, result, program)
			if d.Kind != cosim.Clocks || d.Cycle != copyCycle || d.Actual.Clocks != clocks || result.TotalClocksOnly {
				t.Errorf("want %d clocks in cycle %d, got:\n%s", clocks, copyCycle, result.Explain(program))
			}
		})
	}
	t.Run("once", func(t *testing.T) {
		result := runWith(t, cosim.Options{}, "+when=once")
		explanation := result.Explain(program)
		blamesClocks := strings.Contains(explanation, "an instruction took the wrong number")
		if divergenceOf(t, result, program).Kind != cosim.Transient || !blamesClocks {
			t.Errorf("want a transient fault in the clocks, got:\n%s", explanation)
		}
	})
	t.Run("any clocks", func(t *testing.T) {
		result := runWith(t, cosim.Options{AnyClocks: true}, "+when=late")
		if !result.Match || result.TotalClocksOnly {
			t.Errorf("want a match with no word on the total, got:\n%s", result.Explain(program))
		}
	})
	for _, check := range []string{"absent", "blind", "stuck", "refuses"} {
		t.Run("check "+check, func(t *testing.T) {
			result := runWith(t, cosim.Options{}, "+check="+check)
			if !result.Match || !result.TotalClocksOnly {
				t.Errorf("got match %v and total only %v, want both", result.Match, result.TotalClocksOnly)
			}
		})
	}
}
