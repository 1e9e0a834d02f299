package port

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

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
