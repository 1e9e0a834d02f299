//go:build darwin && !cgo

package port

import "go.bug.st/serial"

// Without cgo, macOS gives names but no USB ids.
func enumerate() (ports []Info) {
	names, _ := serial.GetPortsList() // a system that cannot list has no ports to offer
	for _, name := range names {
		ports = append(ports, Info{Name: name})
	}
	return ports
}
