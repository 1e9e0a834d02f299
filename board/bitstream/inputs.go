package bitstream

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/cache"
)

var (
	// inputWord matches one path in the list that yosys -E writes.
	inputWord = regexp.MustCompile(`(?:\\ |[^ \r\n])+`)
	// ownFile matches what is rightly on no disk: ABC's scratch files, and the library of a build for WebAssembly.
	ownFile = regexp.MustCompile(`yosys-abc-\w+[/\\]|^/share/`)
)

// noteOutsideInputs adds the files that Yosys read by itself, beyond the copies. It distrusts a list that names a
// file which is not there, or lacks a source.
func (s *synthesis) noteOutsideInputs(workspace, dir string) error {
	rule, err := os.ReadFile(filepath.Join(dir, inputsFile))
	if err != nil {
		return fmt.Errorf("%w: Yosys left no list", cache.ErrInputsUnknown)
	}
	var listed []string
	_, list, _ := strings.Cut(string(rule), ": ")
	for _, word := range inputWord.FindAllString(list, -1) {
		name := strings.ReplaceAll(word, `\ `, " ")
		input := name
		if !filepath.IsAbs(input) {
			input = filepath.Join(dir, input)
		}
		if !isFile(input) && !ownFile.MatchString(name) {
			return fmt.Errorf("%w: Yosys lists %q, which is no file", cache.ErrInputsUnknown, name)
		}
		listed = append(listed, input)
		if !strings.HasPrefix(input, workspace+string(filepath.Separator)) {
			s.inputs.Paths = append(s.inputs.Paths, input)
		}
	}
	for _, source := range s.sources {
		if !slices.Contains(listed, filepath.Join(dir, source.name)) {
			return fmt.Errorf("%w: Yosys does not list %q", cache.ErrInputsUnknown, source.name)
		}
	}
	return nil
}
