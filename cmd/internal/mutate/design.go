package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"slxs/internal/tool"
	"slxs/rtl"
)

// A design is a folder with the whole system as Yosys has elaborated it.
type design struct {
	dir     string
	divider int // clocks in a bit on the line
}

func elaborate(ctx context.Context, sources rtl.Sources, divider int) (*design, error) {
	dir, err := tool.Workspace(sources)
	if err != nil {
		return nil, err
	}
	d := &design{dir: dir, divider: divider}
	// Without pmuxtree, a mutant that selects two cases at once would mean one thing in the simulation and another
	// in the proof. -mux_undef drops the undefined values that Yosys itself adds, which are no part of the design.
	_, err = d.yosys(ctx,
		"read_verilog -defer "+strings.Join(sources.Design(), " "),
		fmt.Sprintf("hierarchy -top slxs_system -chparam CLOCK_HZ %d -chparam BAUD %d",
			divider*rtl.DefaultBaud, rtl.DefaultBaud),
		"prep", "opt_dff", "pmuxtree", "opt_expr -mux_undef", "opt_clean",
		"rename -top mutated",
		"write_rtlil system.il")
	if err != nil {
		d.remove()
	}
	return d, err
}

func (d *design) remove() { os.RemoveAll(d.dir) }

// yosys runs commands that may write to the file OUT, and returns what that holds.
func (d *design) yosys(ctx context.Context, commands ...string) ([]byte, error) {
	out, err := os.CreateTemp(d.dir, "out")
	if err != nil {
		return nil, err
	}
	out.Close()
	defer os.Remove(out.Name())
	script := strings.ReplaceAll(strings.Join(commands, "; "), " OUT", " "+filepath.Base(out.Name()))
	if _, err := tool.Run(ctx, d.dir, "yosys", "-q", "-p", script); err != nil {
		return nil, err
	}
	return os.ReadFile(out.Name())
}

// list has Yosys choose count mutants of the modules.
func (d *design) list(ctx context.Context, modules []string, count, seed int) (mutants []*mutant, err error) {
	var selection []string
	for _, module := range modules {
		selection = append(selection, module, "$paramod*"+module, "$paramod*"+module+`\\*`)
	}
	command := fmt.Sprintf("mutate -list %d -seed %d -o OUT %s", count, seed, strings.Join(selection, " "))
	list, err := d.yosys(ctx, "read_rtlil system.il", command)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(string(list)) {
		mutants = append(mutants, &mutant{number: len(mutants) + 1, command: strings.TrimSpace(line)})
	}
	if len(mutants) != count {
		return nil, fmt.Errorf("there are only %d mutants", len(mutants))
	}
	return mutants, nil
}

// anyPowerUp replaces a flip-flop with one that starts from an undriven wire, which then becomes an input.
const anyPowerUp = `
module \$dff (CLK, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1;
  input CLK;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  wire [WIDTH-1:0] at_power_up;
  (* init = {WIDTH + 1{1'b0}} *) wire [WIDTH:0] state;
  \$ff #(.WIDTH(WIDTH + 1)) register (.D({1'b1, D}), .Q(state));
  assign Q = state[WIDTH] ? state[WIDTH-1:0] : at_power_up;
endmodule
`

// afterReset holds reset for some clocks, and compares from then on. The miter's other inputs are free.
const afterReset = `
module after_reset (input rst, output differs);
  parameter CLOCKS = 1;
  reg [CLOCKS-1:0] done = 0;
  wire trigger;
  always @($global_clock) done <= {done, 1'b1};
  miter both (.in_rst_i(rst || !done[CLOCKS-1]), .trigger(trigger));
  assign differs = trigger && done[CLOCKS-1];
endmodule
`

// A scope is the part of the design that a proof compares.
type scope struct {
	module      string
	resetClocks int
	// depth bounds the search in clocks. Unlike a time limit, it gives every machine the same outcome.
	depth int
}

// wholeSystem knows what the modules can expect of each other, but is too large for a deep search.
var wholeSystem = scope{module: "mutated", resetClocks: 8, depth: 3}

// setAsideEquivalent marks the mutants that are proven to change nothing.
func setAsideEquivalent(ctx context.Context, d *design, mutants []*mutant) error {
	return inParallel(ctx, mutants, func(ctx context.Context, m *mutant) error {
		same, err := d.provenEquivalent(ctx, m)
		if same {
			m.verdict = equivalent
		}
		return err
	})
}

func (d *design) provenEquivalent(ctx context.Context, m *mutant) (bool, error) {
	// The proof has one implicit clock, so it cannot see a fault in that.
	if m.isOfAClock() {
		return false, nil
	}
	byteTime := 10 * d.divider
	// The rest of the system is still in reset after this one clock, so nothing before it matters.
	same, err := d.prove(ctx, m, scope{module: m.option("-module"), resetClocks: 1, depth: byteTime})
	if same || err != nil {
		return same, err
	}
	return d.prove(ctx, m, wholeSystem)
}

// prove reports whether the scope drives its outputs and the ports of its RAMs alike with the mutant and without,
// in every clock after the first reset: from any power-up state, for any inputs and any data in the RAMs.
func (d *design) prove(ctx context.Context, m *mutant, s scope) (bool, error) {
	dir, err := tool.Workspace(map[string][]byte{"power.v": []byte(anyPowerUp), "reset.v": []byte(afterReset)})
	if err != nil {
		return false, err
	}
	defer os.RemoveAll(dir)
	_, err = d.yosys(ctx,
		"read_rtlil system.il",
		m.command+" -ctrl mutant 1 1",
		"hierarchy -top "+s.module, "flatten", "rename -top changed",
		// A module with no reset gets one that does nothing.
		"add -input rst_i 1 changed",
		"expose -evert t:$mem_v2",
		"dffunmap", "techmap -map "+filepath.Join(dir, "power.v"),
		// Both copies get the same unknown values.
		"setundef -undriven -expose",
		"delete -port changed/mutant", "copy changed original",
		"cd changed", "connect -set mutant 1'1", "cd ..", "cd original", "connect -set mutant 1'0", "cd ..",
		"miter -equiv original changed miter",
		"read_verilog -formal "+filepath.Join(dir, "reset.v"),
		fmt.Sprint("chparam -set CLOCKS ", s.resetClocks, " after_reset"),
		"hierarchy -top after_reset", "proc", "flatten", "techmap", "setundef -undriven -expose",
		"write_blif "+filepath.Join(dir, "miter.blif"))
	if err != nil {
		return false, err
	}
	script := fmt.Sprint("read_blif miter.blif; strash; scleanup; lcorr; scorr; pdr -F ", s.depth)
	log, err := tool.Run(ctx, dir, "yosys-abc", "-c", script)
	return err == nil && strings.Contains(log, "Property proved"), err
}
