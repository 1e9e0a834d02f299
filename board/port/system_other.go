//go:build !linux

package port

import "os"

// Only Linux tells who holds a port, and which USB interface it is.

func holders(string) []string { return nil }

func openers(string) (clients, servers []string) { return nil, nil }

func heldExclusively(*os.File) bool { return false }

func usbChannel(string) (int, bool) { return 0, false }
