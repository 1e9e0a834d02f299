package port

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A ttyClass is the sysfs folder with an entry for each terminal. The serial
// library's list is no use here: it opens every /dev/ttyS* and changes its settings.
type ttyClass string

const systemTTYs ttyClass = "/sys/class/tty"

func enumerate() []Info { return systemTTYs.ports("/dev") }

func usbChannel(name string) (int, bool) { return systemTTYs.channel(name) }

// ports lists the terminals that have hardware behind them, and a node in the folder devices.
func (class ttyClass) ports(devices string) (ports []Info) {
	entries, _ := os.ReadDir(string(class)) // a system that cannot list has no ports to offer
	for _, entry := range entries {
		tty := filepath.Join(string(class), entry.Name())
		info := Info{Name: filepath.Join(devices, entry.Name())}
		hasHardware := exists(filepath.Join(tty, "device")) || strings.HasPrefix(entry.Name(), "rfcomm")
		isEmptySlot := attribute(tty, "type") == "0"
		if !hasHardware || isEmptySlot || !exists(info.Name) {
			continue
		}
		if function, isUSB := class.usbInterface(info.Name); isUSB {
			chip := filepath.Dir(function)
			info.USB = attribute(chip, "idVendor") + ":" + attribute(chip, "idProduct")
			info.Serial = attribute(chip, "serial")
			info.Product = attribute(chip, "product")
		}
		ports = append(ports, info)
	}
	return ports
}

// usbInterface finds a port's USB interface: the device of a ttyACM, or the parent of a ttyUSB's device.
func (class ttyClass) usbInterface(name string) (folder string, found bool) {
	device, err := filepath.EvalSymlinks(filepath.Join(string(class), filepath.Base(name), "device"))
	if err != nil {
		return "", false
	}
	for _, folder := range []string{device, filepath.Dir(device)} {
		if attribute(folder, "bInterfaceNumber") != "" {
			return folder, true
		}
	}
	return "", false
}

// channel tells which of its chip's serial ports this is, from 0.
func (class ttyClass) channel(name string) (int, bool) {
	function, isUSB := class.usbInterface(name)
	if !isUSB {
		return 0, false
	}
	number := attribute(function, "bInterfaceNumber")
	if !isCDC(function) {
		channel, err := strconv.ParseUint(number, 16, 8)
		return int(channel), err == nil
	}
	// A CDC port takes two interfaces, and a disk or a debug probe may come before it.
	chip := filepath.Dir(function)
	entries, _ := os.ReadDir(chip)
	earlier := slices.DeleteFunc(entries, func(entry os.DirEntry) bool {
		sibling := filepath.Join(chip, entry.Name())
		return !isCDC(sibling) || attribute(sibling, "bInterfaceNumber") >= number
	})
	return len(earlier), true
}

func isCDC(function string) bool { return attribute(function, "bInterfaceClass") == "02" }

// attribute returns "" for one that is absent.
func attribute(folder, name string) string {
	data, _ := os.ReadFile(filepath.Join(folder, name))
	return strings.TrimSpace(string(data))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// openers names the other processes that have the device open. A server is one that offers a pseudo-terminal.
func openers(name string) (clients, servers []string) {
	device, _ := filepath.EvalSymlinks(name)
	processes, _ := filepath.Glob("/proc/[0-9]*")
	for _, process := range processes {
		holds, serves := false, false
		files, _ := filepath.Glob(process + "/fd/*")
		for _, file := range files {
			target, _ := os.Readlink(file)
			holds = holds || target == device && target != ""
			serves = serves || filepath.Base(target) == "ptmx"
		}
		pid := filepath.Base(process)
		if !holds || pid == strconv.Itoa(os.Getpid()) {
			continue
		}
		command, _ := os.ReadFile(process + "/comm")
		arguments, _ := os.ReadFile(process + "/cmdline")
		description := fmt.Sprintf("%s (pid %s)", strings.TrimSpace(string(command)), pid)
		if serves || strings.Contains(string(arguments), "\x00board\x00serve\x00") {
			servers = append(servers, description)
		} else {
			clients = append(clients, description)
		}
	}
	return clients, servers
}

// isTaken finds a process with a claim that the kernel let us pass because we are root, or one that waits in a read
// and so would take the board's answers. The kernel turns away even a read of no bytes during another.
func isTaken(file *os.File) bool {
	exclusive, err := unix.IoctlGetUint32(int(file.Fd()), unix.TIOCGEXCL)
	claimed := err == nil && exclusive != 0
	_, err = unix.Read(int(file.Fd()), nil)
	beingRead := errors.Is(err, unix.EAGAIN)
	return (claimed || beingRead) && len(Rivals(file.Name())) > 0
}

const asyncLowLatency = 1 << 13

// serialSettings has room for the kernel's serial_struct, whose fifth int holds the flags.
type serialSettings struct {
	_     [4]int32
	flags int32
	_     [16]uint64
}

// tune asks for what helps a link. A port may refuse any of it, and still carry data.
func tune(file *os.File) {
	// Output that another program suspended would stay so.
	_ = unix.IoctlSetInt(int(file.Fd()), unix.TCXONC, unix.TCOON)
	askForLowLatency(func(request uintptr, settings *serialSettings) bool {
		_, _, errno := unix.Syscall(unix.SYS_IOCTL, file.Fd(), request, uintptr(unsafe.Pointer(settings)))
		return errno == 0
	})
}

// askForLowLatency makes an FTDI chip pass a short answer on after 1 ms, not 16.
func askForLowLatency(ioctl func(request uintptr, settings *serialSettings) bool) {
	var settings serialSettings
	if ioctl(unix.TIOCGSERIAL, &settings) {
		settings.flags |= asyncLowLatency
		ioctl(unix.TIOCSSERIAL, &settings)
	}
}
