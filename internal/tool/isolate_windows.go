package tool

import "os/exec"

// Isolate does nothing on Windows, where Ctrl-C already reaches every child on the console.
func Isolate(*exec.Cmd) {}
