// Package bitstream builds FPGA images with Yosys, nextpnr and the family's packer, and loads
// them into a board. Results are cached by the content of their inputs and the versions of the tools.
package bitstream

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"slxs/board/port"
	"slxs/internal/programmer"
	"slxs/internal/programmer/usb"
	"slxs/internal/tool"
	"slxs/rtl"
)

// Other versions of the tools place differently, so a near miss gets more tries, always with these seeds.
var seeds = []string{"1", "2", "3", "4"}

const nearMiss = 0.9 // of the clock

// An Image is a bitstream that meets timing.
type Image struct {
	Path                          string // in the cache
	ClockHz                       int    // what the PLL gives, and the board reports
	FmaxMHz                       float64
	LogicCells, BlockRAMs, SPRAMs Usage
	// ClocksPerCycle is the clocks in an instruction, or 0 if the design does not state them.
	ClocksPerCycle int
}

// Usage counts one kind of the FPGA's cells.
type Usage struct{ Used, Available int }

// Build returns the image for a board. Missing timing is an error, unless options allow a slower clock.
func Build(ctx context.Context, options Options) (*Image, error) {
	d, err := options.design()
	if err != nil {
		return nil, err
	}
	if err := d.family.needTools(); err != nil {
		return nil, err
	}
	if err := d.identify(ctx, "yosys", d.family.placer); err != nil {
		return nil, err
	}
	if d.AllowSlower {
		return d.buildFastest(ctx)
	}
	return d.build(ctx)
}

func (d *design) build(ctx context.Context) (*Image, error) {
	f := d.family
	routed := "image." + f.routed
	place := []string{"--" + d.Board.Device, "--package", f.spellPackage(d.Board.Package),
		"--" + f.pins, d.boardFile(f.pins), "--json", synthesised, "--" + f.routed, routed,
		"--report", reportFile, "--log", logFile, "--timing-allow-fail", "--quiet"}
	dir, err := d.stage(ctx, "image", place, []string{f.imageFile, reportFile}, func(dir string) error {
		if err := d.placeAndRoute(ctx, dir, place); err != nil {
			return err
		}
		d.Step("packing with " + f.packer)
		_, err := tool.Run(ctx, dir, f.packer, routed, f.imageFile)
		return err
	})
	if err != nil {
		return nil, err
	}
	r, err := d.readReport(dir)
	if err != nil {
		return nil, err
	}
	return &Image{
		Path:           filepath.Join(dir, f.imageFile),
		ClockHz:        d.clock.hz,
		FmaxMHz:        r.fmaxMHz,
		LogicCells:     r.Utilization[f.logicCell],
		BlockRAMs:      r.Utilization[f.blockRAM],
		SPRAMs:         r.Utilization[f.spram],
		ClocksPerCycle: statedClocks(d.Project),
	}, nil
}

func (d *design) placeAndRoute(ctx context.Context, dir string, args []string) error {
	mhz := d.clock.mhz()
	var best *timingMiss
	for _, seed := range seeds {
		d.Step("placing and routing with nextpnr, seed " + seed)
		output, err := tool.Run(ctx, dir, d.family.placer, append(args, "--seed", seed)...)
		if lacking := noRAMLeft.FindStringSubmatch(output); err != nil && lacking != nil {
			return fmt.Errorf("the %s of the board %s has too little memory: the design needs more %s cells",
				d.Board.Device, d.Board.Name, lacking[1])
		}
		if err != nil {
			return err
		}
		r, err := d.readReport(dir)
		if err != nil || r.fmaxMHz >= mhz {
			return err
		}
		if best == nil || r.fmaxMHz > best.FmaxMHz {
			best, err = d.newMiss(r, dir)
			if err != nil {
				return err
			}
		}
		if best.FmaxMHz < nearMiss*mhz {
			break
		}
	}
	return d.refuse(ctx, best)
}

const clocksMacro = "SLXS_CLOCKS_PER_CYCLE"

var (
	clocksDefinition = regexp.MustCompile("(?m)^\\s*`define\\s+" + clocksMacro + `\s+(\w+)\s*(//.*)?$`)
	condition        = regexp.MustCompile("`ifn?def")
)

// statedClocks returns the clocks in an instruction, or 0 if the project gives no plain number.
func statedClocks(p *rtl.Project) int {
	for _, define := range p.Defines {
		if value, found := strings.CutPrefix(define, clocksMacro+"="); found {
			clocks, _ := strconv.Atoi(value)
			return clocks
		}
	}
	for _, file := range p.Files {
		source, _ := os.ReadFile(file) // it has just been synthesised
		at := clocksDefinition.FindSubmatchIndex(source)
		if at != nil && !condition.Match(source[:at[0]]) {
			clocks, _ := strconv.Atoi(string(source[at[2]:at[3]]))
			return clocks
		}
	}
	const builtIn = 5
	if p.HasStock("slxs_core") {
		return builtIn
	}
	return 0
}

// Program writes an image to the board's flash with its usual programmer. It fails if the programmer reports
// a failure, whatever its exit code, and it refuses if several devices could be the board.
//
// plugged says whether the system lists the board's serial chip. iceprog gives one
// message for an absent device and a denied one, and that tells them apart.
//
// Deprecated: Run "slxs bitstream --program", which can choose among several boards and waits for the core to answer.
func Program(ctx context.Context, board rtl.Board, image *Image, plugged bool) error {
	kind := programmer.Board{Name: board.Name, USB: board.USB, Channel: board.Channel, Programmer: board.Programmer,
		Product: board.Product}
	target, err := programmer.Choose(ctx, findDevices, kind, "")
	if err != nil {
		return err
	}
	if plugged && target.Device == nil {
		target.Device = &usb.Device{}
	}
	_, err = target.Write(ctx, image.Path)
	return err
}

func findDevices(ctx context.Context, ids string) ([]usb.Device, error) {
	var ports []usb.Port
	for _, p := range port.List() {
		ports = append(ports, usb.Port{Name: p.Name, USB: p.USB, Serial: p.Serial})
	}
	return usb.Find(ctx, ids, ports)
}
