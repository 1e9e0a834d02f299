//go:build unix

package virtual

import "syscall"

// StartWave makes a model built with Trace record, from now on, the clocks in which its core runs.
func (b *Board) StartWave() error { return b.process.Process.Signal(syscall.SIGUSR1) }
