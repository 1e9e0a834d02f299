//go:build unix

package bitstream

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"slxs/rtl"
)

func TestPLL(t *testing.T) {
	for _, c := range []struct {
		family        *family
		inputHz, wish int
		want          string
	}{
		// As icepll gives them.
		{ice40, 12e6, 24e6, "{24000000 map[DIVF:63 DIVQ:5]}"},
		{ice40, 12e6, 30e6, "{30000000 map[DIVF:79 DIVQ:5]}"},
		{ice40, 12e6, 25e6, "{25125000 map[DIVF:66 DIVQ:5]}"},
		{ice40, 12e6, 48e6, "{48000000 map[DIVF:63 DIVQ:4]}"},
		{ecp5, 25e6, 50e6, "{50000000 map[CLKOP_DIV:20 CLKOS_DIV:10]}"},
		{ecp5, 25e6, 48e6, "{48076923 map[CLKOP_DIV:25 CLKOS_DIV:13]}"},
		{ecp5, 12e6, 50e6, "{50000000 map[CLKOP_DIV:50 CLKOS_DIV:12]}"},
	} {
		if got := fmt.Sprint(nearest(c.family.plls(c.inputHz), c.wish)); got != c.want {
			t.Errorf("%d Hz from %d: got %s, want %s", c.wish, c.inputHz, got, c.want)
		}
	}
}

func TestTheMeasuredRateGivesTheClock(t *testing.T) {
	for _, c := range []struct {
		board   string
		fmaxMHz float64
		baud    int
		want    int
	}{
		{"icebreaker", 29.9, 1e6, 27e6},
		{"icebreaker", 25.9, 1e6, 24e6},
		{"icebreaker", 24.1, 1e6, 21e6},
		{"icebreaker", 24.1, 3e6, 24e6}, // no rate with a margin gives that
		{"icebreaker", 23, 3e6, 0},
		{"icebreaker", 18.6, 1e6, 18e6},
		{"icebreaker", 18.1, 1e6, 17_250_000},
		{"icebreaker", 15.9, 1e6, 0},
		{"ulx3s-85f", 47, 1e6, 45e6},
		{"ulx3s-85f", 11, 1e6, 10e6},
	} {
		d, err := Options{Board: builtInBoard(t, c.board), Baud: c.baud}.design()
		if err != nil {
			t.Fatal(err)
		}
		if got := d.allowedBy(c.fmaxMHz); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestTooLittleMemory(t *testing.T) {
	enough := []string{"up3k", "up5k", "45k", "85k", "um-45k", "um-85k", "um5g-45k", "um5g-85k"}
	ownBanks := rtl.Embedded()
	ownBanks["slxs_bank.v"] = []byte("module slxs_bank; endmodule")
	for _, f := range []*family{ice40, ecp5} {
		for device := range f.memoryKbit {
			options := Options{Board: rtl.Board{Name: "mine", Device: device, InputHz: 12e6}}
			err := options.Check()
			refused := err != nil && strings.Contains(err.Error(), "too little memory")
			if refused == slices.Contains(enough, device) {
				t.Errorf("%s: %v", device, err)
			}
			options.Sources = ownBanks
			if err := options.Check(); err != nil {
				t.Errorf("%s, with the user's own banks: %v", device, err)
			}
		}
	}
}

func TestBaudMustFitTheClock(t *testing.T) {
	dividers := map[int]int{
		9600: 3125, 115_200: 260, 230_400: 130, 460_800: 65, 921_600: 33, 1_000_000: 30, 1_152_000: 26,
		1_500_000: 20, 1_843_200: 16, 2_000_000: 15, 3_000_000: 10, 3_686_400: 8,
		300: 0, 3_500_000: 0, 6_000_000: 0,
	}
	for baud, want := range dividers {
		if got, err := uartDivider(30e6, baud); got != want || (err != nil) != (want == 0) {
			t.Errorf("%d baud: %d, %v", baud, got, err)
		}
	}
}

// standIn makes a script the only program on the PATH. It returns the file that records its arguments.
func standIn(t *testing.T, name, script string) string {
	dir := t.TempDir()
	record := filepath.Join(dir, "arguments")
	os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\nprintf '%s|' \"$@\" >'"+record+"'\n"+script), 0o777)
	t.Setenv("PATH", dir)
	return record
}

func builtInBoard(t *testing.T, name string) rtl.Board {
	t.Helper()
	project, err := rtl.LoadProject("")
	if err != nil {
		t.Fatal(err)
	}
	board, err := project.Board(name)
	if err != nil {
		t.Fatal(err)
	}
	return board
}

func TestProgrammerCommandLines(t *testing.T) {
	arguments := map[string]string{
		"icebreaker": "--write-flash|--verify|-b|ice40_generic|/a b/$x.bin|",
		"ulx3s-85f":  "--write-flash|--verify|-b|ulx3s|/a b/$x.bin|",
		"upduino":    "-d|i:0x0403:0x6014|/a b/$x.bin|",
	}
	for name, want := range arguments {
		board := builtInBoard(t, name)
		record := standIn(t, board.Programmer[0], "")
		err := Program(t.Context(), board, &Image{Path: "/a b/$x.bin"}, true)
		if got, _ := os.ReadFile(record); err != nil || string(got) != want {
			t.Errorf("%s: %v, %s", name, err, got)
		}
	}
}

func TestProgrammerFailures(t *testing.T) {
	const absent = "Can't find iCE FTDI USB device (device string i:0x0403:0x6014)."
	for _, c := range []struct {
		board, tool, prints string
		plugged             bool
		want                string
	}{
		{"icebreaker", "other", "", true, "openFPGALoader is not installed"},
		{"icebreaker", "openFPGALoader", "unable to open ftdi device: -3 (device not found)",
			false, "finds no icebreaker"},
		{"icebreaker", "openFPGALoader", "unable to open ftdi device: -4 (usb_open() failed)",
			false, "may not open the icebreaker"},
		{"upduino", "iceprog", absent, false, "finds no upduino"},
		{"upduino", "iceprog", absent, true, "may not open the upduino"},
		{"upduino", "iceprog", "Found difference between flash and file!", true, "difference between flash and file"},
	} {
		board := builtInBoard(t, c.board)
		standIn(t, c.tool, `echo "`+c.prints+`" >&2; exit 2`)
		err := Program(t.Context(), board, &Image{}, c.plugged)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestNameCannotExtendTheYosysScript(t *testing.T) {
	for _, name := range []string{"", "a; log b", "a\nb", "-a", "../a"} {
		err := Options{Board: rtl.Board{Name: name, InputHz: 12_000_000}}.Check()
		if err == nil || !strings.Contains(err.Error(), "the board's name") {
			t.Errorf("%q: %v", name, err)
		}
	}
}
