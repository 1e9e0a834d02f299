package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/load"
	"slxs/cmd/internal/tvla"
	"slxs/cmd/internal/wave"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/internal/atomicfile"
)

// A result says how a run went, so an old one must not outlast the start of the next. Banks, dumps, printed files and
// images are the user's data: they stay until new ones are whole.
//
// A file is taken for an old result only if it looks like one. So "test --junit a.slxs", which lacks a name, costs
// no source.
var (
	junitStart  = regexp.MustCompile(`\A\s*(<\?xml|<testsuite|\z)`)
	waveStart   = regexp.MustCompile(`\A\s*\$(date|version|timescale|comment|scope)`)
	tracesStart = regexp.MustCompile(`\A(.NUMPY|<svg)`)
	lcovStart   = regexp.MustCompile(`\A(TN:|SF:)`)
)

// retireResults removes the results of earlier runs, or marks them. It spares whatever may be an input.
func retireResults(c *cli.Context, con *console.Console) error {
	if len(outputsOf(c)) == 0 && c.String("save") == "" {
		return nil
	}
	inputs := inputsOf(c)
	if path := c.String("junit"); path != "" && !inputs.Has(path) && !atomicfile.IsStream(path) {
		if junitStart.Match(load.Start(path)) {
			if err := report.UnfinishedJUnit(con, c.Command.HelpName, path); err != nil {
				return err
			}
		}
	}
	for _, path := range slices.Concat(oldWaves(c), oldCoverage(c)) {
		if !inputs.Has(path) {
			remove(con, path)
		}
	}
	switch dir := c.String("save"); c.Command.Name {
	case "regress":
		retireFailures(con, dir, !c.IsSet("shard") && !c.IsSet("only"))
	case "prove":
		retireSaved(con, filepath.Join(dir, report.ProofProgram), failureHeading)
		retireSaved(con, filepath.Join(dir, report.ProofWave), waveStart)
	case "tvla":
		for _, name := range []string{tvla.TracesFile, tvla.InputsFile, tvla.GroupsFile, tvla.PictureFile} {
			if dir != "" {
				retireSaved(con, filepath.Join(dir, name), tracesStart)
			}
		}
	}
	return nil
}

// retireSaved removes a file, if it starts as the result does that is saved under its name.
func retireSaved(con *console.Console, path string, start *regexp.Regexp) {
	if start.Match(load.Start(path)) {
		remove(con, path)
	}
}

func remove(con *console.Console, path string) {
	if err := atomicfile.Remove(path); err != nil {
		con.Warn(fmt.Errorf("the result of an earlier run stays: %w", err))
	}
}

func inputsOf(c *cli.Context) *load.Inputs {
	inputs := new(load.Inputs)
	for _, program := range c.Args().Slice() {
		inputs.AddProgram(program)
	}
	if c.NArg() == 0 {
		inputs.AddProgram(load.DefaultDir)
	}
	for _, path := range dataFiles(c) {
		inputs.AddFile(path)
	}
	for _, assignment := range slices.Concat(c.StringSlice("set"), c.StringSlice("expect")) {
		inputs.AddAssignment(assignment)
	}
	return inputs
}

func oldWaves(c *cli.Context) []string {
	path := c.String("wave")
	if path == "" || atomicfile.IsStream(path) {
		return nil
	}
	var old []string
	if waveStart.Match(load.Start(path)) {
		old = append(old, path)
	}
	if save := wave.SavePath(path); bytes.Contains(load.Start(save), []byte("[dumpfile]")) {
		old = append(old, save)
	}
	return old
}

func oldCoverage(c *cli.Context) []string {
	path := c.String("coverage")
	if path == "" || atomicfile.IsStream(path) || !lcovStart.Match(load.Start(path)) {
		return nil
	}
	return []string{path}
}

// watchData returns a function that names the dumps and printed files which a failed command has left as they were.
func watchData(c *cli.Context, con *console.Console) (warn func()) {
	paths := append(printedFiles(c), c.String("dump"))
	if c.Command.Name == "dump" {
		paths = append(paths, c.String("output"))
	}
	before := map[string]os.FileInfo{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !atomicfile.IsStream(path) {
			before[path] = info
		}
	}
	return func() {
		for _, path := range paths {
			now, err := os.Stat(path)
			if err == nil && before[path] != nil && os.SameFile(before[path], now) {
				con.Warn(fmt.Errorf("nothing was written to %s, so it is still the old one", path))
			}
		}
	}
}

const earlierMark = "-- from an earlier run: another has started since this was saved\n"

// failureHeading opens a saved failure, and has the name of its test.
var failureHeading = regexp.MustCompile(`\A-- (\S+): `)

// retireFailures removes the failures that a regression saved in dir. A run of only some tests marks them instead,
// as they may be another shard's, or the only record of a test that does not run now.
func retireFailures(con *console.Console, dir string, allTestsRun bool) {
	entries, _ := os.ReadDir(dir) // there may be no folder yet
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		start, marked := bytes.CutPrefix(load.Start(path), []byte(earlierMark))
		heading := failureHeading.FindSubmatch(start)
		if heading == nil || entry.Name() != strings.ReplaceAll(string(heading[1]), "/", "-")+".txt" {
			continue
		}
		if allTestsRun {
			remove(con, path)
		} else if !marked {
			markAsEarlier(con, path)
		}
	}
}

func markAsEarlier(con *console.Console, path string) {
	rows, err := os.ReadFile(path)
	if err == nil {
		err = atomicfile.Write(path, append([]byte(earlierMark), rows...))
	}
	if err != nil {
		con.Warn(fmt.Errorf("the result of an earlier run stays: %w", err))
	}
}
