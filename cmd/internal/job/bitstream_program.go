package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"slxs/board"
	"slxs/board/port"
	"slxs/cmd/internal/notice"
	"slxs/internal/programmer"
	"slxs/internal/programmer/usb"
	"slxs/rtl"
)

// An Answer is a core that spoke after the programmer ran.
type Answer struct {
	Port     string
	ClockHz  int
	Evidence programmer.Evidence
	// Restarted means that the core had taken no command since its reset, as it must be after an image is loaded.
	Restarted bool
}

func (j Bitstream) program(ctx context.Context, image *Image, listener notice.Listener) (*Answer, error) {
	// Devices may have come and gone during the build.
	target, err := j.chooseDevice(ctx, image.Board)
	if err != nil {
		return nil, err
	}
	name := image.Board.Programmer[0]
	listener.Step(fmt.Sprintf("loading it with %s, which is stopped after %g s without progress",
		name, j.patience().Seconds()))
	target.Say = func(line string) { listener.Step("  " + line) }
	target.Patience = j.patience()
	evidence, err := target.Write(ctx, image.Path)
	if target.Device != nil && target.SharesChannel() {
		_ = target.Device.Reattach() // if the port stays away, we ask for a replug
	}
	if err != nil {
		return nil, err
	}
	wait := arrival{target: target, find: findDevices, port: j.Link.Port, timeout: j.Link.Timeout, listener: listener}
	b, err := wait.connect(ctx, image.Baud, image.Board.Pace)
	done := fmt.Sprintf(whatWasDone[evidence], name)
	switch {
	case ctx.Err() != nil && err != nil:
		return nil, ctx.Err()
	case err != nil && evidence == programmer.Verified:
		return nil, fmt.Errorf("the image is loaded, but the core does not answer\n%w", err)
	case err != nil:
		return nil, fmt.Errorf("%s the core does not answer\n%w", done, err)
	}
	defer b.Close()
	answer := &Answer{Port: b.Name(), ClockHz: b.Info().ClockHz, Evidence: evidence}
	answer.Restarted = b.Greeting().Number == 0
	switch {
	case answer.ClockHz != image.ClockHz:
		return nil, fmt.Errorf("%s %s runs another image: it reports a clock of %d Hz, and this image has %d Hz\n"+
			"Check that this is the board's port, and cycle its power", done, b.Name(), answer.ClockHz, image.ClockHz)
	case evidence == programmer.Disputed && !answer.Restarted:
		return nil, fmt.Errorf("%s %s still runs its older image: the core has not restarted", done, b.Name())
	}
	return answer, nil
}

// whatWasDone starts an error about the board's answer. Each takes the programmer's name.
var whatWasDone = map[programmer.Evidence]string{
	programmer.Unconfirmed: "%s did not confirm the write, and",
	programmer.Disputed:    "%s ended with an error, and",
	programmer.Written:     "%s says that it wrote the image, but",
	programmer.Verified:    "%s wrote the flash, which reads back right, but",
}

// patience is never shortened by a time-out, since a write that is cut off leaves the flash without an image.
func (j Bitstream) patience() time.Duration { return max(programmer.Patience, j.Link.Timeout) }

func (j Bitstream) chooseDevice(ctx context.Context, b rtl.Board) (programmer.Target, error) {
	named := j.Link.Port
	if named == port.Auto {
		named = ""
	}
	kind := programmer.Board{Name: b.Name, USB: b.USB, Channel: b.Channel, Programmer: b.Programmer, Product: b.Product}
	return programmer.Choose(ctx, findDevices, kind, named)
}

func findDevices(ctx context.Context, ids string) ([]usb.Device, error) {
	var ports []usb.Port
	for _, p := range port.List() {
		ports = append(ports, usb.Port{Name: p.Name, USB: p.USB, Serial: p.Serial})
	}
	return usb.Find(ctx, ids, ports)
}

const (
	// BootTime is the wait for a programmed FPGA to load itself, unless a time-out is given.
	BootTime = 10 * time.Second
	// ReplugTime takes its place once the user is asked to plug the board in again.
	ReplugTime = time.Minute

	portTime   = 2 * time.Second // for a port to come back unaided
	retryPause = 200 * time.Millisecond
)

// An arrival waits for the core of a device that was just programmed.
type arrival struct {
	target   programmer.Target
	find     usb.Finder
	port     string
	timeout  time.Duration
	listener notice.Listener
}

func (a arrival) connect(ctx context.Context, baud, pace int) (*board.Board, error) {
	start := time.Now()
	patience := cmp.Or(a.timeout, BootTime)
	options := board.Options{Timeout: min(patience, board.DefaultTimeout), Pace: pace}
	advice := a.target.PortAdvice(runtime.GOOS)
	asked := false
	for {
		names := a.ports(ctx)
		err := errors.New("its serial port has not come back: " + advice)
		for _, name := range names {
			var b *board.Board
			b, err = port.Connect(ctx, name, baud, options)
			if err == nil {
				return b, nil
			}
		}
		if !asked && a.gone(names) && time.Since(start) >= min(portTime, patience/2) {
			asked = true
			patience = cmp.Or(a.timeout, ReplugTime)
			a.listener.Step(fmt.Sprintf("the serial port is gone: %s (waiting %g s)", advice, patience.Seconds()))
		}
		if ctx.Err() != nil || time.Since(start) > patience {
			return nil, err
		}
		time.Sleep(retryPause)
	}
}

// gone reports whether the board has no port to try.
func (a arrival) gone(names []string) bool {
	if len(names) != 1 || !a.target.SharesChannel() {
		return len(names) == 0
	}
	return !portExists(names[0])
}

// ports returns the programmed device's own ports, whose names a replug may change, so that no other board answers
// for it. Where they cannot be known, it returns the port that the user named.
func (a arrival) ports(ctx context.Context) []string {
	before := a.target.Device
	if before == nil || before.Socket == "" && len(before.Ports) == 0 {
		return []string{a.port}
	}
	if a.port != port.Auto && !programmer.Owns(*before, a.port) && len(before.Ports) == 0 && portExists(a.port) {
		return []string{a.port} // a separate adapter
	}
	names := slices.Clone(before.Ports)
	if before.Socket != "" {
		names = a.portsNow(ctx)
	}
	for _, p := range port.List() {
		if p.Programming {
			names = slices.DeleteFunc(names, func(name string) bool { return name == p.Name })
		}
	}
	return names
}

// portsNow finds the device again, in the same socket.
func (a arrival) portsNow(ctx context.Context) []string {
	before := a.target.Device
	devices, _ := a.find(ctx, a.target.Board.USB) // a failure is like an absent device: we try again
	for _, device := range devices {
		if device.Socket == before.Socket && device.Serial == before.Serial {
			return device.Ports
		}
	}
	return nil
}

// portExists takes a network address on trust.
func portExists(name string) bool {
	if _, err := os.Stat(name); err == nil || strings.Contains(name, "://") {
		return true
	}
	return slices.ContainsFunc(port.List(), func(p port.Info) bool {
		return strings.EqualFold(p.Name, name) || name == port.Auto && p.Candidate
	})
}
