//go:build unix

package bitstream

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"slxs/rtl"
)

func TestPLL(t *testing.T) {
	// As icepll gives them.
	settings := map[int]pll{
		24e6: {63, 5, 24e6},
		30e6: {79, 5, 30e6},
		25e6: {66, 5, 25_125_000},
		48e6: {63, 4, 48e6},
	}
	for want, setting := range settings {
		if got := choosePLL(12e6, want); got != setting {
			t.Errorf("%d Hz: %+v", want, got)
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
