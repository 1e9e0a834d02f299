package virtual

import (
	"bytes"
	_ "embed"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"slxs/internal/tool"
)

// renameInModel puts the aliases into the generated C++. They are resolved in the messages of the running model.
func (w *workspace) renameInModel() error {
	paths, err := filepath.Glob(w.objectDir + "/*.cpp")
	if err != nil {
		return err
	}
	inText := w.renamer(quoteForC)
	inFormat := w.renamer(func(name string) string { return quoteForC(strings.ReplaceAll(name, "%", "%%")) })
	for _, path := range paths {
		code, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		var renamed bytes.Buffer
		for line := range strings.Lines(findData(drawByName(string(code)))) {
			if strings.Contains(line, "WRITEF") || strings.Contains(line, "SFORMAT") {
				renamed.WriteString(inFormat.Replace(line))
			} else {
				renamed.WriteString(inText.Replace(line))
			}
		}
		if err := tool.WriteFile(path, renamed.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// quoteForC escapes text for the inside of a string literal.
func quoteForC(text string) string {
	var quoted strings.Builder
	for _, b := range []byte(text) {
		if character := string(rune(b)); tool.IsPlain(character) {
			quoted.WriteString(character)
		} else {
			fmt.Fprintf(&quoted, `\%03o`, b)
		}
	}
	return quoted.String()
}

// drawsByName gives each variable a random sequence of its own, which follows from the seed and its name.
//
//go:embed draws.h
var drawsByName string

// drawLine matches where an older Verilator draws a variable's value from its one sequence.
var drawLine = regexp.MustCompile(`^\s*(?:vlSelf->(\w+)\S* = VL_RAND_RESET_[IQ]\(|VL_RAND_RESET_W\(\d+, vlSelf->(\w+))`)

// drawByName rewrites a file of the model's C++, if it draws power-up values.
func drawByName(code string) string {
	if !strings.Contains(code, "_RAND_RESET_") {
		return code
	}
	var out strings.Builder
	out.WriteString(drawsByName)
	loops := "" // those over an array's words, which share one sequence
	for line := range strings.Lines(code) {
		if strings.Contains(line, "for (int __Vi") {
			loops += line
			continue
		}
		match := drawLine.FindStringSubmatch(line)
		if match != nil {
			name := match[1] + match[2]
			fmt.Fprintf(&out, "slxs_draw_for(%du);\n", crc32.ChecksumIEEE([]byte(name)))
		}
		out.WriteString(loops + line)
		loops = ""
	}
	return out.String()
}
