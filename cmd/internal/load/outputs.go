package load

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"slxs/internal/atomicfile"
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
