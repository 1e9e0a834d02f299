package bitstream

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"

	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

// DefaultClockHz is the clock of an image for an iCE40, unless Options says otherwise. An ECP5 gets 50 MHz.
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
	family   *family
	clock    pll
	divider  int
	versions map[string]string // of the tools
}

// Check reports too little memory, or a clock or a baud rate that the board cannot give, without running any tool.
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
	d := design{Options: o, family: familyOf(o.Board.Device)}
	if err := d.checkMemory(); err != nil {
		return nil, err
	}
	return d.at(cmp.Or(o.ClockHz, d.family.clockHz))
}

// plainName matches what Yosys takes as one word of a script.
var plainName = regexp.MustCompile(`^\w[\w-]*$`)

// checkBoard also guards against a Board that came from no description.
func (o Options) checkBoard() error {
	board := o.Board
	for _, name := range []string{board.Name, cmp.Or(board.SharesTop, board.Name)} {
		if !plainName.MatchString(name) {
			return fmt.Errorf("the board's name %q must be made of letters, digits, '_' and '-'", name)
		}
	}
	if board.NoPLL && o.ClockHz != 0 && o.ClockHz != board.InputHz {
		return fmt.Errorf("the %s has no PLL, so it runs only at %g MHz", board.Name, float64(board.InputHz)/1e6)
	}
	return nil
}

// boardFile returns the name, in Sources, of the board's top or its pin file.
func (d *design) boardFile(extension string) string {
	return "boards/" + cmp.Or(d.Board.SharesTop, d.Board.Name) + "." + extension
}

// stage returns the cached folder with the outputs of work, which runs in a folder with the design's cells, its pin
// files and its models. The cells are part of the key, so whatever changes them makes a new entry.
func (d *design) stage(ctx context.Context, name string, settings, outputs []string,
	work func(dir string) error) (string, error) {
	result, err := d.synthesise(ctx)
	if err != nil {
		return "", err
	}
	cells, err := result.ReadFile(synthesised)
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

// identify makes the versions of the tools part of every cache key of the design.
// A packer only changes the form of a result, and icepack cannot tell its version.
func (d *design) identify(ctx context.Context, tools ...string) error {
	// A tool built for WebAssembly may load its whole working folder, so it gets an empty one.
	dir, err := tool.Workspace(nil)
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	d.versions = map[string]string{}
	for _, name := range tools {
		flag := "--version"
		if name == "yosys" {
			flag = "-V"
		}
		d.versions[name], err = tool.Run(ctx, dir, name, flag)
		if err != nil {
			return err
		}
	}
	return nil
}
