package proof

import (
	"runtime/debug"
	"testing"
)

// Each of thousands of checks takes some megabytes and keeps none. At its usual pace, the collector would run
// for every one, and take most of the time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(128 << 20)
	m.Run()
}
