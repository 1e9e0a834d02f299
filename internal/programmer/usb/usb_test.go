package usb

import (
	"slices"
	"testing"
)

func TestScanFindsPortsWithoutUSBIDs(t *testing.T) {
	const scan = `Bus device vid:pid       probe type      manufacturer serial   product
001 009    0x0403:0x6010 FTDI2232        1BitSquared  ibAAAA   iCEBreaker V1.0e
001 010    0x0403:0x6010 FTDI2232        Digilent     210319   Digilent USB Device
001 011    0x0403:0x6014 ft232H          FTDI         none     Single RS232-HS
`
	ports := []Port{{Name: "/dev/cu.usbserial-ibAAAA1"}, {Name: "COM4", USB: "0403:6010", Serial: "210319B"}}
	devices, err := inScan(scan, ports, "0403:6010")
	if err != nil || len(devices) != 2 || devices[1].Address != 10 {
		t.Fatal(devices, err)
	}
	for i, device := range devices {
		if !slices.Equal(device.Ports, []string{ports[i].Name}) {
			t.Error(device)
		}
	}
	const closed = "Error: can't open device with vid:vid = 0x0403:0x6014. Error code -12"
	if devices, _ := inScan(scan+closed, ports, "0403:6014"); len(devices) != 2 {
		t.Error("left out the device that cannot be opened:", devices)
	}
	if _, err := inScan("libusb init failed", ports, "0403:6010"); err == nil {
		t.Error("took a failed scan for an empty one")
	}
}

func TestEveryUnreadModemMayBeTheBoard(t *testing.T) {
	ports := []Port{{Name: "/dev/cu.usbmodem1"}, {Name: "/dev/cu.usbmodem2"}, {Name: "/dev/cu.Bluetooth"}}
	if devices := amongPorts(ports, "1d50:602b"); len(devices) != 2 {
		t.Error(devices)
	}
}
