package port

import (
	"fmt"
	"strings"
)

// A pico-ice takes this rate, on any of its ports, as the order to leave its firmware for its bootloader.
const (
	bootloaderBaud = 1200
	picoIceUSB     = "1209:b1c0"
)

// CheckBaud refuses a rate at which a device with these USB ids must not be opened.
func CheckBaud(usb string, baud int) error {
	if usb == picoIceUSB && baud == bootloaderBaud {
		return fmt.Errorf("%d baud reboots a pico-ice into its bootloader; use another rate", baud)
	}
	return nil
}

// checkBaudOn also refuses that rate where the device behind a port cannot be seen, and so may be a pico-ice.
func checkBaudOn(name string, baud int, list func() []Info) error {
	if baud != bootloaderBaud || isRaw(name) {
		return nil
	}
	usb := infoOf(name, list()).USB
	isModem := strings.Contains(name, "usbmodem") || strings.Contains(name, "ttyACM")
	if usb == "" && (isModem || isNetwork(name)) {
		return failure(BadSettings, name, "%s: not opened, since it may lead to a pico-ice, and %w",
			name, CheckBaud(picoIceUSB, baud))
	}
	if err := CheckBaud(usb, baud); err != nil {
		return failure(BadSettings, name, "%s: not opened, since %w", name, err)
	}
	return nil
}
