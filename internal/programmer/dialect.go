package programmer

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"slxs/internal/programmer/usb"
)

// A dialect is what one programmer accepts and prints. The zero value stands for a programmer that we do not know.
type dialect struct {
	// always holds the arguments that ask for a write to flash, and for its verification.
	always []string
	// pick returns the arguments that select a device, or nil if it cannot.
	pick func(usb.Device) []string
	// failed matches a failure. Otherwise finished must match, and verified may.
	failed, finished, verified *regexp.Regexp
	// pastTheWrite matches a run that got beyond a good write, so that its exit code is about something else.
	pastTheWrite *regexp.Regexp
	// readBack returns the arguments that read the flash into a file, for a programmer that does not verify.
	readBack func(size int, file string) []string
}

var dialects = map[string]dialect{
	"openFPGALoader": {
		always:   []string{"--write-flash", "--verify"},
		pick:     pickForOpenFPGALoader,
		failed:   regexp.MustCompile(`(?i)\bfail(s|ed|ure)?\b|\berror\b|\btimeout\b`),
		finished: regexp.MustCompile(`CDONE\s+DONE|(?s:Verifying write.*\bDone\b)`),
		verified: regexp.MustCompile(`(?s)Verifying write.*\b(Done|DONE)\b`),
	},
	"iceprog": {
		pick: pickForIceprog,
		// CDONE is low during every write, so only its last report counts.
		failed:   regexp.MustCompile(`Found difference|ABORT|cdone: low\s*(Bye\.\s*)?$`),
		finished: regexp.MustCompile(`VERIFY OK|Bye\.`),
		verified: regexp.MustCompile(`VERIFY OK`),
	},
	"icesprog": {
		failed:   regexp.MustCompile(`\bfail|\berror\b`),
		finished: regexp.MustCompile(`(?m)^done\b`),
		readBack: func(size int, file string) []string { return []string{"-r", "-l", fmt.Sprint(size), file} },
	},
	"dfu-util": {
		pick: pickForDFUUtil,
		// A bad status before the copy is left over from an earlier run, and dfu-util clears it.
		failed:   regexp.MustCompile(`(?s)(Copying|Download).*(status\([1-9]|dfuERROR|Error during|unable to read)`),
		finished: regexp.MustCompile(`Download done`),
		// The closing reset fails where the device has already left the bus.
		pastTheWrite: regexp.MustCompile(`(?s)Download done.*\nDone!.*Resetting USB`),
	},
}

func dialectOf(command string) dialect {
	return dialects[strings.TrimSuffix(filepath.Base(command), ".exe")]
}

// On an iCE40 it ignores --ftdi-serial. It reads a number with a leading zero as octal, and 0 as "any".
func pickForOpenFPGALoader(d usb.Device) []string {
	if d.Bus == 0 || d.Address == 0 {
		return nil
	}
	return []string{"--busdev-num", fmt.Sprintf("%d:%d", d.Bus, d.Address)}
}

func pickForIceprog(d usb.Device) []string {
	if d.Address == 0 {
		return nil
	}
	return []string{"-d", fmt.Sprintf("d:%03d/%03d", d.Bus, d.Address)}
}

// If two devices share the serial number, dfu-util itself refuses.
func pickForDFUUtil(d usb.Device) []string {
	switch {
	case d.Socket != "":
		return []string{"--path", d.Socket}
	case d.Serial != "":
		return []string{"--serial", d.Serial}
	}
	return nil
}
