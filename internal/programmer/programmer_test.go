//go:build unix

package programmer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"slxs/internal/programmer/usb"
)

func write(t *testing.T, path, content string) {
	t.Helper()
	err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o777))
	if err != nil {
		t.Fatal(err)
	}
}

func TestVerdictFollowsTheWordsAtExitZero(t *testing.T) {
	const verifying = `printf 'Writing: 100%%\nDone\nVerifying write (May take time)\n`
	const copied = `printf 'status(10)\nCopying data\nDownload done.\n`
	for _, c := range []struct {
		tool, script string
		want         Evidence
		complaint    string
	}{
		{"openFPGALoader", verifying + `Done\nWait for CDONE DONE'`, Verified, ""},
		{"openFPGALoader", verifying + `Fail\nVerification failed at 7\nWait for CDONE DONE'`, 0, "failed at 7"},
		{"openFPGALoader", verifying + `Done\nWait for CDONE \033[31mFAIL\033[0m'`, 0, "CDONE FAIL"},
		{"openFPGALoader", verifying + `'`, 0, "did not say that it finished"},
		{"openFPGALoader", `printf 'Error: block protection is set\nWait for CDONE DONE'`, 0, "block protection"},
		{"openFPGALoader", `echo Wait for CDONE DONE`, Written, ""},
		{"openFPGALoader", ``, Unconfirmed, ""},
		{"iceprog", `printf 'cdone: low\nVERIFY OK\ncdone: high\nBye.'`, Verified, ""},
		{"iceprog", `printf 'cdone: high\nVERIFY OK\ncdone: low\nBye.'`, 0, "cdone: low"},
		{"icesprog", `[ $1 = -r ] && printf image >"$4"; echo done`, Verified, ""},
		{"icesprog", `[ $1 = -r ] && printf older >"$4"; echo done`, Written, "differs from the image"},
		{"icesprog", `printf 'icelink_ram_write 0x3a failed.\ndone'`, 0, "0x3a failed"},
		{"dfu-util", copied + `status(0)\nDone!'`, Written, ""},
		{"dfu-util", copied + `status(10) = corrupt\nDone!'`, Written, ""},
		{"dfu-util", copied + `status(3) = cannot write\nDone!'`, Disputed, ""},
		{"dfu-util", `printf 'Download 40%%\nstatus(10) = corrupt'; exit 74`, 0, "corrupt"},
		{"dfu-util", `printf 'Download 40%%\nError during download\nDownload done.'`, 0, "is not known"},
		{"dfu-util", copied + `status(0)\nDone!\nResetting USB'; exit 251`, Written, ""},
		{"dfu-util", copied + `status(10) = corrupt\nDone!\nResetting USB'; exit 251`, Written, ""},
		{"dfu-util", copied + `lost the device'; exit 74`, Disputed, ""},
		{"other", `echo VERIFY OK`, Unconfirmed, ""},
	} {
		dir := t.TempDir()
		t.Setenv("PATH", dir)
		write(t, filepath.Join(dir, c.tool), "#!/bin/sh\n"+c.script)
		write(t, filepath.Join(dir, "image"), "image")
		target := Target{Board: Board{Programmer: []string{c.tool}}}
		got, err := target.Write(t.Context(), filepath.Join(dir, "image"))
		if got != c.want || (err == nil) != (c.complaint == "") || !strings.Contains(fmt.Sprint(err), c.complaint) {
			t.Errorf("%+v: %v, %v", c, got, err)
		}
	}
}

// sysfs has a device for each maker: number n is at address 17+n, and has ttyUSBn.
func sysfs(t *testing.T, makers string) usb.Finder {
	root := t.TempDir()
	for n, maker := range strings.Fields(makers) {
		files := map[string]string{
			"idVendor": "0403", "idProduct": "6014", "busnum": "1", "devnum": fmt.Sprint(17 + n), "manufacturer": maker,
			fmt.Sprintf("1-%d:1.0/ttyUSB%d/uevent", n, n): "",
		}
		for name, content := range files {
			write(t, filepath.Join(root, fmt.Sprint("1-", n), name), content+"\n")
		}
	}
	return func(_ context.Context, ids string) ([]usb.Device, error) { return usb.InSysfs(root, ids) }
}

func TestChoiceIsNeverAGuess(t *testing.T) {
	for _, c := range []struct{ command, makers, port, want string }{
		{"openFPGALoader", "FTDI FTDI", "/dev/ttyUSB1", "--busdev-num 1:18 --write-flash --verify FILE"},
		{"iceprog -d i:0x0403:0x6014", "FTDI FTDI", "/dev/ttyUSB0", "-d d:001/017 FILE"},
		{"dfu-util -D", "FTDI FTDI", "/dev/ttyUSB1", "--path 1-1 -D FILE"},
		{"iceprog", "FTDI", "", "-d d:001/017 FILE"},
		{"iceprog", "FTDI FTDI", "", "2 devices could be the board"},
		{"iceprog", "FTDI FTDI", "tcp://localhost:5555", "does not single out"},
		{"iceprog", "FTDI", "/dev/ttyUSB7", "does not single out"},
		{"iceprog", "Digilent", "", "another maker's"},
		{"icesprog", "FTDI FTDI", "/dev/ttyUSB1", "Unplug all but the board"},
	} {
		board := Board{USB: "0403:6014", Programmer: strings.Fields(c.command)}
		target, err := Choose(t.Context(), sysfs(t, c.makers), board, c.port)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join(target.arguments("FILE"), " ")
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: %s", c, got)
		}
	}
	blind := func(context.Context, string) ([]usb.Device, error) { return nil, os.ErrPermission }
	if _, err := Choose(t.Context(), blind, Board{}, ""); err == nil {
		t.Error("chose among devices that could not be listed")
	}
}

func TestAdviceForOneChannel(t *testing.T) {
	target := Target{Board: Board{USB: "0403:6014", Programmer: []string{"iceprog"}}, Device: &usb.Device{}}
	for system, want := range map[string]string{"linux": "udev", "darwin": "sudo", "windows": "removes its COM port"} {
		if err := target.diagnose("Can't find iCE FTDI USB device", system); !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", system, err)
		}
	}
}

func TestAProgrammerThatHangsIsStopped(t *testing.T) {
	command := filepath.Join(t.TempDir(), "dfu-util")
	write(t, command, "#!/bin/sh\necho Download done.\nsleep 1000\n")
	target := Target{Board: Board{Programmer: []string{command}}, Patience: 300 * time.Millisecond}
	_, err := target.Write(t.Context(), "image")
	if !strings.Contains(fmt.Sprint(err), "made no progress for 0.3 s") {
		t.Errorf("got %v", err)
	}
}

func TestAStrangerWithTheBoardsIDsIsNotProgrammed(t *testing.T) {
	board := Board{Name: "ulx3s-85f", USB: "0403:6015", Product: "ULX3S", Programmer: []string{"openFPGALoader"}}
	for _, c := range []struct {
		label, port string
		chosen      bool
	}{
		{"FER-RADIONA-EMARD ULX3S FPGA 85K v3.0.8", "", true},
		{"FTDI FT231X USB UART", "", false},
		{"", "", false},
		{"FTDI FT231X USB UART", "COM7", true},
	} {
		find := func(context.Context, string) ([]usb.Device, error) {
			return []usb.Device{{Label: c.label, Ports: []string{"COM7"}}}, nil
		}
		target, err := Choose(t.Context(), find, board, c.port)
		if (target.Device != nil) != c.chosen || errors.Is(err, ErrWhichDevice) == c.chosen {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
