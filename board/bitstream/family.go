package bitstream

import (
	"fmt"
	"regexp"
	"strings"

	"slxs"
	"slxs/internal/tool"
)

// A family is a kind of FPGA, and the tools that build for it.
type family struct {
	name string // as Yosys has it
	// memoryKbit holds the RAM of each device, under nextpnr's name for it.
	memoryKbit map[string]int
	// clockHz is the rate of an image, unless another is asked for.
	clockHz int
	// plls returns every setting of the PLL. Of those that give one rate, the first is used.
	plls func(inputHz int) []pll
	// slowestHz is the least that the PLL is specified to give.
	slowestHz int

	// mapping is the script for Yosys, given the top and the output.
	mapping string
	// pllModel is the file of Sources that stands in for the PLL.
	pllModel string
	// models is the part of the netlist's script that makes the other cells fit to simulate, and writes cells.v.
	models string

	placer, packer string
	// spellPackage gives a package's name the case that the placer wants.
	spellPackage func(string) string
	pins         string // the placer's flag for the pin file, and that file's extension
	routed       string // the placer's flag for its output
	// frequencyCommand is how a pin file states the oscillator's rate.
	frequencyCommand string
	imageFile        string
	// logicCell, blockRAM and spram are the placer's names for what Image counts.
	logicCell, blockRAM, spram string
	// whereToGet replaces the usual advice on a missing placer or packer.
	whereToGet string
}

// A $scopeinfo cell only records names, and older nextpnr refuses it. The other deleted cells are for simulation.
const writeCells = "delete t:$scopeinfo t:$print t:$check t:$cover; write_json %[2]s"

var ice40 = &family{
	name: "ice40",
	memoryKbit: map[string]int{
		"lp384": 0, "lp1k": 64, "hx1k": 64, "lp4k": 80, "hx4k": 80, "lp8k": 128, "hx8k": 128,
		"u1k": 64, "u2k": 80, "u4k": 80, "up3k": 1104, "up5k": 1144,
	},
	clockHz:   DefaultClockHz,
	plls:      ice40PLLs,
	slowestHz: 16_000_000,

	// The LUTs are made with classic ABC. Since 0.36 Yosys would use ABC9, which costs this design 5 MHz, and no
	// option turns that off in every version. Any pass before ABC, even an idle one, can change the LUTs.
	mapping: "synth_ice40 -spram -top %[1]s -run :map_luts; abc -dress -lut 4; " +
		"synth_ice40 -top %[1]s -run map_luts:; " + writeCells,
	pllModel: "sim/ice40_pll.v",
	models:   "write_file cells.v +/ice40/cells_sim.v",

	placer: "nextpnr-ice40", packer: "icepack",
	spellPackage:     strings.ToLower,
	pins:             "pcf",
	routed:           "asc",
	frequencyCommand: "set_frequency",
	imageFile:        "image.bin",
	logicCell:        "ICESTORM_LC", blockRAM: "ICESTORM_RAM", spram: "ICESTORM_SPRAM",
}

// ice40PLLs gives input * (DIVF + 1) / 2^DIVQ. The input divider stays at 1.
func ice40PLLs(inputHz int) (settings []pll) {
	const slowestVCO, fastestVCO = 533_000_000, 1_066_000_000
	for divf := range 128 {
		vco := inputHz * (divf + 1)
		for divq := 1; divq <= 6 && vco >= slowestVCO && vco <= fastestVCO; divq++ {
			settings = append(settings, pll{hz: vco >> divq, parameters: map[string]int{"DIVF": divf, "DIVQ": divq}})
		}
	}
	return settings
}

var ecp5 = &family{
	name: "ecp5",
	memoryKbit: map[string]int{
		"12k": 576, "25k": 1008, "45k": 1944, "85k": 3744,
		"um-25k": 1008, "um-45k": 1944, "um-85k": 3744,
		"um5g-25k": 1008, "um5g-45k": 1944, "um5g-85k": 3744,
	},
	clockHz:   50_000_000,
	plls:      ecp5PLLs,
	slowestHz: 3_125_000,

	// The multipliers have no model, so a netlist with one could not be simulated.
	mapping:  "synth_ecp5 -nodsp -top %[1]s; " + writeCells,
	pllModel: "sim/ecp5_pll.v",
	// Yosys's file of models includes others, so Yosys applies it. Its block RAM is an empty shell, and stays a cell.
	// The LUTs then become gates of one bit, which Verilator compiles and runs sooner.
	models: "techmap -wb -autoproc -map +/ecp5/cells_sim.v t:* t:DP16KD %d; " +
		"techmap t:$mux; opt_expr -keepdc -mux_bool; opt_merge -keepdc; write_file cells.v sim/ecp5_ram.v",

	placer: "nextpnr-ecp5", packer: "ecppack",
	spellPackage:     strings.ToUpper,
	pins:             "lpf",
	routed:           "textcfg",
	frequencyCommand: "FREQUENCY",
	imageFile:        "image.bit", // given this extension, openFPGALoader refuses an image for another device
	logicCell:        "TRELLIS_COMB", blockRAM: "DP16KD",
	whereToGet: "on Debian 13 or Ubuntu 24.04, run: sudo apt-get install nextpnr-ecp5 fpga-trellis\n" +
		`Debian 12 lacks them: run "make ecp5-tools" in the source of slxs, and put build/ecp5/bin on the PATH` + "\n" +
		"For any system, YosysHQ's OSS CAD Suite has them",
}

// ecp5PLLs gives input * CLKOP_DIV / CLKOS_DIV, for a PLL with CLKOP as its feedback and CLKOS as its output.
func ecp5PLLs(inputHz int) (settings []pll) {
	// The range is 400 to 800 MHz; this keeps clear of its ends.
	const slowestVCO, fastestVCO = 500_000_000, 775_000_000
	for op := 1; op <= 128; op++ {
		vco := inputHz * op
		for os := 2; os <= 128 && vco >= slowestVCO && vco <= fastestVCO; os++ {
			settings = append(settings, pll{hz: vco / os, parameters: map[string]int{"CLKOP_DIV": op, "CLKOS_DIV": os}})
		}
	}
	return settings
}

// familyOf takes an unknown device for an iCE40, whose placer will judge it.
func familyOf(device string) *family {
	if _, found := ecp5.memoryKbit[device]; found {
		return ecp5
	}
	return ice40
}

func (f *family) needTools() error {
	for _, name := range []string{f.placer, f.packer} {
		if err := tool.Need(name); err != nil && f.whereToGet != "" {
			return fmt.Errorf("%s is not installed; %s", name, f.whereToGet)
		}
	}
	return tool.Need("yosys", f.placer, f.packer)
}

// checkMemory judges only the built-in banks. A user's own may be smaller, or lie outside the FPGA.
func (d *design) checkMemory() error {
	const neededKbit = slxs.MemoryWords * slxs.WordBits / 1024
	has, known := d.family.memoryKbit[d.Board.Device]
	if !known || has >= neededKbit {
		return nil
	}
	for _, module := range []string{"slxs_system", "slxs_banks", "slxs_bank"} {
		if !d.Project.HasStock(module) {
			return nil
		}
	}
	return fmt.Errorf("the %s of the board %s has too little memory: %d Kbit, and the banks need %d. "+
		"An iCE40 up5k has enough, and so has an ECP5 45k or 85k", d.Board.Device, d.Board.Name, has, neededKbit)
}

// noRAMLeft matches nextpnr's words for a design with more RAM cells than the device.
var noRAMLeft = regexp.MustCompile(
	`(?:no BELs remaining to implement cell type '|Failed to expand region .* )(ICESTORM_(?:SP)?RAM|DP16KD)`)
