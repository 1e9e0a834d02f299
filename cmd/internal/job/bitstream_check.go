package job

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"slxs"

	"slxs/board/bitstream"
	"slxs/board/cosim"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

//go:embed bitstream_check.slxs
var checkSource []byte

// A NetlistFault is the error for an image whose cells do not run as the reference does.
type NetlistFault struct {
	*verdict.Verdict
	Program *load.Program
}

func (f *NetlistFault) Error() string {
	return "the synthesised netlist does not match the reference, so no image was written\n" +
		f.Explain(&f.Program.Program)
}

// buildChecked returns the image, and whether its netlist was co-simulated. Only a fault that shows there is an error.
// If the check cannot be made, a warning says why.
func (j Bitstream) buildChecked(ctx context.Context, options bitstream.Options,
	listener notice.Listener) (_ *bitstream.Image, checked bool, err error) {
	unchecked := tool.Need("verilator", "make", "c++")
	if j.NoCheck {
		unchecked = errors.New("the check was turned off")
	}
	isBuiltIn := j.RTL == "" && len(j.Defines) == 0
	if isBuiltIn || unchecked != nil {
		image, err := bitstream.Build(ctx, options)
		if err == nil && !isBuiltIn {
			listener.Warn(notChecked(unchecked))
		}
		return image, false, err
	}

	image, check, err := j.buildBesideCheck(ctx, options, listener)
	switch {
	case err != nil:
		return nil, false, err
	case ctx.Err() != nil:
		return nil, false, ctx.Err()
	case errors.As(check.err, new(*NetlistFault)):
		return nil, false, failure.Check.Of(check.err)
	case check.err != nil:
		listener.Warn(notChecked(check.err))
	}
	return image, check.err == nil, nil
}

func notChecked(reason error) error {
	return fmt.Errorf("the netlist was not checked, so the image may differ from the design that was simulated: %w",
		reason)
}

// buildBesideCheck returns the image, and the finished check of its own netlist. The check starts on the clock that is
// tried first, and starts again if the image ends up with other cells.
func (j Bitstream) buildBesideCheck(ctx context.Context, options bitstream.Options,
	listener notice.Listener) (*bitstream.Image, *netlistCheck, error) {
	options.Step = withoutRepeats(options.Step) // both would announce a synthesis that fails
	early := j.startCheck(ctx, options, listener)
	defer early.stop()
	image, err := bitstream.Build(ctx, options)
	if err != nil {
		return nil, nil, err
	}

	final := options
	final.ClockHz, final.Step = image.ClockHz, nil
	netlist, err := bitstream.Netlist(ctx, final)
	if err != nil {
		return image, &netlistCheck{err: err}, nil
	}
	if early.isOf(netlist) {
		<-early.done
		return image, early, nil
	}
	early.stop()
	late := &netlistCheck{err: j.compareNetlist(ctx, final, netlist, listener)}

	options.Step = nil
	again, err := bitstream.Build(ctx, options)
	if err == nil && again.Path != image.Path {
		err = errors.New("the design changed during the build, so no image was written; build it again")
	}
	return image, late, err
}

func withoutRepeats(step func(string)) func(string) {
	var mu sync.Mutex
	last := ""
	return func(text string) {
		mu.Lock()
		defer mu.Unlock()
		if text != last {
			step(text)
		}
		last = text
	}
}

// A netlistCheck runs in the background. Its netlist is set once made is closed, and its err once done is.
type netlistCheck struct {
	netlist    *rtl.Netlist
	err        error
	made, done chan struct{}
	cancel     func()
}

func (j Bitstream) startCheck(ctx context.Context, options bitstream.Options, listener notice.Listener) *netlistCheck {
	ctx, cancel := context.WithCancel(ctx)
	c := &netlistCheck{made: make(chan struct{}), done: make(chan struct{}), cancel: cancel}
	go func() {
		defer close(c.done)
		c.netlist, c.err = bitstream.Netlist(ctx, options)
		close(c.made)
		if c.err == nil {
			c.err = j.compareNetlist(ctx, options, c.netlist, listener)
		}
	}()
	return c
}

func (c *netlistCheck) isOf(netlist *rtl.Netlist) bool {
	<-c.made
	return c.netlist != nil && c.netlist.Divider == netlist.Divider && bytes.Equal(c.netlist.Verilog, netlist.Verilog)
}

func (c *netlistCheck) stop() {
	c.cancel()
	<-c.done
}

// compareNetlist returns nil for a match, which is cached, and a *NetlistFault for a failure.
func (j Bitstream) compareNetlist(ctx context.Context, image bitstream.Options, netlist *rtl.Netlist,
	listener notice.Listener) error {
	inputs := map[string][]byte{
		"netlist": netlist.Verilog, "cells": netlist.Cells, "program": checkSource,
		"harness": image.Project.Sources["sim/harness.cpp"],
	}
	key := cache.Key("checked", inputs, fmt.Sprint(netlist.Divider))
	_, err := cache.Dir(ctx, key, func(dir string) error {
		program, err := loadCheck(ctx)
		if err != nil {
			return err
		}
		listener.Step("co-simulating the netlist")
		t := target.OfNetlist(j.chooseNetlist(image), image, netlist, notice.WithoutProgress(listener))
		v, err := compareBriefly(ctx, verdict.Simulated(t, target.Boot{}), program.Image)
		switch {
		case err != nil:
			return err
		case v.Passed():
			return os.WriteFile(filepath.Join(dir, "match"), nil, 0o666)
		case v.Breakdown != nil && v.Breakdown.Phase == verdict.AtPowerUp && hasOwnTop(image):
			return errors.New("it never answers. The design may be at fault, or your board's top may need what the " +
				"simulation lacks: that gives it only clk_i, and holds its other inputs high")
		}
		return &NetlistFault{Verdict: v, Program: program}
	})
	return err
}

// compareBriefly starts with a few cycles. Most faults of synthesis show there, and each step of the search through a
// longer run takes seconds on a netlist.
func compareBriefly(ctx context.Context, bench *verdict.Bench, image slxs.Image) (*verdict.Verdict, error) {
	const firstCycles = 16
	v, err := bench.Compare(ctx, image, cosim.Options{MaxCycles: firstCycles, AnyClocks: true})
	if err != nil || !v.Passed() {
		return v, err
	}
	return bench.Compare(ctx, image, cosim.Options{MaxCycles: verdict.DefaultMaxCycles, AnyClocks: true})
}

func hasOwnTop(image bitstream.Options) bool {
	top := "boards/" + image.Board.Name + ".v"
	return !bytes.Equal(image.Project.Sources[top], rtl.Embedded()[top])
}

// chooseNetlist returns what leads another command to the netlist of this image.
func (j Bitstream) chooseNetlist(image bitstream.Options) target.Choice {
	choice := target.Choice{RTL: j.RTL, Defines: j.Defines, Netlist: image.Board.Name}
	if image.ClockHz != 0 || image.Baud != image.Board.Baud {
		choice.Netlist = target.NetlistAt(image.Board.Name, image.ClockHz, image.Baud)
	}
	// The simulation spends its time on the line's clocks, so a very slow line needs more patience.
	const patientBaud = 115_200
	if image.Baud < patientBaud {
		choice.Timeout = virtual.DefaultTimeout * time.Duration(patientBaud/image.Baud+1)
	}
	return choice
}

// loadCheck gives the program a file, which a reproducer can name.
func loadCheck(ctx context.Context) (*load.Program, error) {
	const name = "netlist-check.slxs"
	dir, err := cache.Dir(ctx, cache.Key("program", map[string][]byte{name: checkSource}), func(dir string) error {
		return os.WriteFile(filepath.Join(dir, name), checkSource, 0o666)
	})
	if err != nil {
		return nil, err
	}
	return load.Source(filepath.Join(dir, name), load.Options{})
}
