package hint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"slxs/board"
	"slxs/board/bitstream"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/cmd/internal/prove"
	"slxs/internal/programmer"
	"slxs/rtl"
)

// servedPrefixes start the names of sockets, and of the pseudo-terminals of Linux and macOS.
var servedPrefixes = []string{"tcp://", "rfc2217://", "/dev/pts/", "/dev/ttys"}

// isServed reports whether a program offers the port, so that it has no cable of its own.
func isServed(name string) bool {
	return slices.ContainsFunc(servedPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// forBoard covers the link to a board, and the simulated board.
func forBoard(err error) string {
	const loadNewImage = `load a new image with "slxs bitstream --program"`
	var otherVersion *board.VersionError
	var closed *board.ClosedError
	switch {
	case errors.As(err, &otherVersion):
		return "; use a matching slxs, or " + loadNewImage
	case errors.Is(err, board.ErrBadInfo):
		return "; " + loadNewImage
	case errors.Is(err, board.ErrReset):
		return "; check its power and cable, and run the command again"
	case errors.Is(err, board.ErrRetries):
		return "; try a shorter cable, no hub, or an image with a lower baud rate"
	case errors.Is(err, board.ErrStalled):
		return "; check its cable and power, and run the command again"
	case errors.As(err, &closed) && isServed(closed.Port):
		return `; if "slxs board serve" or another program offers this port, its output may say why`
	case errors.Is(err, board.ErrClosed):
		return "; if the board was unplugged, plug it in and run the command again"
	case errors.Is(err, virtual.ErrUnsupportedOS):
		return `; use a real board with --port, or run "slxs board serve --listen 5555" under WSL ` +
			"and pass --port tcp://localhost:5555"
	}
	return ""
}

var portAdvice = map[port.Cause]string{
	port.NoCandidate:        "\nFor another board, pass --port. With no board, \"slxs board serve\" simulates one",
	port.SeveralBoards:      "; choose one with --port",
	port.Unusable:           `; "slxs ports" lists the ports`,
	port.BadSettings:        "; check --port and --baud",
	port.Unreachable:        `; check that ser2net or "slxs board serve --listen" runs there`,
	port.ProgrammingChannel: " Use its other port, or --port auto.",
	port.NoBoard: "\nThe FPGA may have no SLXS bitstream: load one with \"slxs bitstream --board NAME --program\"." +
		"\nOn a two-channel chip, this may be the wrong channel: see \"slxs ports\"." +
		"\nIf the image was built for an unusual rate, pass --baud.",
}

// forPort covers ports that cannot be found, opened or greeted.
func forPort(err error) string {
	var failure *port.Error
	if !errors.As(err, &failure) {
		return ""
	}
	var probes interface{ Unwrap() []error }
	if errors.As(err, &probes) && len(probes.Unwrap()) > 1 {
		return forEachPort(probes.Unwrap())
	}
	return adviseOnPort(failure)
}

// forEachPort names the port before each hint, as several were tried and each may have failed in its own way.
func forEachPort(errs []error) string {
	var advice strings.Builder
	for _, err := range errs {
		var failure *port.Error
		if errors.As(err, &failure) {
			fmt.Fprintf(&advice, "\n%s: %s", failure.Port, strings.TrimLeft(adviseOnPort(failure), "; \n"))
		}
	}
	return advice.String()
}

func adviseOnPort(failure *port.Error) string {
	if failure.Cause == port.WrongBaud {
		return fmt.Sprintf("; pass --baud %d", failure.Baud)
	}
	return portAdvice[failure.Cause]
}

// forBuild covers designs, their images, and programming them.
func forBuild(err error) string {
	switch {
	case errors.Is(err, prove.ErrNoABC):
		return "; it comes with Yosys in YosysHQ's OSS CAD Suite, Homebrew and conda-forge. " +
			"On Debian or Ubuntu, run: sudo apt-get install berkeley-abc"
	case errors.Is(err, prove.ErrNoClocks):
		return "\n--any-clocks proves everything else"
	case errors.Is(err, programmer.ErrWhichDevice):
		return "\nName the board's own port with --port, or unplug the others"
	case errors.Is(err, rtl.ErrNotRTL):
		return `; "slxs board export DIR" writes one`
	case errors.Is(err, bitstream.ErrSystemVerilog):
		return ". Put code that is only for simulation inside `ifndef SYNTHESIS. For the rest, use a Yosys " +
			"with read_slang, such as 0.69 from conda-forge, or convert the design with sv2v; see docs/hardware/own-core.md"
	case errors.Is(err, bitstream.ErrTiming):
		return ". Pass a lower --clock"
	}
	return ""
}

// ProofClocks follows a fault of a proof that lies in the clocks.
const ProofClocks = "if the core's time is meant to vary, --any-clocks proves everything else; " +
	"if it always takes another number, state that with --define SLXS_CLOCKS_PER_CYCLE=N"
