// Package usb finds the USB devices that a programmer could write to. It sends nothing to their serial ports.
package usb

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"strings"

	"slxs/board/port"
	"slxs/internal/text"
	"slxs/internal/tool"
)

// A Device is one USB device. What the system does not tell is left zero.
type Device struct {
	Bus, Address int
	// Socket is Linux's name for the place where it is plugged in. Unlike Address, it outlasts a replug.
	Socket string
	Serial string
	Label  string // its maker and product
	Ports  []string
}

func (d Device) String() string {
	parts := []string{"no serial port"}
	if len(d.Ports) > 0 {
		parts[0] = strings.Join(d.Ports, " and ")
	}
	if d.Label != "" {
		parts = append(parts, d.Label)
	}
	if d.Bus != 0 {
		parts = append(parts, fmt.Sprintf("bus %d device %d", d.Bus, d.Address))
	}
	return text.Printable(strings.Join(parts, ", "))
}

// A Finder lists the devices with the ids vendor:product. It fails if it cannot tell how many there are.
type Finder func(ctx context.Context, ids string) ([]Device, error)

// Find is the Finder of this system.
func Find(ctx context.Context, ids string) ([]Device, error) {
	const sysfs, nodes, ftdi = "/sys/bus/usb/devices", "/dev/bus/usb", "0403:"
	if runtime.GOOS == "linux" {
		devices, err := InSysfs(sysfs, ids)
		if err == nil {
			return devices, nil
		}
		if _, err := os.Stat(nodes); os.IsNotExist(err) {
			return nil, nil // this system has no USB
		}
	}
	if !strings.HasPrefix(ids, ftdi) && runtime.GOOS != "linux" {
		return amongPorts(port.List(), ids), nil
	}
	// An FTDI chip that a programmer may open can lack a serial port, so counting ports would miss it.
	scan, err := tool.Run(ctx, "", "openFPGALoader", "--scan-usb")
	if err != nil {
		return nil, err
	}
	return inScan(scan, port.List(), ids)
}
