//go:build !linux && (!darwin || cgo)

package port

import (
	"slices"
	"strings"

	"go.bug.st/serial/enumerator"

	"slxs/rtl"
)

func enumerate() (ports []Info) {
	details, _ := enumerator.GetDetailedPortsList(mayBeABoard) // a system that cannot list has no ports to offer
	for _, d := range details {
		info := Info{Name: d.Name, Serial: d.SerialNumber, Product: d.Product}
		if d.IsUSB {
			info.USB = strings.ToLower(d.VID + ":" + d.PID)
		}
		ports = append(ports, info)
	}
	return ports
}

// mayBeABoard picks the devices whose product string the library asks for. Without that, Windows gives the
// driver's name. Asking can disturb a device, so others are left alone.
func mayBeABoard(vendor, product string) bool {
	return slices.ContainsFunc(rtl.Boards(), func(b rtl.Board) bool {
		return strings.EqualFold(b.USB, vendor+":"+product)
	})
}
