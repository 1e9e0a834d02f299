// Package usb finds the USB devices that a programmer could write to. It sends nothing to their serial ports.
package usb

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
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

// A row of "openFPGALoader --scan-usb": bus, address, ids, the probe's type, then maker, serial number and product.
var scanRow = regexp.MustCompile(`(?m)^(\d+) +(\d+) +0x([0-9a-f]{4}):0x([0-9a-f]{4}) +\S+(.*)$`)

// The scan gives no row to a device that it may not open.
var closedDevice = regexp.MustCompile(`can't open device with .*0x([0-9a-f]{4}):0x([0-9a-f]{4})`)

// inScan reads openFPGALoader's list, and gives each device the ports that bear its serial number.
func inScan(scan string, ports []Port, ids string) ([]Device, error) {
	if !strings.Contains(scan, "vid:pid") {
		return nil, fmt.Errorf("openFPGALoader lists no USB devices: %s", text.Printable(strings.TrimSpace(scan)))
	}
	var devices []Device
	for _, row := range scanRow.FindAllStringSubmatch(scan, -1) {
		if row[3]+":"+row[4] != ids {
			continue
		}
		words := strings.Fields(row[5])
		device := Device{Label: strings.Join(words, " ")}
		device.Bus, _ = strconv.Atoi(row[1])
		device.Address, _ = strconv.Atoi(row[2])
		for _, p := range ports {
			bears := func(word string) bool { return bearsSerial(p, word) }
			if (p.USB == ids || p.USB == "") && slices.ContainsFunc(words, bears) {
				device.Ports = append(device.Ports, p.Name)
			}
		}
		devices = append(devices, device)
	}
	for _, closed := range closedDevice.FindAllStringSubmatch(scan, -1) {
		if closed[1]+":"+closed[2] == ids {
			devices = append(devices, Device{Label: "cannot be opened"})
		}
	}
	return devices, nil
}

// bearsSerial allows for the channel's mark, which FTDI's drivers add to a serial number.
// Without USB ids, macOS still has the number in the port's name.
func bearsSerial(p Port, serial string) bool {
	own := p.Serial
	if own == "" {
		own = strings.TrimPrefix(p.Name, "/dev/cu.usbserial-")
	}
	mark, found := strings.CutPrefix(own, serial)
	return found && slices.Contains([]string{"", "A", "B", "0", "1"}, mark)
}

// amongPorts takes ports with one serial number for one device.
// A USB modem whose ids cannot be read may be the board, so it counts.
func amongPorts(ports []Port, ids string) (devices []Device) {
	for _, p := range ports {
		unread := p.USB == "" && strings.HasPrefix(p.Name, "/dev/cu.usbmodem")
		if p.USB != ids && !unread {
			continue
		}
		i := slices.IndexFunc(devices, func(d Device) bool { return d.Serial == p.Serial })
		if i >= 0 && p.Serial != "" {
			devices[i].Ports = append(devices[i].Ports, p.Name)
		} else {
			devices = append(devices, Device{Serial: p.Serial, Ports: []string{p.Name}})
		}
	}
	return devices
}
