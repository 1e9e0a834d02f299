//go:build unix

package tool

import (
	"os/exec"
	"syscall"
)

// Isolate gives cmd its own process group: Ctrl-C reaches only us, and cancelling ends its children too.
func Isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if cmd.Cancel != nil {
		cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	}
}
