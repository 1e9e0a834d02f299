package usb

import (
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// driverRequest is struct usbdevfs_ioctl of linux/usbdevice_fs.h.
type driverRequest struct {
	usbInterface, code int32
	data               uintptr
}

const (
	usbdevfsConnect = 'U'<<8 | 23
	readAndWrite    = 3 << 30
	usbdevfsIoctl   = readAndWrite | unsafe.Sizeof(driverRequest{})<<16 | 'U'<<8 | 18
)

// Reattach gives the first interface back to the kernel's serial driver. It needs the same rights as a programmer.
func (d Device) Reattach() error {
	node, err := os.OpenFile(fmt.Sprintf("/dev/bus/usb/%03d/%03d", d.Bus, d.Address), os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer node.Close()
	request := driverRequest{code: usbdevfsConnect}
	_, _, errno := unix.Syscall(unix.SYS_IOCTL, node.Fd(), usbdevfsIoctl, uintptr(unsafe.Pointer(&request)))
	if errno != 0 {
		return errno
	}
	return nil
}
