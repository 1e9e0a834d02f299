package bitstream

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"

	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

// DefaultClockHz is the clock of an image, unless Options says otherwise.
const DefaultClockHz = 30_000_000

// Options choose what to build. Only Board is required.
type Options struct {
	Board rtl.Board
	// Sources replaces the built-in rtl folder.
	Sources rtl.Sources
	// Project, if set, is used in place of Sources.
	Project *rtl.Project
	// Baud defaults to the board's.
	Baud int
	// ClockHz is the wish; the PLL gives the nearest rate that it can.
	ClockHz int
	// AllowSlower lets Build lower the clock of a design that misses timing.
	AllowSlower bool
	// Step, if set, hears of each slow step as it starts, and of a lowered clock.
	Step func(string)
}

// A design is Options with every choice made.
type design struct {
	Options
	clock    pll
	divider  int
	versions map[string]string // of the tools
}

// Check reports a clock or a baud rate that the board cannot give, without running any tool.
func (o Options) Check() error {
	_, err := o.design()
	return err
}

func (o Options) design() (*design, error) {
	if err := o.checkBoard(); err != nil {
		return nil, err
	}
	if o.Sources == nil {
		o.Sources = rtl.Embedded()
	}
	if o.Project == nil {
		o.Project = &rtl.Project{Sources: o.Sources}
	}
	if o.Step == nil {
		o.Step = func(string) {}
	}
	o.Baud = cmp.Or(o.Baud, o.Board.Baud, rtl.DefaultBaud)
	return design{Options: o}.at(cmp.Or(o.ClockHz, DefaultClockHz))
}

// plainName matches what Yosys takes as one word of a script.
var plainName = regexp.MustCompile(`^\w[\w-]*$`)

// checkBoard also guards against a Board that came from no description.
func (o Options) checkBoard() error {
	board := o.Board
	if !plainName.MatchString(board.Name) {
		return fmt.Errorf("the board's name %q must be made of letters, digits, '_' and '-'", board.Name)
	}
	if board.NoPLL && o.ClockHz != 0 && o.ClockHz != board.InputHz {
		return fmt.Errorf("the %s has no PLL, so it runs only at %g MHz", board.Name, float64(board.InputHz)/1e6)
	}
	return nil
}

// at returns a copy of the design with the clock nearest to hz.
func (d design) at(hz int) (_ *design, err error) {
	d.clock = choosePLL(d.Board.InputHz, hz)
	if d.Board.NoPLL {
		d.clock = pll{hz: d.Board.InputHz}
	}
	d.divider, err = uartDivider(d.clock.hz, d.Baud)
	return &d, err
}

// stage returns the cached folder with the outputs of work, which runs in a folder with the design's cells, its pin
// files and its models. The cells are part of the key, so whatever changes them makes a new entry.
func (d *design) stage(ctx context.Context, name string, settings, outputs []string,
	work func(dir string) error) (string, error) {
	cells, err := d.synthesise(ctx)
	if err != nil {
		return "", err
	}
	files := map[string][]byte{synthesised: cells}
	maps.Copy(files, d.Project.Sources)
	key := cache.Key(name, files, fmt.Sprint(d.Board, d.clock, d.Baud, d.versions, settings))
	return cache.Dir(ctx, key, func(into string) error {
		dir, err := tool.Workspace(files)
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		err = work(dir)
		for _, output := range outputs {
			if err == nil {
				err = copyFile(filepath.Join(dir, output), filepath.Join(into, output))
			}
		}
		return err
	})
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o666)
}

// A pll is a setting of the iCE40's PLL: out = in * (divf + 1) / 2^divq.
type pll struct{ divf, divq, hz int }

func (p pll) mhz() float64 { return float64(p.hz) / 1e6 }

// choosePLL returns the setting nearest to wantHz. The input divider stays at 1.
func choosePLL(inputHz, wantHz int) (best pll) {
	const slowestVCO, fastestVCO = 533_000_000, 1_066_000_000
	miss := func(p pll) int { return max(p.hz-wantHz, wantHz-p.hz) }
	for divf := range 128 {
		vco := inputHz * (divf + 1)
		for divq := 1; divq <= 6 && vco >= slowestVCO && vco <= fastestVCO; divq++ {
			p := pll{divf: divf, divq: divq, hz: vco >> divq}
			if miss(p) < miss(best) {
				best = p
			}
		}
	}
	return best
}

// uartDivider returns the clocks in a bit, as slxs_system rounds them, if the UART works with that.
func uartDivider(clockHz, baud int) (int, error) {
	const least, most = 8, 65536
	const tolerance = 0.02 // what the UART is tested to bear
	divider := (clockHz + baud/2) / baud
	if divider < least || divider > most || math.Abs(float64(clockHz)/float64(divider*baud)-1) > tolerance {
		return 0, fmt.Errorf("a clock of %g MHz cannot give %d baud: a bit must be %d to %d clocks, to within 2%%; "+
			"115200, 921600, 1000000 and 3000000 work at 24 and 30 MHz",
			float64(clockHz)/1e6, baud, least, most)
	}
	return divider, nil
}

// versionFlags holds the tools that shape a result. icepack only changes its form, and cannot tell its version.
var versionFlags = map[string]string{"yosys": "-V", "nextpnr-ice40": "--version"}

// identify makes the versions of the tools part of every cache key of the design.
func (d *design) identify(ctx context.Context, tools ...string) error {
	// A tool built for WebAssembly may load its whole working folder, so it gets an empty one.
	dir, err := tool.Workspace(nil)
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	d.versions = map[string]string{}
	for _, name := range tools {
		d.versions[name], err = tool.Run(ctx, dir, name, versionFlags[name])
		if err != nil {
			return err
		}
	}
	return nil
}
