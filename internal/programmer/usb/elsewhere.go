package usb

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs/internal/text"
)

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
