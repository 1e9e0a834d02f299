// Package power embeds the bench that counts the bits which change in a core.
package power

import _ "embed"

// The bench's Verilog, its C++, and the settings that let that see every signal.
var (
	//go:embed bench/slxs_power.v
	Top []byte
	//go:embed bench/power.cpp
	Harness []byte
	//go:embed bench/power.vlt
	Settings []byte
)
