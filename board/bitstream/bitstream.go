// Package bitstream builds FPGA images with Yosys, nextpnr and icepack, and loads
// them into a board. Results are cached by the content of their inputs and the versions of the tools.
package bitstream

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"slxs/board/port"
	"slxs/internal/programmer"
	"slxs/internal/programmer/usb"
	"slxs/internal/tool"
	"slxs/rtl"
)

// Other versions of the tools place differently, so a near miss gets more tries, always with these seeds.
var seeds = []string{"1", "2", "3", "4"}

const (
	imageFile, reportFile = "image.bin", "report.json"
	nearMiss              = 0.9 // of the clock
)

// ErrTiming reports a design that is too slow for the clock from its PLL.
var ErrTiming = errors.New("the design misses timing")

// A timingMiss is ErrTiming with its figures.
type timingMiss struct{ fmaxMHz, clockMHz float64 }

func (m timingMiss) Error() string {
	return fmt.Sprintf("%v: it reaches %.1f MHz, and the clock is %g MHz", ErrTiming, m.fmaxMHz, m.clockMHz)
}

func (timingMiss) Unwrap() error { return ErrTiming }

// An Image is a bitstream that meets timing.
type Image struct {
	Path                          string // in the cache
	ClockHz                       int    // what the PLL gives, and the board reports
	FmaxMHz                       float64
	LogicCells, BlockRAMs, SPRAMs Usage
}

// Usage counts one kind of the FPGA's cells.
type Usage struct{ Used, Available int }

// Build returns the image for a board. Missing timing is an error, unless options allow a slower clock.
func Build(ctx context.Context, options Options) (*Image, error) {
	d, err := options.design()
	if err != nil {
		return nil, err
	}
	if err := tool.Need("yosys", "nextpnr-ice40", "icepack"); err != nil {
		return nil, err
	}
	if err := d.identify(ctx, "yosys", "nextpnr-ice40"); err != nil {
		return nil, err
	}
	if d.AllowSlower {
		return d.buildFastest(ctx)
	}
	return d.build(ctx)
}

func (d *design) build(ctx context.Context) (*Image, error) {
	place := []string{"--" + d.Board.Device, "--package", d.Board.Package,
		"--pcf", "boards/" + d.Board.Name + ".pcf",
		"--json", synthesised, "--asc", "image.asc", "--report", reportFile, "--timing-allow-fail", "--quiet"}
	dir, err := d.stage(ctx, "image", place, []string{imageFile, reportFile}, func(dir string) error {
		if err := d.placeAndRoute(ctx, dir, place); err != nil {
			return err
		}
		d.Step("packing with icepack")
		_, err := tool.Run(ctx, dir, "icepack", "image.asc", imageFile)
		return err
	})
	if err != nil {
		return nil, err
	}
	return d.readReport(dir)
}

func (d *design) placeAndRoute(ctx context.Context, dir string, args []string) error {
	mhz := d.clock.mhz()
	best := 0.0
	for _, seed := range seeds {
		d.Step("placing and routing with nextpnr, seed " + seed)
		if _, err := tool.Run(ctx, dir, "nextpnr-ice40", append(args, "--seed", seed)...); err != nil {
			return err
		}
		image, err := d.readReport(dir)
		if err != nil || image.FmaxMHz >= mhz {
			return err
		}
		best = max(best, image.FmaxMHz)
		if best < nearMiss*mhz {
			break
		}
	}
	miss := timingMiss{fmaxMHz: best, clockMHz: mhz}
	if d.Board.NoPLL {
		// Not ErrTiming, whose cure is a lower ClockHz.
		return fmt.Errorf("%s; no image was written. The top has no PLL, so give it a slower clock", miss.Error())
	}
	return fmt.Errorf("%w; no image was written", miss)
}

func (d *design) readReport(dir string) (*Image, error) {
	var report struct {
		Fmax        map[string]struct{ Achieved, Constraint float64 }
		Utilization map[string]Usage
	}
	data, err := os.ReadFile(filepath.Join(dir, reportFile))
	if err == nil {
		err = json.Unmarshal(data, &report)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read nextpnr's report: %w", err)
	}
	image := &Image{
		Path:       filepath.Join(dir, imageFile),
		ClockHz:    d.clock.hz,
		LogicCells: report.Utilization["ICESTORM_LC"],
		BlockRAMs:  report.Utilization["ICESTORM_RAM"],
		SPRAMs:     report.Utilization["ICESTORM_SPRAM"],
	}
	// nextpnr works the rate out from the PLL's settings, which checks the one that the board will report.
	for _, clock := range report.Fmax {
		if math.Abs(clock.Constraint*1e6/float64(d.clock.hz)-1) < 0.002 && len(report.Fmax) == 1 {
			image.FmaxMHz = clock.Achieved
			return image, nil
		}
	}
	return nil, fmt.Errorf("nextpnr timed %v, not one clock of %d Hz; "+
		"check set_frequency in the pin file, and the PLL in the top", report.Fmax, d.clock.hz)
}

// slowerClocks are the rates to fall back on, in order. The PLL gives them exactly, and they give 1,000,000 baud.
var slowerClocks = []int{24_000_000, 18_000_000}

const choiceFile = "choice.json"

// A choice is the rate that met timing, and a note on each rate that did not.
type choice struct {
	ClockHz int
	Notes   []string
}

// buildFastest returns the image for the first rate that meets timing. The choice is cached, since a miss is not.
func (d *design) buildFastest(ctx context.Context) (*Image, error) {
	searched := false
	settings := []string{fmt.Sprint(seeds, slowerClocks)}
	dir, err := d.stage(ctx, "clock", settings, []string{choiceFile}, func(dir string) error {
		searched = true
		found, err := d.search(ctx)
		if err != nil {
			return err
		}
		data, err := json.Marshal(found)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, choiceFile), data, 0o666)
	})
	if err != nil {
		return nil, err
	}

	var chosen choice
	data, err := os.ReadFile(filepath.Join(dir, choiceFile))
	if err == nil {
		err = json.Unmarshal(data, &chosen)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the cached choice of clock: %w", err)
	}
	if !searched {
		for _, note := range chosen.Notes {
			d.Step(note)
		}
	}
	fastest, err := d.at(chosen.ClockHz)
	if err != nil {
		return nil, err
	}
	return fastest.build(ctx)
}

func (d *design) search(ctx context.Context) (choice, error) {
	var notes []string
	for {
		_, err := d.build(ctx)
		var miss timingMiss
		slower := d.nextDown()
		if !errors.As(err, &miss) || slower == nil {
			return choice{ClockHz: d.clock.hz, Notes: notes}, err
		}
		note := fmt.Sprintf("%s; building it at %g MHz instead", miss, slower.clock.mhz())
		d.Step(note)
		notes = append(notes, note)
		d = slower
	}
}

// nextDown returns the design at the next lower rate that gives its baud rate, or nil.
func (d *design) nextDown() *design {
	for _, hz := range slowerClocks {
		slower, err := d.at(hz)
		if err == nil && slower.clock.hz < d.clock.hz {
			return slower
		}
	}
	return nil
}

// Program writes an image to the board's flash with its usual programmer. It fails if the programmer reports
// a failure, whatever its exit code, and it refuses if several devices could be the board.
//
// plugged says whether the system lists the board's serial chip. iceprog gives one
// message for an absent device and a denied one, and that tells them apart.
//
// Deprecated: Run "slxs bitstream --program", which can choose among several boards and waits for the core to answer.
func Program(ctx context.Context, board rtl.Board, image *Image, plugged bool) error {
	kind := programmer.Board{Name: board.Name, USB: board.USB, Channel: board.Channel, Programmer: board.Programmer}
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
