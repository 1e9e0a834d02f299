// Package tool runs outside programs, never through a shell.
package tool

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"slxs/internal/interrupt"
	"slxs/internal/text"
)

// installs holds each tool's package on Debian and Ubuntu, and its install command on macOS.
var installs = map[string]struct{ apt, mac string }{
	"verilator":      {"verilator g++ make", "brew install verilator"},
	"make":           {"make", "xcode-select --install"},
	"c++":            {"g++", "xcode-select --install"},
	"yosys":          {"yosys", "brew install yosys"},
	"nextpnr-ice40":  {"nextpnr-ice40", "brew install nextpnr-ice40"},
	"icepack":        {"fpga-icestorm", "brew install icestorm"},
	"iceprog":        {"fpga-icestorm", "brew install icestorm"},
	"openFPGALoader": {"openfpgaloader", "brew install openfpgaloader"},
	"dfu-util":       {"dfu-util", "brew install dfu-util"},
	"iverilog":       {"iverilog", "brew install icarus-verilog"},
	"srec_cat":       {"srecord", "brew install srecord"},
}

// Need checks that the tools are on the PATH. Its error says how to install the first that is not.
func Need(names ...string) error {
	for _, name := range names {
		if _, err := exec.LookPath(name); err == nil {
			continue
		}
		switch install, known := installs[name]; {
		case known && runtime.GOOS == "darwin":
			return fmt.Errorf("%s is not installed; run: %s", name, install.mac)
		case known && runtime.GOOS == "linux":
			return fmt.Errorf("%s is not installed; on Debian or Ubuntu, run: sudo apt-get install %s",
				name, install.apt)
		case known:
			return fmt.Errorf("%s is not on the PATH; YosysHQ's OSS CAD Suite has the FPGA tools for this system", name)
		}
		return fmt.Errorf("%s is not on the PATH", name)
	}
	return nil
}

// Run runs a tool in dir, and returns all that it printed. The error ends with the last of that.
// The end of ctx kills the tool and its children. A tool that is given a dir fails if the temporary folder is full.
func Run(ctx context.Context, dir, name string, args ...string) (string, error) {
	if err := Need(name); err != nil {
		return "", err
	}
	var printed strings.Builder
	err := Stream(ctx, &printed, dir, name, args...)
	output := printed.String()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if dir != "" && ranOutOfRoom(output, err) {
		return "", errNoRoom()
	}
	if err != nil {
		const shown = 20
		lines := strings.Split(strings.TrimSpace(output), "\n")
		err = fmt.Errorf("%s failed (%w):\n%s", name, err, strings.Join(lines[max(0, len(lines)-shown):], "\n"))
	}
	return output, err
}

// Stream is Run for output that is wanted as it comes. Its error is only how the tool ended.
func Stream(ctx context.Context, output io.Writer, dir, name string, args ...string) error {
	release := interrupt.Hold()
	defer release()
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	cmd.Stdout, cmd.Stderr = output, output
	// A make above us would otherwise hand down its own flags and jobs.
	cmd.Env = append(cmd.Environ(), "MAKEFLAGS=", "MFLAGS=")
	// Its own temporary folder has a plain path, and takes with it what a killed tool leaves.
	if scratch, err := Workspace(nil); err == nil {
		defer os.RemoveAll(scratch)
		cmd.Env = append(cmd.Env, "TMPDIR="+scratch)
	}
	Isolate(cmd)
	return cmd.Run()
}

// Identity tells one installation of the programs from another without running them, which may be slow.
// A name may be a path. One that is missing adds nothing.
func Identity(names ...string) string {
	identity := ""
	for _, name := range names {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			continue
		}
		if info, err := os.Stat(path); err == nil {
			identity += fmt.Sprintf("%q %d %d\n", path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return identity
}

const longestLine = 1000

// FirstLines joins at most limit lines of a tool's output, and counts the rest. A tool quotes its input,
// so long lines are cut, and control characters are kept from the terminal.
func FirstLines(lines []string, limit int) string {
	var shown []string
	for _, line := range lines[:min(limit, len(lines))] {
		clipped := text.Clip(strings.TrimSuffix(line, "\r"), longestLine)
		shown = append(shown, text.Printable(clipped))
	}
	if len(lines) > limit {
		shown = append(shown, fmt.Sprintf("... and %d more lines", len(lines)-limit))
	}
	return strings.Join(shown, "\n")
}
