package port

import (
	"slices"
	"testing"
)

func TestNoPicoIceIsOpenedAt1200Baud(t *testing.T) {
	list := func() []Info {
		return []Info{
			{Name: "CONSOLE", USB: picoIceUSB, Programming: true}, {Name: "UART", USB: picoIceUSB},
			{Name: "FTDI", USB: "0403:6010"}, {Name: "/dev/cu.usbmodem101"},
		}
	}
	for name, refused := range map[string]bool{
		"CONSOLE": true, "UART": true, "/dev/cu.usbmodem101": true, "rfc2217://localhost:1": true,
		"FTDI": false, "/dev/pts/3": false, "tcp://localhost:1": false,
	} {
		if err := checkBaudOn(name, 1200, list); (err != nil) != refused {
			t.Errorf("%s at 1,200 baud: got %v, want refused = %v", name, err, refused)
		}
		if err := checkBaudOn(name, 2400, list); err != nil {
			t.Errorf("%s at 2,400 baud: %v", name, err)
		}
	}
	if slices.Contains(usualRates, bootloaderBaud) {
		t.Error("the search for a rate tries 1,200 baud")
	}
}

func TestLinesAreReleasedFromTheStartOnWindows(t *testing.T) {
	if bits := modeFor(9600, "windows").InitialStatusBits; bits == nil || bits.DTR || bits.RTS {
		t.Errorf("on Windows: got %+v, want DTR and RTS off", bits)
	}
	if bits := modeFor(9600, "linux").InitialStatusBits; bits != nil {
		t.Errorf("on Linux: got %+v, which a pseudo-terminal refuses", bits)
	}
}
