package usb

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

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
