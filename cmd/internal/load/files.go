package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/atomicfile"
	"slxs/internal/text"
)

// checkOutputs refuses an output, the caller's or a view's, that would replace an input.
func (p *Program) checkOutputs(outputs []string) error {
	outputs = slices.Clone(outputs)
	for _, view := range p.Views {
		if view.File == "" {
			continue
		}
		if isFolder(view.File) && !atomicfile.IsStdout(view.File) {
			return fmt.Errorf("cannot write %s: it is a folder", view.File)
		}
		outputs = append(outputs, view.File)
	}
	return p.RefuseOverwrite(outputs...)
}

// RefuseOverwrite keeps outputs from replacing any file that the program was read from.
func (p *Program) RefuseOverwrite(outputs ...string) error {
	for _, output := range outputs {
		for _, input := range p.inputs {
			if err := RefuseOverwrite(output, input); err != nil {
				return err
			}
		}
	}
	return nil
}

// RefuseClash keeps two outputs from being one file.
func RefuseClash(outputs []string) error {
	for i, output := range outputs {
		if slices.ContainsFunc(outputs[:i], func(other string) bool { return sameOutput(output, other) }) {
			return fmt.Errorf("%s would be written twice; choose another name for one of the outputs", output)
		}
	}
	return nil
}

func sameOutput(a, b string) bool {
	streamA, streamB := atomicfile.Descriptor(a), atomicfile.Descriptor(b)
	if streamA != "" || streamB != "" {
		return streamA == streamB
	}
	return a != os.DevNull && sameFile(a, b)
}

// sameFile reports whether two names lead to one file, which need not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	if filepath.Clean(a) == filepath.Clean(b) {
		return true
	}
	return filepath.Base(a) == filepath.Base(b) && sameFile(filepath.Dir(a), filepath.Dir(b))
}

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

var designExtensions = []string{".v", ".sv", ".vh", ".svh", ".f", ".pcf", ".lpf", ".json", ".mem", ".memh"}

// RefuseOverwriteOfDesign is RefuseOverwrite for a Verilog project. Only the tools find all that it includes,
// so every file of a design's kind is spared.
func RefuseOverwriteOfDesign(output, project string) error {
	existing, err := filepath.EvalSymlinks(output)
	if err == nil && slices.Contains(designExtensions, strings.ToLower(filepath.Ext(existing))) {
		return fmt.Errorf("%s may be a file of the design in %s; choose another name, or remove it", output, project)
	}
	return RefuseOverwrite(output, project)
}
