//go:build !linux

package port

import "os"

// Only Linux tells who holds a port, and which USB interface it is, and can be asked for low latency.

func openers(string) (clients, servers []string) { return nil, nil }

func isTaken(*os.File) bool { return false }

func tune(*os.File) {}

func usbChannel(string) (int, bool) { return 0, false }
