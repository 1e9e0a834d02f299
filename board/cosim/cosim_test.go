package cosim_test

import (
	"fmt"
	"strings"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/fixtures"
)

func run(t testing.TB, b *board.Board, image slxs.Image, options cosim.Options) *cosim.Result {
	t.Helper()
	result, err := cosim.Run(t.Context(), b, image, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFixturesOnTheBoard(t *testing.T) {
	b := boardtest.Board(t)
	for _, fixture := range fixtures.All() {
		program, _ := fixture.Assemble()
		result := run(t, b, program.Image, cosim.Options{MaxCycles: 1e8})
		if err := fixture.Check(program, result.Memory); !result.Match || !result.Board.Halted || result.WordsRead < len(program.Image) || err != nil {
			t.Errorf("%s: %v\n%s", fixture.Name, err, result.Explain(program))
		}
	}
}

// The counter writes n to x in cycle 5n - 2, and halts after 5 * 3000 cycles.
const (
	counter = `
		n: 0  x: 0  left: 0  idle: 7  later: 9
		_main: -1, n, _zero;
		copy:  x, x, n;
		       left, left, 3000;
		test:  n, left, _zero, done;
		       _zero, _zero, _zero, _main;
		done:  later, later, later, done;`
	xAddr, leftAddr, idleAddr = 6, 7, 8
	copyCycle, lastCycle      = 5*1000 - 2, 5 * 3000
)

func TestLimitsAndOptions(t *testing.T) {
	b, image := boardtest.Board(t), boardtest.Assemble(t, counter).Image
	for _, c := range []struct {
		options   cosim.Options
		cycles    uint64
		wordsRead int
	}{
		{cosim.Options{MaxCycles: 0}, 0, len(image)},
		{cosim.Options{MaxCycles: 20, Every: 1}, 20, len(image)},
		{cosim.Options{MaxCycles: lastCycle - 1, Every: 4000}, lastCycle - 1, len(image)},
		{cosim.Options{MaxCycles: lastCycle, FullDump: true}, lastCycle, slxs.MemoryWords},
	} {
		r := run(t, b, image, c.options)
		if !r.Match || r.Board.Cycles != c.cycles || r.Board.Halted != (c.cycles == lastCycle) || r.WordsRead != c.wordsRead {
			t.Errorf("%+v: %+v, %d words read", c.options, r.Board, r.WordsRead)
		}
	}
}

// One model holds every fault, and a plusarg chooses among them.
var faults = []boardtest.Edit{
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
		wire stall = (fault == 4 && !waited || fault == 10) && word1_i == 6 && value_q == 1000;
		wire flip = fault == 1 && hit || fault == 7 && hit && !spent || fault == 8 && hit && followed || fault == 9 && since_start == 4998;
		wire [16:0] mixed = diff_q ^ word0_i ^ {16'd0, flip};`},
	{File: "slxs_core.v", Old: "READ_B, WRITE: addr_o = b_q;", New: "READ_B, WRITE: addr_o = fault == 2 && state_q == WRITE && hit ? 16'h9000 : b_q;"},
	{File: "slxs_core.v", Old: "wire taken = ", New: "wire taken = fault == 3 && b_q == 7 && diff_q == 2000 || "},
	{File: "slxs_core.v", Old: "state_q <= READ_B;", New: "if (!stall) state_q <= READ_B;"},
	{File: "slxs_core.v", Old: "assign follow_o = ", New: "assign follow_o = !stall && "},
	{File: "slxs_core.v", Old: "assign halt_o = finished_q && ", New: "assign halt_o = fault == 11 && finished_q && b_q == 6 && value_q == 1000 || fault != 5 && finished_q && "},
	{File: "slxs_banks.v", Old: "endmodule", New: `
		integer fault;
		initial if (!$value$plusargs("fault=%d", fault)) fault = 0;
		always @(posedge clk_i) begin
			if (write_i && addr_i == 6 && value_i == 1000 && slxs_system.busy) begin
				if (fault == 6) bank0.low[2] <= 99;
				if (fault == 12) bank1.low[2] <= 99;
			end
			if (fault == 13) bank2.top[5000] <= 1;
		end
		endmodule`},
}

func TestNamesTheFirstWrongCycle(t *testing.T) {
	model, program := boardtest.Model(t, faults...), boardtest.Assemble(t, counter)
	at := func(name string) slxs.Addr { symbol, _ := program.Find(name); return symbol.Addr }
	copied := func(change func(*cosim.Outcome)) cosim.Outcome {
		outcome := cosim.Outcome{Addr: xAddr, Value: 1000, NextPC: at("copy") + 4, Clocks: 5}
		change(&outcome)
		return outcome
	}
	flipped := copied(func(o *cosim.Outcome) { o.Value = 1001 })
	for fault, c := range map[int]struct {
		name   string
		kind   cosim.Kind
		cycle  uint64
		actual cosim.Outcome
	}{
		1:  {"a wrong value", cosim.Instruction, copyCycle, flipped},
		2:  {"a write to the wrong address", cosim.Instruction, copyCycle, copied(func(o *cosim.Outcome) { o.Addr = 0x9000 })},
		3:  {"a wrong branch", cosim.Instruction, copyCycle + 2, cosim.Outcome{Addr: leftAddr, Value: 2000, NextPC: at("done"), Clocks: 5}},
		4:  {"a wrong number of clocks", cosim.Clocks, copyCycle, copied(func(o *cosim.Outcome) { o.Clocks = 6 })},
		5:  {"the board does not halt", cosim.Instruction, lastCycle + 1, cosim.Outcome{Addr: 9, Value: 9, NextPC: at("done"), Clocks: 5}},
		6:  {"idle holds 0x00063", cosim.Memory, copyCycle, copied(func(o *cosim.Outcome) { o.Addr, o.Value = idleAddr, 99 })},
		8:  {"a wrong value", cosim.Instruction, copyCycle, flipped}, // only straight after another instruction
		9:  {"a wrong value", cosim.Instruction, copyCycle, flipped}, // only in a run from the start
		10: {"the core hangs", cosim.Instruction, copyCycle, cosim.Outcome{Addr: xAddr, Value: 999, NextPC: at("copy"), Hung: true}},
		11: {"the board halts too soon", cosim.Instruction, copyCycle, cosim.Outcome{Addr: xAddr, Value: 999, NextPC: at("copy"), Halted: true}},
		12: {"later holds 0x00063", cosim.Memory, copyCycle, copied(func(o *cosim.Outcome) { o.Addr, o.Value = 9, 99 })},
		13: {"does not hold what was written", cosim.Memory, 0, cosim.Outcome{Addr: 20002, Value: 0x10000}},
	} {
		t.Run(fmt.Sprint(fault), func(t *testing.T) {
			b := boardtest.Connect(t, boardtest.Start(t, model, fmt.Sprint("+fault=", fault)).Port(), board.Options{})
			result := run(t, b, program.Image, cosim.Options{MaxCycles: 1e8})
			if d := result.Divergence; result.Match || d.Kind != c.kind || d.Cycle != c.cycle || d.Actual != c.actual || !strings.Contains(result.Explain(program), c.name) {
				t.Errorf("%+v\n%s", d, result.Explain(program))
			}
		})
	}

	t.Run("none", func(t *testing.T) {
		if r := run(t, boardtest.Connect(t, boardtest.Start(t, model).Port(), board.Options{}), program.Image, cosim.Options{MaxCycles: 1e8}); !r.Match {
			t.Error(r.Explain(program))
		}
	})
	t.Run("transient", func(t *testing.T) {
		b := boardtest.Connect(t, boardtest.Start(t, model, "+fault=7").Port(), board.Options{})
		d := run(t, b, program.Image, cosim.Options{MaxCycles: 1e8, Every: 100}).Divergence
		if d == nil || d.Kind != cosim.Transient || d.Window != (cosim.Window{First: 4901, Last: 5000}) {
			t.Errorf("%+v", d)
		}
	})
}
