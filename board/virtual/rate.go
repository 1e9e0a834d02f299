package virtual

import (
	"bytes"
	"fmt"

	"slxs/rtl"
)

// A Rate is a real board's clock and baud rate. A model that is built with one measures each bit that the design
// sends, and a wrong length is a Failure.
type Rate struct{ ClockHz, Baud int }

// Divider returns the clocks in a bit, as slxs_system rounds them.
func (r Rate) Divider() int { return (r.ClockHz + r.Baud/2) / r.Baud }

// setUp returns the arguments for the project's top, and gives it a harness that knows a real line.
func (r Rate) setUp(project *rtl.Project) []string {
	const macro = "BIT_CLOCKS"
	if !bytes.Contains(project.Sources[harnessFile], []byte(macro)) {
		project.Sources[harnessFile] = rtl.Embedded()[harnessFile]
	}
	return []string{
		"--top-module", "slxs_system", fmt.Sprint("-GBAUD=", r.Baud), fmt.Sprint("-GCLOCK_HZ=", r.ClockHz),
		"-CFLAGS", fmt.Sprint("-DDIVIDER=", r.Divider()),
		"-CFLAGS", fmt.Sprintf("-D%s=%f", macro, float64(r.ClockHz)/float64(r.Baud)),
	}
}

// A Sender is the pace of the host's bytes. The zero value sends them back to back, at the exact rate.
type Sender struct {
	// SlowPercent makes each bit longer, or shorter if it is negative.
	SlowPercent int
	// Pauses leaves the line idle before each byte. It needs Power.InTurn.
	Pauses bool
}

func (s Sender) plusargs() (args []string) {
	if s.SlowPercent != 0 {
		args = append(args, fmt.Sprint("+slxs_slow=", s.SlowPercent))
	}
	if s.Pauses {
		args = append(args, "+slxs_pause")
	}
	return args
}
