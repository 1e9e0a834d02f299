// Package virtual runs the board's Verilog under Verilator, behind a pseudo-terminal.
// The host opens that as it would a real port, and has no other way in.
package virtual

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"slxs/internal/cache"
	"slxs/internal/text"
	"slxs/internal/tool"
	"slxs/rtl"
)

const (
	// A small divider makes the link quick. Options.Rate gives a real one.
	simulatedDivider = 4
	oldestVerilator  = 5.006
	executable       = "Vboard"
	harnessFile      = "sim/harness.cpp"
	// coverageVariable names a folder into which each board of the built-in RTL writes its line coverage.
	coverageVariable = "SLXS_COVERAGE"
)

// ErrUnsupportedOS is Build's error on Windows, which has no pseudo-terminals.
var ErrUnsupportedOS = errors.New("the simulated board needs Linux or macOS")

// Options choose what to build. The zero value is the built-in RTL.
type Options struct {
	// Sources replaces the built-in rtl folder.
	Sources rtl.Sources
	// Project, if set, is used in place of Sources.
	Project *rtl.Project
	// Netlist, if set, is simulated in place of the design in Sources.
	Netlist *rtl.Netlist
	// Rate, if set, is a real board's, in place of the quick one. It does not apply to a Netlist.
	Rate Rate
	// Top, if set, is simulated in place of slxs_system. Its harness, in the sources, is run by [Model.Command].
	Top string
	// Trace builds a model that can write waveforms. It is slower.
	Trace bool
	// Coverage builds a model that counts how often its lines run, for [Coverage.Count]. It is slower.
	Coverage bool
	// Building, if set, is called when the model is not in the cache.
	Building func()
	// Warn, if set, is given each of Verilator's warnings that suggests a mistake in the design.
	// It is called for a cached model too.
	Warn func(warning string)
}

// A Model is a built board, which can be started any number of times.
type Model struct {
	path        string
	coverageDir string
	root        string            // the project's folder
	dataFolders string            // for its environment
	resolver    *strings.Replacer // of the aliases in its messages
}

// Build returns the model, from the cache if it is there.
func Build(ctx context.Context, options Options) (*Model, error) {
	if runtime.GOOS == "windows" {
		return nil, ErrUnsupportedOS
	}
	project, design := chooseDesign(options)
	places := placesOf(project)
	model := &Model{root: project.Root, dataFolders: dataFolders(project), resolver: places.Resolver()}
	if options.Sources == nil && options.Project == nil && options.Netlist == nil {
		model.coverageDir = os.Getenv(coverageVariable)
	}
	flags := verilatorFlags(options.Trace, options.Coverage || model.coverageDir != "")

	key := modelKey(project, places, flags, design)
	dir, err := cache.Tracked(ctx, key, places, func(dir string) (cache.Inputs, error) {
		version, err := verilatorVersion(ctx)
		if err != nil {
			return cache.Inputs{}, err
		}
		if options.Building != nil {
			options.Building()
		}
		return compile(ctx, dir, project, version, flags, design)
	})
	if err != nil {
		return nil, err
	}
	warnings, _ := os.ReadFile(filepath.Join(dir, warningsFile)) // the cache has just checked it
	if options.Warn != nil {
		for warning := range strings.Lines(string(warnings)) {
			options.Warn(text.Printable(model.resolver.Replace(strings.TrimSpace(warning))))
		}
		if options.Coverage && countsPowerUp(project) {
			options.Warn(powerUpCounted)
		}
	}
	model.path = filepath.Join(dir, executable)
	return model, nil
}

// modelKey covers all that decides a model, but for the contents of the files on disk.
func modelKey(p *rtl.Project, places cache.Places, flags, design []string) string {
	arguments := [][]string{flags, warningFlags, design, p.Defines, p.LibraryExtensions, listOptions(p)}
	settings := fmt.Sprintf("%q", arguments)
	ownFolders := []string{p.Root, filepath.Join(p.Root, filepath.Dir(harnessFile))}
	layout := places.Layout(ownFolders, p.Files, p.IncludeDirs, p.LibraryFiles, p.LibraryDirs)
	platform := runtime.GOOS + "/" + runtime.GOARCH
	return cache.Key("board", p.Sources, settings, layout, drawsByName, readsData, verilatorIdentity(), platform)
}

// verilatorFlags returns the arguments that do not depend on the design.
func verilatorFlags(trace, coverage bool) []string {
	flags := []string{
		"--cc", "--exe", "--prefix", executable, "-O3", "--x-assign", "unique", "--x-initial", "unique",
		"--assert",
		"--no-timing", "-Wno-fatal", "-Wno-lint", "-Wno-style",
	}
	if trace {
		flags = append(flags, "--trace", "--trace-underscore",
			"--trace-max-array", fmt.Sprint(longestTracedArray), "--trace-max-width", fmt.Sprint(widestTracedSignal))
	}
	if coverage {
		flags = append(flags, "--coverage-line")
	}
	return flags
}

// chooseDesign returns the project to simulate, and the arguments that set up its top.
func chooseDesign(options Options) (*rtl.Project, []string) {
	project := rtl.Project{Sources: maps.Clone(options.Sources)}
	if options.Project != nil {
		project = *options.Project
		project.Sources = maps.Clone(project.Sources)
	}
	if project.Sources == nil {
		project.Sources = rtl.Embedded()
	}
	project.Sources[harnessFile] = currentHarness(project.Sources[harnessFile])
	if netlist := options.Netlist; netlist != nil {
		sources := rtl.Sources{
			harnessFile: project.Sources[harnessFile],
			"netlist.v": netlist.Verilog,
			"cells.v":   netlist.Cells,
		}
		return &rtl.Project{Sources: sources}, []string{
			"--top-module", "netlist", "-CFLAGS", fmt.Sprint("-DDIVIDER=", netlist.Divider),
			"-DNO_ICE40_DEFAULT_ASSIGNMENTS", "-Wno-UNOPTFLAT", "--output-split", "8000",
		}
	}
	if options.Top != "" {
		args := []string{"--top-module", options.Top, "-CFLAGS", "-ftree-vectorize"}
		return &project, append(args, settingsIn(project.Sources)...)
	}
	addGarbage(&project)
	if options.Rate != (Rate{}) {
		return &project, options.Rate.setUp(&project)
	}
	args := []string{
		"--top-module", "slxs_system", "-CFLAGS", fmt.Sprint("-DDIVIDER=", simulatedDivider),
		fmt.Sprint("-GBAUD=", rtl.DefaultBaud), fmt.Sprint("-GCLOCK_HZ=", simulatedDivider*rtl.DefaultBaud),
	}
	return &project, args
}

// releasedHarnesses holds the SHA-256 of the harness that each earlier release exported.
var releasedHarnesses = []string{
	"6130b8d6bc6befb9128b05cab94cb75952b6e9a7444ba19825ce256e546506e8",
	"7cc7fe4158a7d5360d64ab252e6d86f3a421fb13597e3f4e2a6054fb4794f479",
}

// currentHarness returns the built-in harness in place of an earlier release's, and any other as it is.
func currentHarness(source []byte) []byte {
	if slices.Contains(releasedHarnesses, fmt.Sprintf("%x", sha256.Sum256(source))) {
		return rtl.Embedded()[harnessFile]
	}
	return source
}

// settingsIn returns the paths, from the workspace, of the configuration files among the sources.
func settingsIn(sources rtl.Sources) (paths []string) {
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		if filepath.Ext(name) == ".vlt" {
			paths = append(paths, "rtl/"+name)
		}
	}
	return paths
}

// Command returns a process of the model that has not started. The end of ctx kills it.
func (m *Model) Command(ctx context.Context, args ...string) *exec.Cmd {
	process := exec.CommandContext(ctx, absolute(m.path), args...)
	process.Dir = m.root
	process.Env = append(process.Environ(), m.dataFolders)
	tool.Isolate(process)
	return process
}
