package bitstream_test

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"slxs/board"
	"slxs/board/bitstream"
	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

var synthesis = flag.Bool("synthesis", false, "run the tests that synthesise, which take minutes")

func needSynthesis(t *testing.T, tools ...string) {
	if !*synthesis {
		t.Skip(`"make test-images", "make test-netlist" and "make test-ecp5" run this`)
	}
	tooltest.Need(t, append(tools, "yosys")...)
	t.Parallel()
}

func boardsWith(devices ...string) []rtl.Board {
	return slices.DeleteFunc(rtl.Boards(), func(b rtl.Board) bool { return !slices.Contains(devices, b.Device) })
}

func TestImagesFitAndMeetTiming(t *testing.T) {
	needSynthesis(t, "nextpnr-ice40", "icepack")
	for _, fpga := range boardsWith("up5k") {
		t.Run(fpga.Name, func(t *testing.T) {
			t.Parallel()
			image, err := bitstream.Build(t.Context(), bitstream.Options{Board: fpga})
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%+v", *image)
			data, _ := os.ReadFile(image.Path)
			fits := image.LogicCells.Used <= 2600 && image.SPRAMs.Used == 4
			fastEnough := image.ClockHz == 30e6 && image.FmaxMHz >= 30
			hasSyncWord := strings.Contains(string(data), "\x7e\xaa\x99\x7e")
			if !fits || !fastEnough || !hasSyncWord {
				t.Error("it is too large, too slow, or no iCE40 bitstream")
			}
		})
	}
}

func TestImagesForOtherFPGAsUseBlockRAM(t *testing.T) {
	needSynthesis(t)
	// Memory that misses block RAM would be in logic by the step that these stop at.
	blockRAMs := map[string]string{
		"synth_xilinx -family xc7 -flatten -run :map_ffram": "RAMB(18|36)E1",
	}
	for synth, cell := range blockRAMs {
		sources := rtl.Embedded()
		read := "read_verilog boards/generic.v boards/slxs_shell.v " + strings.Join(sources.Design(), " ")
		log := tooltest.Run(t, tooltest.Workspace(t, sources), "yosys", "-p", read+"; "+synth+" -top generic; stat")
		cells := log[strings.LastIndex(log, "=== generic ==="):]
		rams := regexp.MustCompile(`(?m)^.*(RAM|DP16|DPR16|\$mem).*$`).FindAllString(cells, -1)
		t.Log(synth, rams)
		isOtherCell := func(line string) bool { return !regexp.MustCompile(cell).MatchString(line) }
		if len(rams) == 0 || slices.ContainsFunc(rams, isOtherCell) {
			t.Errorf("%s does not put all memory in %s:\n%s", synth, cell, cells)
		}
	}
}

// netlistTests are short for a slow line, since the simulation spends its time on the line's clocks.
func netlistTests(t *testing.T, fpga rtl.Board, seed uint64) []regress.Test {
	named := func(name string) regress.Test {
		suite := regress.Suite(1, 0)
		i := slices.IndexFunc(suite, func(test regress.Test) bool { return test.Name == name })
		if i < 0 {
			t.Fatal("the suite has no", name)
		}
		return suite[i]
	}
	if fpga.Baud < rtl.DefaultBaud {
		return []regress.Test{named("directed/aliasing")}
	}
	return []regress.Test{named("fixtures/aes"), regress.Random(seed, 1, 300), regress.Random(seed, 2, 300)}
}

func TestNetlistMatchesTheReference(t *testing.T) {
	needSynthesis(t, "verilator")
	for i, fpga := range boardsWith("up5k") {
		t.Run(fpga.Name, func(t *testing.T) {
			t.Parallel()
			netlist, err := bitstream.Netlist(t.Context(), bitstream.Options{Board: fpga})
			if err != nil {
				t.Fatal(err)
			}
			cells := string(netlist.Verilog)
			if strings.Count(cells, "SB_SPRAM256KA") != 4 || !strings.Contains(cells, "SB_RAM40_4K") {
				t.Error("the netlist lacks the real memory cells")
			}
			runOnNetlist(t, netlist, 30e6, netlistTests(t, fpga, uint64(i)))
		})
	}
}

func runOnNetlist(t *testing.T, netlist *rtl.Netlist, clockHz int, tests []regress.Test) {
	model, err := virtual.Build(t.Context(), virtual.Options{Netlist: netlist})
	if err != nil {
		t.Fatal(err)
	}
	check := func(_ *virtual.Board, b *board.Board) error {
		if b.Info().ClockHz != clockHz {
			t.Errorf("%+v", b.Info())
		}
		for _, test := range tests {
			outcome, err := test.Run(t.Context(), b)
			t.Log(test.Name, outcome.Cycles, "cycles in", outcome.Time)
			if err != nil || outcome.Failure != "" {
				t.Errorf("%v\n%s", err, outcome.Failure)
			}
		}
		return nil
	}
	err = model.With(t.Context(), virtual.Power{}, board.Options{}, check)
	if err != nil {
		t.Error(err)
	}
}

func TestECP5(t *testing.T) {
	needSynthesis(t, "verilator", "nextpnr-ecp5", "ecppack")
	idCodes := map[string]string{"45k": "\x41\x11\x20\x43", "85k": "\x41\x11\x30\x43"}
	for _, fpga := range boardsWith("45k", "85k") {
		t.Run(fpga.Name+"/image", func(t *testing.T) {
			t.Parallel()
			image, err := bitstream.Build(t.Context(), bitstream.Options{Board: fpga})
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%+v", *image)
			data, _ := os.ReadFile(image.Path)
			fits := image.LogicCells.Used > 0 && image.BlockRAMs.Used == 70
			fastEnough := image.ClockHz == 50e6 && image.FmaxMHz >= 50
			if !fits || !fastEnough || !strings.Contains(string(data), idCodes[fpga.Device]) {
				t.Error("it has other memory, is too slow, or is no bitstream for its device")
			}
		})
		t.Run(fpga.Name+"/netlist", func(t *testing.T) {
			t.Parallel()
			netlist, err := bitstream.Netlist(t.Context(), bitstream.Options{Board: fpga})
			if err != nil {
				t.Fatal(err)
			}
			if count := strings.Count(string(netlist.Verilog), "  DP16KD #("); count != 70 {
				t.Errorf("the netlist has %d block RAMs", count)
			}
			runOnNetlist(t, netlist, 50e6, []regress.Test{regress.Random(1, 1, 300)})
		})
	}
}

// The model is ours, so it must agree with what Yosys expects of the cell, in the modes that a user's design may have.
func TestECP5RAMModel(t *testing.T) {
	needSynthesis(t, "iverilog")
	source, err := os.ReadFile("testdata/memories.v")
	if err != nil {
		t.Fatal(err)
	}
	dir := tooltest.Workspace(t, map[string][]byte{"memories.v": source, "ram.v": rtl.Embedded()["sim/ecp5_ram.v"]})
	tooltest.Run(t, dir, "yosys", "-q", "-p", "read_verilog memories.v; synth_ecp5 -top memories -run :map_ffram; "+
		"select -assert-count 6 t:DP16KD; rename memories netlist; write_verilog -noattr netlist.v")
	tooltest.Run(t, dir, "iverilog", "-s", "bench", "-o", "bench", "memories.v", "netlist.v", "ram.v")
	if said := tooltest.Run(t, dir, "vvp", "bench"); !strings.HasPrefix(said, "0 wrong, all bits compared: 1") {
		t.Error(said)
	}
}
