package port

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"slxs/rtl"
)

func TestListFromSysfs(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(path, text string) {
		os.MkdirAll(filepath.Dir(path), 0o777)
		if err := os.WriteFile(path, []byte(text+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	tty := func(name, device string) {
		write("dev/"+name, "")
		write("class/"+name+"/dev", "")
		write(device+"/uevent", "")
		os.Symlink("../../"+device, "class/"+name+"/device")
	}
	chip := func(folder, vendor, product, name string, classes ...string) {
		write(folder+"/idVendor", vendor)
		write(folder+"/idProduct", product)
		write(folder+"/product", name)
		for i, class := range classes {
			write(fmt.Sprintf("%s/%d/bInterfaceNumber", folder, i), fmt.Sprintf("%02x", i))
			write(fmt.Sprintf("%s/%d/bInterfaceClass", folder, i), class)
		}
	}
	chip("ftdi", "0403", "6010", "iCEBreaker V1.0e", "ff", "ff")
	tty("ttyUSB0", "ftdi/1/ttyUSB0")
	chip("pico", "1209", "b1c0", "pico-ice", "02", "0a", "02", "0a")
	tty("ttyACM0", "pico/0")
	tty("ttyACM1", "pico/2")
	chip("sugar", "1d50", "602b", "DAPLink", "08", "02", "0a")
	tty("ttyACM2", "sugar/1")
	tty("ttyS0", "uart")
	write("class/ttyS0/type", "4")
	tty("ttyS1", "uart")
	write("class/ttyS1/type", "0")
	write("class/tty1/dev", "")
	write("dev/tty1", "")

	var got []string
	for _, p := range ttyClass("class").ports("dev") {
		channel, known := ttyClass("class").channel(p.Name)
		got = append(got, fmt.Sprintf("%s %s %s %d %t", p.Name, p.USB, p.Product, channel, known))
	}
	want := []string{
		"dev/ttyACM0 1209:b1c0 pico-ice 0 true", "dev/ttyACM1 1209:b1c0 pico-ice 1 true",
		"dev/ttyACM2 1d50:602b DAPLink 0 true", "dev/ttyS0   0 false",
		"dev/ttyUSB0 0403:6010 iCEBreaker V1.0e 1 true",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestABoardIsNamedOnEvidence(t *testing.T) {
	for product, want := range map[string][2]string{
		"iCEBreaker V1.0e": {"icebreaker", ""}, "Dual RS232-HS": {"", "icebreaker"},
		"": {"", "icebreaker"}, "Digilent USB Device": {"", ""},
	} {
		found := []Info{{Name: "/dev/ttyUSB1", USB: "0403:6010", Product: product}}
		got := classify(found, func(string) (int, bool) { return 1, true })[0]
		if [2]string{got.Board, got.CouldBe} != want || !got.Candidate {
			t.Errorf("%q: %+v", product, got)
		}
	}
}

func TestAnFT231XIsProbedOnlyIfItSaysULX3S(t *testing.T) {
	for product, want := range map[string]Info{
		"ULX3S FPGA 85K v3.0.8": {Board: "ulx3s-85f", Candidate: true},
		"ULX3S FPGA 45K v3.0.3": {Board: "ulx3s-45f", Candidate: true},
		"ULX3S FPGA 12K v3.0.3": {CouldBe: "ulx3s-85f", Candidate: true},
		"FT231X USB UART":       {},
		"Meter 85K":             {},
		"":                      {},
	} {
		found := Info{Name: "/dev/ttyUSB0", USB: "0403:6015", Product: product}
		want.Name, want.USB, want.Product = found.Name, found.USB, found.Product
		if got := classify([]Info{found}, func(string) (int, bool) { return 0, true })[0]; got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestKnownIDsGiveTheRateOfTheBridge(t *testing.T) {
	for usb, want := range map[string]int{
		"0403:6010": 1_000_000, "0403:6014": 1_000_000, "1d50:602b": 115_200, "1209:b1c0": 115_200,
		"2341:0043": rtl.DefaultBaud,
	} {
		ports := classify([]Info{{Name: "/dev/board", USB: usb}}, func(string) (int, bool) { return 0, false })
		if got := ownRate("/dev/board", ports, rtl.Boards()); got != want {
			t.Errorf("%s: got %d baud, want %d", usb, got, want)
		}
	}
}

func TestOwnRate(t *testing.T) {
	link := filepath.Join(t.TempDir(), "by-id")
	if err := os.Symlink(os.DevNull, link); err != nil {
		t.Fatal(err)
	}
	boards := []rtl.Board{{Name: "slow", Baud: 115_200}, {Name: "quick", Baud: 3_000_000}}
	ports := []Info{{Name: os.DevNull, Board: "slow"}, {Name: "/dev/likely", CouldBe: "quick"}, {Name: "/dev/other"}}
	for name, want := range map[string]int{
		os.DevNull:    115_200,
		link:          115_200,
		"/dev/likely": 3_000_000,
		"/dev/other":  rtl.DefaultBaud,
		"/dev/absent": rtl.DefaultBaud,
	} {
		if got := ownRate(name, ports, boards); got != want {
			t.Errorf("%s: got %d baud, want %d", name, got, want)
		}
	}
}
