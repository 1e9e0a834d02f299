//go:build unix

package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"slxs/internal/filelock"
)

func openDevice(name string, baud int) (io.ReadWriteCloser, error) {
	lock, err := claim(name)
	if err != nil {
		return nil, err
	}
	pseudo := isPseudoTerminal(name)
	if pseudo && runtime.GOOS == "darwin" {
		baud = 115200 // its pseudo-terminals refuse the high rates, and ignore the rate anyway
	}
	opened, err := openSerial(name, baud)
	if err != nil {
		release(lock)
		return nil, err
	}
	if pseudo {
		// On a pseudo-terminal, exclusive mode would outlive a killed client and lock everyone out.
		_ = unix.IoctlSetInt(int(lock.Fd()), unix.TIOCNXCL, 0)
	}
	tune(lock)
	// The library only sets the port up. Its reads and writes can block for good; closing the lock ends the lock's.
	return newDevice(lock, opened, func() { release(lock) }), nil
}

// release ends a claim. Closing alone would not while a child that is being started shares the descriptor.
func release(lock *os.File) {
	_ = unix.Flock(int(lock.Fd()), unix.LOCK_UN) // the close ends it otherwise
	lock.Close()
}

// claim checks that name is a terminal device, and locks it. The serial
// library's exclusive mode is not enough, as it does not hold back root.
func claim(name string) (*os.File, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
	case info.IsDir():
		return nil, notSerial(name, "a folder")
	case info.Mode()&fs.ModeNamedPipe != 0:
		return nil, notSerial(name, "a pipe")
	case info.Mode()&fs.ModeSocket != 0:
		return nil, notSerial(name, "a socket")
	case info.Mode()&fs.ModeCharDevice == 0:
		return nil, notSerial(name, "a file")
	}
	lock, err := os.OpenFile(name, os.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, notFound(name)
	case errors.Is(err, fs.ErrPermission):
		return nil, denied(name)
	case errors.Is(err, unix.EBUSY):
		return nil, busy(name)
	case err != nil:
		return nil, failure(Unusable, name, "%s: %w", name, errors.Unwrap(err))
	}
	if !term.IsTerminal(int(lock.Fd())) {
		err = notSerial(name, "another kind of device")
	} else if !filelock.Try(lock) || isTaken(lock) {
		err = busy(name)
	}
	if err != nil {
		release(lock)
		return nil, err
	}
	return lock, nil
}

func isPseudoTerminal(name string) bool {
	real, _ := filepath.EvalSymlinks(name)
	return strings.HasPrefix(real, "/dev/pts/") || runtime.GOOS == "darwin" && strings.HasPrefix(real, "/dev/ttys")
}

// A refusal holds the facts about a device that may not be opened.
type refusal struct {
	name, usb    string
	owner, group string
	mode         fs.FileMode
	rootGroup    bool // joining it would grant far more than a port
	isOwner      bool
	isMember     bool
	pseudo       bool
}

func denied(name string) error {
	info, err := os.Stat(name)
	if err != nil {
		return fmt.Errorf("%s: permission denied on a folder above it", name)
	}
	stat := info.Sys().(*syscall.Stat_t)
	groups, _ := os.Getgroups()
	r := refusal{
		name: name, mode: info.Mode().Perm(), pseudo: isPseudoTerminal(name),
		owner: strconv.Itoa(int(stat.Uid)), group: strconv.Itoa(int(stat.Gid)),
		rootGroup: stat.Gid == 0,
		isOwner:   int(stat.Uid) == os.Geteuid(),
		isMember:  int(stat.Gid) == os.Getegid() || slices.Contains(groups, int(stat.Gid)),
	}
	if known, err := user.LookupId(r.owner); err == nil {
		r.owner = known.Username
	}
	if known, err := user.LookupGroupId(r.group); err == nil {
		r.group = known.Name
	}
	r.name, _ = filepath.EvalSymlinks(name)
	for _, p := range List() {
		if p.Name == r.name {
			r.usb = p.USB
		}
	}
	return fmt.Errorf("%s: permission denied; the device belongs to %s:%s (mode %03o), %s",
		name, r.owner, r.group, r.mode, r.remedy(runtime.GOOS))
}

func (r refusal) remedy(system string) string {
	const ownerAccess, groupAccess, otherAccess = 0o600, 0o060, 0o006
	needed := fs.FileMode(otherAccess)
	if r.isOwner {
		needed = ownerAccess
	} else if r.isMember {
		needed = groupAccess
	}
	joiningHelps := r.mode&groupAccess == groupAccess && !r.rootGroup
	switch {
	case r.mode&needed == needed:
		return "which lets you in, so something else refuses: look at the rules of your container or sandbox"
	case r.isOwner:
		return "and you are its owner, so give yourself access with chmod u+rw"
	case joiningHelps && system == "darwin":
		return `so run "sudo dseditgroup -o edit -a $USER ` + r.group + `" and log in again`
	case joiningHelps:
		return `so run "sudo usermod -aG ` + r.group + ` $USER" and log in again`
	case system != "linux":
		return "so ask its owner for access"
	case r.pseudo:
		return "and is a pseudo-terminal, which no udev rule reaches, so ask its owner for access"
	}
	return "so it needs a udev rule. Put this line in /etc/udev/rules.d/70-slxs.rules:\n  " + r.udevRule() +
		"\nThen run \"sudo udevadm control --reload && sudo udevadm trigger\". Over SSH, join the group dialout too"
}

func (r refusal) udevRule() string {
	match := fmt.Sprintf("KERNEL==%q", filepath.Base(r.name))
	if vendor, product, isUSB := strings.Cut(r.usb, ":"); isUSB {
		match = fmt.Sprintf("ATTRS{idVendor}==%q, ATTRS{idProduct}==%q", vendor, product)
	}
	return `SUBSYSTEM=="tty", ` + match + `, GROUP="dialout", MODE="0660", TAG+="uaccess"`
}
