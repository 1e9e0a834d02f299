package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/text"
)

// ErrReplacesInput means that an output is named like an input.
var ErrReplacesInput = errors.New("would replace the input; choose another name")

// Exists reports whether there may be something at path. Any error but its absence shows when it is opened.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// RefuseOverwrite keeps an output from replacing the input that it is made from.
func RefuseOverwrite(output, input string) error {
	out, outErr := os.Stat(output)
	in, inErr := os.Stat(input)
	if text.IsStdin(input) {
		in, inErr = os.Stdin.Stat()
	}
	if outErr == nil && inErr == nil && out.Mode().IsRegular() && os.SameFile(out, in) {
		return fmt.Errorf("writing %s %w", output, ErrReplacesInput)
	}
	return nil
}

var designExtensions = []string{".v", ".sv", ".vh", ".svh", ".f", ".pcf", ".json", ".mem", ".memh"}

// RefuseOverwriteOfDesign is RefuseOverwrite for a Verilog project. Only the tools find all that it includes,
// so every file of a design's kind is spared.
func RefuseOverwriteOfDesign(output, project string) error {
	existing, err := filepath.EvalSymlinks(output)
	if err == nil && slices.Contains(designExtensions, strings.ToLower(filepath.Ext(existing))) {
		return fmt.Errorf("%s may be a file of the design in %s; choose another name, or remove it", output, project)
	}
	return RefuseOverwrite(output, project)
}
