// Package programmer writes an image to a board's flash with an outside program, and judges what that program says.
package programmer

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"slxs/internal/programmer/usb"
)

// ErrWhichDevice means that naming a port would settle which device to program.
var ErrWhichDevice = errors.New("nothing was written")

// otherMakers put the same FTDI chips on boards that have no iCE40.
var otherMakers = regexp.MustCompile(`(?i)digilent|xilinx|sipeed|gowin`)

// A Board is a kind of board.
type Board struct {
	Name       string
	USB        string   // vendor:product of its serial chip
	Channel    int      // the chip's channel that reaches the FPGA's UART
	Programmer []string // the command, less the image's file name
}

// A Target is a board to program.
type Target struct {
	Board Board
	// Device is nil if the system has none with the board's ids. The programmer then says what is wrong.
	Device *usb.Device
}

// Choose finds the device that has the named port, or the only one if the name is "". It never guesses.
func Choose(ctx context.Context, find usb.Finder, board Board, portName string) (Target, error) {
	target := Target{Board: board}
	devices, err := find(ctx, board.USB)
	if err != nil {
		return target, fmt.Errorf("cannot list the USB devices %s, so nothing was written: %w", board.USB, err)
	}
	if len(devices) == 0 {
		return target, nil
	}
	named := slices.DeleteFunc(slices.Clone(devices), func(d usb.Device) bool { return !Owns(d, portName) })
	found := fmt.Sprintf("These have the USB ids of the %s (%s):", board.Name, board.USB)
	for _, device := range devices {
		found += "\n  " + device.String()
	}
	alone := len(devices) == 1

	switch {
	case len(named) == 1 && (alone || target.pick(named[0]) != nil):
		target.Device = &named[0]
	case !alone && !slices.ContainsFunc(devices, func(d usb.Device) bool { return target.pick(d) != nil }):
		return target, fmt.Errorf("%s cannot be told which device to program, so nothing was written. %s\n"+
			"Unplug all but the board", board.Programmer[0], found)
	case portName != "" && (!alone || len(devices[0].Ports) > 0):
		return target, fmt.Errorf("%s does not single out a device, so %w. %s", portName, ErrWhichDevice, found)
	case !alone:
		return target, fmt.Errorf("%d devices could be the board, so %w. %s", len(devices), ErrWhichDevice, found)
	case otherMakers.MatchString(devices[0].Label):
		return target, fmt.Errorf("the only device is another maker's, so %w. %s", ErrWhichDevice, found)
	default:
		target.Device = &devices[0]
	}
	return target, nil
}

func (t Target) pick(device usb.Device) []string {
	pick := dialectOf(t.Board.Programmer[0]).pick
	if pick == nil {
		return nil
	}
	return pick(device)
}

// Owns reports whether a port, under any of its names, is the device's.
func Owns(device usb.Device, portName string) bool {
	return slices.Contains(device.Ports, plainName(portName, runtime.GOOS))
}

func plainName(name, system string) string {
	if system == "windows" {
		return strings.ToUpper(strings.TrimSuffix(strings.TrimPrefix(name, `\\.\`), ":"))
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	return strings.Replace(name, "/dev/tty.", "/dev/cu.", 1)
}
