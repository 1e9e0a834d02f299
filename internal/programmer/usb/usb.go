// Package usb finds the USB devices that a programmer could write to. It sends nothing to their serial ports.
package usb

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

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

// A Port is a serial port, with the ids and serial number of its device if they are known.
type Port struct{ Name, USB, Serial string }

// Find does a Finder's work on this system, given its serial ports.
func Find(ctx context.Context, ids string, ports []Port) ([]Device, error) {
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
		return amongPorts(ports, ids), nil
	}
	// An FTDI chip that a programmer may open can lack a serial port, so counting ports would miss it.
	scan, err := tool.Run(ctx, "", "openFPGALoader", "--scan-usb")
	if err != nil {
		return nil, err
	}
	return inScan(scan, ports, ids)
}

// InSysfs lists devices from a folder laid out as Linux's /sys/bus/usb/devices.
func InSysfs(root, ids string) ([]Device, error) {
	entries, err := os.ReadDir(root)
	var devices []Device
	for _, entry := range entries {
		dir := filepath.Join(root, entry.Name())
		read := func(name string) string {
			data, _ := os.ReadFile(filepath.Join(dir, name)) // interfaces lack these files, and strings are optional
			return strings.TrimSpace(string(data))
		}
		if read("idVendor")+":"+read("idProduct") != ids {
			continue
		}
		device := Device{Socket: entry.Name(), Serial: read("serial"), Ports: portsIn(dir, entry.Name())}
		device.Label = strings.TrimSpace(read("manufacturer") + " " + read("product"))
		device.Bus, _ = strconv.Atoi(read("busnum"))
		device.Address, _ = strconv.Atoi(read("devnum"))
		devices = append(devices, device)
	}
	return devices, err
}

// portsIn looks in each interface of a device, where usb-serial and cdc-acm put their ports.
func portsIn(dir, socket string) (ports []string) {
	for _, pattern := range []string{"ttyUSB*", "tty/tty*"} {
		paths, _ := filepath.Glob(filepath.Join(dir, socket+":*", pattern))
		for _, path := range paths {
			ports = append(ports, "/dev/"+filepath.Base(path))
		}
	}
	return ports
}
