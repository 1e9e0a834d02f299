//go:build unix

package yosys

import (
	"errors"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// checkBody checks a module, one level below the top, whose body starts on line 2 of "my core.v".
func checkBody(t *testing.T, family, body string) error {
	t.Helper()
	tooltest.Need(t, "yosys")
	const others = `
endmodule
module pass(input [3:0] a, output [3:0] y); assign y = a; endmodule
module choose(input on, input [3:0] a, b, output [3:0] y); assign y = on ? b : a; endmodule
module top(input clk, input [3:0] a, output [3:0] q); core core(clk, a, q); endmodule
`
	root := t.TempDir()
	file := write(t, root, "my core.v", "module core(input clk, input [3:0] a, output [3:0] q);\n"+body+others)
	design := Design{Root: root, Files: []string{file}, Family: family}
	_, err := Run(t.Context(), Job{Design: design, Top: "top", Check: true, Kind: "test", Version: "any"})
	return err
}

// checkCells checks a design that uses a cell of each family.
func checkCells(t *testing.T, preamble string) {
	t.Helper()
	for family, cell := range map[string]string{
		"ice40": "SB_LUT4 #(.LUT_INIT(1)) c(.O(q[0]), .I0(clk));",
		"ecp5":  "EHXPLLL #(.CLKOP_DIV(2)) c(.CLKOP(q[0]), .CLKI(clk));",
	} {
		if err := checkBody(t, family, preamble+cell+" assign q[3:1] = 0;"); err != nil {
			t.Errorf("a cell of the %s: %v", family, err)
		}
	}
}

func TestWhatSynthesisWouldChangeIsNamed(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	for want, body := range map[string]string{
		":3: core.m.y would have no driver":         "pass m(.a(a));\nassign q = m.y;",
		":2: core.w is read, but nothing drives it": "wire [3:0] w;\nassign q = a ^ w;",
		":2: core.w is read, but nothing drives 1 of its 4 bits": "wire [3:0] w;\n" +
			"assign w[2:0] = a;\nassign q = w;",
		":2: core.w is not declared": "pass m(a, w);\nassign q = w;",
		":2: core.r has more than one driver, at ": "reg r;\nalways @(posedge clk) r <= a[0];\n" +
			"always @(posedge clk) if (a[1]) r <= 0;\nassign q = r;",
		":2: core.w has more than one driver": "wire w;\nassign w = 0, w = clk, q = w;",
		":3: core.r would be a latch":         "reg r;\nalways @* case (a) 0: r = 1; endcase\nassign q = r;",
		":2: core.w depends on itself":        "wire [3:0] w = a + q;\nassign q = w >> a[0];",
		":6: core.r is assigned after translate_off": "reg r;\nalways @(posedge clk) begin r <= a[0];\n" +
			"// synthesis translate_off\nif (a == 9)\nr <= 0;\n// synthesis translate_on\nend\nassign q = r;",
	} {
		err := checkBody(t, "", body)
		if !errors.Is(err, ErrStructure) || !strings.Contains(err.Error(), "/my core.v"+want) {
			t.Errorf("want %q, got: %v", want, err)
		}
	}
}

func TestSoundDesignsPassTheCheck(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	for name, body := range map[string]string{
		"a carry chain in one vector": "wire [4:0] c = {a & c[3:0], clk}; assign q = c[4:1];",
		"Gray code":                   "assign q = a ^ (q >> 1);",
		"a shared loop variable": "integer i; reg [3:0] x, y; assign q = x ^ y;\n" +
			"always @(posedge clk) for (i = 0; i < 4; i = i + 1) x[i] <= a[i];\n" +
			"always @(posedge clk) for (i = 0; i < 4; i = i + 1) y[i] <= x[i];",
		"a temporary in one branch": "reg [3:0] t, r; assign q = r;\n" +
			"always @* if (clk) begin t = a + 1; r = t; end else r = 0;",
		"a full case":          "reg r; assign q = r; always @* case (a[0]) 0: r = clk; 1: r = a[1]; endcase",
		"unused undriven bits": "wire [7:0] w; assign w[3:0] = a; wire [7:0] v = ~w; assign q = v[3:0];",
		"an input that is off": "choose c(.on(1'b0), .a(a), .b(), .y(q));",
		"an unused implicit":   "pass m(a, spare); assign q = a;",
		"a constant register":  "reg [3:0] k = 5; assign q = a ^ k;",
		"a three-state bus":    "assign q = clk ? a : 4'bz; assign q = !clk ? ~a : 4'bz;",
		"a table with a gap":   "wire [3:0] w[0:2]; assign w[0] = a; assign w[1] = ~a; assign q = w[clk];",
		"a memory with a loop": "reg [3:0] m[0:15], r; assign q = r;\n" +
			"always @(posedge clk) begin m[a] <= r; r <= m[r]; end",
		"a check that is hidden": "reg r; assign q = r; always @(posedge clk) r <= a[0];\n" +
			"// synthesis translate_off\n" +
			"integer n; always @(posedge clk) begin n <= n + 1; if (r <= a) $display(\"r = %d\", r); end\n" +
			"// synthesis translate_on",
	} {
		if err := checkBody(t, "", body); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	checkCells(t, "")
}

func TestSlangReadsWhatThePlainReaderCannot(t *testing.T) {
	if findSlang(t.Context()) == "" {
		t.Skip("this needs a Yosys with read_slang on the PATH, such as 0.69 from conda-forge")
	}
	t.Setenv("SLXS_CACHE", t.TempDir())
	root := t.TempDir()
	write(t, root, "src/rom.hex", "02")
	write(t, root, "lib/part.v", "module part(output [7:0] q); wire [7:0] do = 4; assign q = do; endmodule\n")
	file := write(t, root, "src/value.sv", `module value(output logic [7:0] q);
		logic [7:0] rom[1], p, list[2];
		initial $readmemh("rom.hex", rom);
		part part(p);
		assign list = '{default: 8};
		assign q = rom[0] + p + list[1] + (p inside {4, 5});
		endmodule`)
	design := tiny(Design{Root: root, Files: []string{file}, LibraryDirs: []string{root + "/lib"}})
	expectValue(t, design, "at first", 15, true)
	expectValue(t, design, "unchanged", 15, false)

	const beyondPlain = "wire on = a inside {1, 2};\n"
	for want, body := range map[string]string{
		":4: core.w is read, but nothing drives it": "wire [3:0] w;\nassign q = on ^ w;",
		"core.r would be a latch":                   "reg r;\nalways @* if (on) r = clk;\nassign q = r;",
		"has more than one driver": "reg r;\nalways @(posedge clk) r <= on;\n" +
			"always @(posedge clk) r <= 0;\nassign q = r;",
		":3:15: ERROR: ": "assign q = 1 +;",
	} {
		if err := checkBody(t, "", beyondPlain+body); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got: %v", want, err)
		}
	}
	checkCells(t, beyondPlain)
}
