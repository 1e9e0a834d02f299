package job

import (
	"context"
	"slices"
	"testing"

	"slxs/board/port"
	"slxs/internal/programmer"
	"slxs/internal/programmer/usb"
)

func TestOnlyTheProgrammedDeviceMayAnswer(t *testing.T) {
	programmed := usb.Device{Socket: "1-2", Ports: []string{"first"}}
	// A replug can hand the old name to a neighbour.
	neighbour := usb.Device{Socket: "1-3", Ports: []string{"first"}}
	for name, c := range map[string]struct {
		now  []usb.Device
		want []string
	}{
		"unplugged":       {[]usb.Device{neighbour}, nil},
		"driver detached": {[]usb.Device{neighbour, {Socket: "1-2"}}, nil},
		"swapped":         {[]usb.Device{{Socket: "1-2", Serial: "other", Ports: []string{"first"}}}, nil},
		"renamed":         {[]usb.Device{neighbour, {Socket: "1-2", Ports: []string{"second"}}}, []string{"second"}},
	} {
		for _, named := range []string{port.Auto, "first"} {
			wait := arrival{
				target: programmer.Target{Board: programmer.Board{USB: "0403:6014"}, Device: &programmed},
				find:   func(context.Context, string) ([]usb.Device, error) { return c.now, nil },
				port:   named,
			}
			if got := wait.ports(t.Context()); !slices.Equal(got, c.want) {
				t.Errorf("%s, with port %s: tries %q, want %q", name, named, got, c.want)
			}
		}
	}
}
