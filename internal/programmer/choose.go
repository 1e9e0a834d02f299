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
	"time"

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
	Product    string   // if set, a part of its serial chip's label
}

// A Target is a board to program.
type Target struct {
	Board Board
	// Device is nil if the system has none with the board's ids. The programmer then says what is wrong.
	Device *usb.Device
	// Say, if set, hears the programmer's lines as they come, free of control characters.
	Say func(line string)
	// Patience, if not 0, replaces the constant of that name.
	Patience time.Duration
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
	case !strings.Contains(strings.ToLower(devices[0].Label), strings.ToLower(board.Product)):
		return target, fmt.Errorf("the only device does not call itself %q, so %w. %s",
			board.Product, ErrWhichDevice, found)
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

// A dialect is what one programmer accepts and prints. The zero value stands for a programmer that we do not know.
type dialect struct {
	// always holds the arguments that ask for a write to flash, and for its verification.
	always []string
	// pick returns the arguments that select a device, or nil if it cannot.
	pick func(usb.Device) []string
	// failed matches a failure. Otherwise finished must match, and verified may.
	failed, finished, verified *regexp.Regexp
	// closed matches the closing words of a device that is content. If it is set, then whatever else follows
	// finished, the exit code included, is about the device and not the transfer: the board's answer must decide.
	closed *regexp.Regexp
	// falseAlarm matches a closing complaint that some firmware makes after every good write.
	falseAlarm *regexp.Regexp
	// readBack returns the arguments that read the flash into a file, for a programmer that does not verify.
	readBack func(size int, file string) []string
}

var dialects = map[string]dialect{
	"openFPGALoader": {
		always:   []string{"--write-flash", "--verify"},
		pick:     pickForOpenFPGALoader,
		failed:   regexp.MustCompile(`(?i)\bfail(s|ed|ure)?\b|\berror\b|\btimeout\b`),
		finished: regexp.MustCompile(`CDONE\s+DONE|(?s:Verifying write.*\bDone\b)`),
		verified: regexp.MustCompile(`(?s)Verifying write.*\b(Done|DONE)\b`),
	},
	"iceprog": {
		pick: pickForIceprog,
		// CDONE is low during every write, so only its last report counts.
		failed:   regexp.MustCompile(`Found difference|ABORT|cdone: low\s*(Bye\.\s*)?$`),
		finished: regexp.MustCompile(`VERIFY OK|Bye\.`),
		verified: regexp.MustCompile(`VERIFY OK`),
	},
	"icesprog": {
		failed:   regexp.MustCompile(`\bfail|\berror\b`),
		finished: regexp.MustCompile(`(?m)^done\b`),
		readBack: func(size int, file string) []string { return []string{"-r", "-l", fmt.Sprint(size), file} },
	},
	"dfu-util": {
		pick: pickForDFUUtil,
		// A bad status before the copy is left over from an earlier run, and dfu-util clears it.
		failed:   regexp.MustCompile(`(?s)(Copying|Download).*(status\([1-9]|dfuERROR|Error during|unable to read)`),
		finished: regexp.MustCompile(`Download done`),
		// The reset after these fails where the device has already left the bus.
		closed: regexp.MustCompile(`(?s)Download done.*\nDone!.*Resetting USB`),
		// The pico-ice's SDK 1.7.0 takes the 0 of a good start of the FPGA for "false".
		falseAlarm: regexp.MustCompile(`(?s)Download done.*status\(10\)`),
	},
}

func dialectOf(command string) dialect {
	return dialects[strings.TrimSuffix(filepath.Base(command), ".exe")]
}

// On an iCE40 it ignores --ftdi-serial. It reads a number with a leading zero as octal, and 0 as "any".
func pickForOpenFPGALoader(d usb.Device) []string {
	if d.Bus == 0 || d.Address == 0 {
		return nil
	}
	return []string{"--busdev-num", fmt.Sprintf("%d:%d", d.Bus, d.Address)}
}

func pickForIceprog(d usb.Device) []string {
	if d.Address == 0 {
		return nil
	}
	return []string{"-d", fmt.Sprintf("d:%03d/%03d", d.Bus, d.Address)}
}

// If two devices share the serial number, dfu-util itself refuses.
func pickForDFUUtil(d usb.Device) []string {
	switch {
	case d.Socket != "":
		return []string{"--path", d.Socket}
	case d.Serial != "":
		return []string{"--serial", d.Serial}
	}
	return nil
}
