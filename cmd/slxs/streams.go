package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/atomicfile"
	"slxs/internal/text"
	"slxs/internal/tool"
	"slxs/internal/value"
)

// claimOutputs looks at all that the command will write, before any work is done. One output may take stdout.
// From here on, no result of an earlier run can be taken for this run's.
func claimOutputs(c *cli.Context, con *console.Console) error {
	outputs := outputsOf(c)
	if err := load.RefuseClash(outputs); err != nil {
		return err
	}
	if project := c.String("rtl"); project != "" {
		for _, output := range outputs {
			if err := load.RefuseOverwriteOfDesign(output, project); err != nil {
				return err
			}
		}
	}
	tool.ClearLeftovers()
	if err := retireResults(c, con); err != nil {
		return err
	}
	at := slices.IndexFunc(outputs, atomicfile.IsStdout)
	if at < 0 {
		return nil
	}
	if con.JSON {
		return fmt.Errorf("--json needs stdout to itself; name a file instead of %s", outputs[at])
	}
	con.ReserveStdout()
	return nil
}

func outputsOf(c *cli.Context) []string {
	outputs := []string{c.String("output"), c.String("dump"), c.String("junit"), c.String("wave"), c.String("coverage")}
	return append(withoutEmpty(outputs), printedFiles(c)...)
}

func printedFiles(c *cli.Context) []string {
	var files []string
	for _, request := range cmdline.SplitNames(c.StringSlice("print")) {
		files = append(files, value.FileOf(request))
	}
	return withoutEmpty(files)
}

func withoutEmpty(names []string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// dataFiles returns the inputs that flags name.
func dataFiles(c *cli.Context) []string {
	return withoutEmpty(slices.Concat(valuesOf(c, "vectors"), valuesOf(c, "input-file")))
}

// valuesOf returns the values that count of a flag of either kind.
func valuesOf(c *cli.Context, flag string) []string {
	if values := c.StringSlice(flag); values != nil {
		return values
	}
	if c.IsSet(flag) {
		return []string{c.String(flag)}
	}
	return nil
}

// readFolder reads a flag that names a folder to write into.
func readFolder(c *cli.Context, flag string) (string, error) {
	dir := c.String(flag)
	if atomicfile.Descriptor(dir) != "" {
		return "", fmt.Errorf("--%s takes a folder for several files, and %s is a stream", flag, dir)
	}
	return dir, nil
}

// checkStdin refuses to read stdin for two inputs, since the second would be empty.
func checkStdin(c *cli.Context) error {
	readers := 0
	for _, input := range slices.Concat(c.Args().Slice(), dataFiles(c)) {
		if text.IsStdin(input) {
			readers++
		}
	}
	if readers > 1 {
		return errors.New("stdin can give only one input; name a file for the other")
	}
	return nil
}
