package programmer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"slxs/internal/tool"
)

// Evidence is how much is known of a write that did not fail.
type Evidence int

const (
	Unconfirmed Evidence = iota // the programmer only exited with 0
	Disputed                    // it sent the whole image, and then it or the device complained
	Written                     // it said that it wrote the image
	Verified                    // the flash was read back, and equals the image
)

// Write puts an image file in the target's flash.
func (t Target) Write(ctx context.Context, file string) (Evidence, error) {
	if err := tool.Need(t.Board.Programmer[0]); err != nil {
		return Unconfirmed, err
	}
	speaks := dialectOf(t.Board.Programmer[0])
	output, ending := t.watch(ctx, t.arguments(file))
	if ctx.Err() == nil && !errors.Is(ending, errStopped) && speaks.sentAll(output) {
		return t.judgeClosing(output, ending), nil
	}
	err := t.judge(ctx, output, ending)
	switch {
	case err != nil || speaks.finished == nil || output == "":
		return Unconfirmed, err
	case !speaks.finished.MatchString(output):
		return Unconfirmed, t.quote("did not say that it finished", output)
	case speaks.readBack != nil:
		return t.compare(ctx, file)
	case speaks.verified != nil && speaks.verified.MatchString(output):
		return Verified, nil
	}
	return Written, nil
}

// sentAll reports whether a programmer that ends with its device's opinion got that far without a failure.
func (d dialect) sentAll(output string) bool {
	if d.closed == nil {
		return false
	}
	at := d.finished.FindStringIndex(output)
	return at != nil && !d.failed.MatchString(output[:at[0]])
}

// judgeClosing weighs what came after a whole transfer.
func (t Target) judgeClosing(output string, ending error) Evidence {
	speaks := dialectOf(t.Board.Programmer[0])
	switch {
	case speaks.falseAlarm.MatchString(output):
		t.say("(some firmware ends every good write with that status, so the board's answer decides)")
		return Written
	case speaks.failed.MatchString(output), ending != nil && !speaks.closed.MatchString(output):
		return Disputed
	}
	return Written
}

// arguments puts ours first, since a board's last argument may take the file as its value.
func (t Target) arguments(file string) []string {
	own := slices.Clone(t.Board.Programmer[1:])
	var selection []string
	if t.Device != nil {
		selection = t.pick(*t.Device)
	}
	if len(selection) > 0 {
		// The board's own use of the same option would override ours.
		if i := slices.Index(own, selection[0]); i >= 0 {
			own = slices.Delete(own, i, min(i+2, len(own)))
		}
	}
	return slices.Concat(selection, dialectOf(t.Board.Programmer[0]).always, own, []string{file})
}

// judge fails a run of the programmer if its ending or its words say so.
func (t Target) judge(ctx context.Context, output string, ending error) error {
	name := t.Board.Programmer[0]
	failed := dialectOf(name).failed
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(ending, errStopped):
		return fmt.Errorf("%w\nWhat the flash now holds is not known. Plug the board in again, and repeat the command",
			t.quote(ending.Error(), output))
	case ending != nil && output == "":
		return fmt.Errorf("%s failed (%w), and printed nothing", name, ending)
	case ending != nil || failed != nil && failed.MatchString(output):
		return t.diagnose(output, runtime.GOOS)
	}
	return nil
}

// compare reads the flash back.
func (t Target) compare(ctx context.Context, file string) (Evidence, error) {
	name := t.Board.Programmer[0]
	image, err := os.ReadFile(file)
	if err != nil {
		return Written, err
	}
	dir, err := tool.Workspace(nil)
	if err != nil {
		return Written, err
	}
	defer os.RemoveAll(dir)
	copied := filepath.Join(dir, "flash.bin")
	output, ending := t.watch(ctx, slices.Concat(t.Board.Programmer[1:], dialectOf(name).readBack(len(image), copied)))
	if err := t.judge(ctx, output, ending); err != nil {
		return Written, err
	}
	flash, err := os.ReadFile(copied)
	if err != nil {
		return Written, fmt.Errorf("%s did not read the flash back: %w", name, err)
	}
	if !bytes.Equal(flash, image) {
		return Written, fmt.Errorf("the flash, as %s reads it back, differs from the image", name)
	}
	return Verified, nil
}

// quote returns an error that ends with the programmer's words. Of a progress bar it keeps the last state.
func (t Target) quote(verdict, output string) error {
	if output == "" {
		return fmt.Errorf("%s %s; it printed nothing", t.Board.Programmer[0], verdict)
	}
	const mostLines = 20
	var lines []string
	for _, line := range strings.FieldsFunc(output, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if strings.Contains(line, "%") && len(lines) > 0 && strings.Contains(lines[len(lines)-1], "%") {
			lines = lines[:len(lines)-1]
		}
		lines = append(lines, "  "+plainLine(line))
	}
	lines = slices.Compact(lines)
	lines = lines[max(0, len(lines)-mostLines):]
	return fmt.Errorf("%s %s:\n%s", t.Board.Programmer[0], verdict, strings.Join(lines, "\n"))
}

var (
	// iceprog, icesprog and dfu-util can say the same of an absent device and of a denied one.
	notFound = regexp.MustCompile(`device not found|Can't find iCE FTDI USB device|iCELink open fail|No DFU capable`)
	denied   = regexp.MustCompile(`(?i)usb_open\(\) failed|unable to claim usb|inappropriate permissions|` +
		`permission denied|access denied|Cannot open DFU device`)
)

// diagnose explains a failure, as far as the programmer's words allow.
func (t Target) diagnose(output, system string) error {
	board := fmt.Sprintf("%s (USB %s)", t.Board.Name, t.Board.USB)
	switch {
	case denied.MatchString(output) || notFound.MatchString(output) && t.Device != nil:
		return fmt.Errorf("%w\n%s", t.quote("may not open the "+board, output), t.accessAdvice(system))
	case notFound.MatchString(output):
		return fmt.Errorf("%w\nPlug it in, with a cable that carries data", t.quote("finds no "+board, output))
	}
	return fmt.Errorf("%w\nWhat the flash now holds is not known", t.quote("failed", output))
}

// SharesChannel reports whether the programmer must take the serial port's own channel from its driver.
func (t Target) SharesChannel() bool {
	const ftdi = "0403:"
	return strings.HasPrefix(t.Board.USB, ftdi) && t.Board.Channel == 0
}

func (t Target) accessAdvice(system string) string {
	vendor, product, _ := strings.Cut(t.Board.USB, ":")
	switch {
	case system == "linux":
		return fmt.Sprintf("Put this line in /etc/udev/rules.d/70-slxs.rules, and plug the board in again:\n"+
			`  ATTRS{idVendor}=="%s", ATTRS{idProduct}=="%s", MODE="0660", GROUP="plugdev", TAG+="uaccess"`,
			vendor, product)
	case system == "windows" && t.SharesChannel():
		return "Give it the WinUSB driver, for example with Zadig. That removes its COM port until you " +
			"restore FTDI's driver in Device Manager."
	case system == "windows" && t.Board.Programmer[0] != "icesprog":
		return "Give its programming interface, and no other, the WinUSB driver, for example with Zadig."
	case system == "darwin" && t.SharesChannel():
		return "macOS's serial driver holds its only channel. Run this with sudo, then plug the board in again."
	}
	return "Close any program that has the board open."
}

// PortAdvice says how to bring back a serial port that programming took away.
func (t Target) PortAdvice(system string) string {
	if system == "windows" && t.SharesChannel() {
		return "restore FTDI's driver in Device Manager, then unplug the board and plug it in again"
	}
	return "unplug the board and plug it into the same socket"
}
