package assembler

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/diag"
	"slxs/internal/text"
)

// read returns the statements of the prelude and the program, with included files in place.
func (a *assembly) read(name string, source []byte) (statements []statement, err error) {
	if a.sourceBytes = len(source); a.sourceBytes > text.MaxBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", name, text.MaxBytes>>20)
	}
	if a.main, err = diag.NewFile(name, source); err != nil {
		return nil, err
	}
	if a.prelude, err = diag.NewFile("prelude", prelude); err != nil {
		return nil, err
	}
	return a.appendFile(a.parse(a.prelude), a.main), nil
}

func (a *assembly) appendFile(statements []statement, file *diag.File) []statement {
	id := a.identify(file.Name)
	a.included[id] = true
	a.including = append(a.including, id)
	for _, s := range a.parse(file) {
		if s.kind != includeStatement {
			statements = append(statements, s)
		} else if included := a.open(s.operands[0]); included != nil {
			statements = a.appendFile(statements, included)
		}
	}
	a.including = a.including[:len(a.including)-1]
	return statements
}

// open reads an included file. It returns nil after an error, and for a file that was included before.
func (a *assembly) open(o operand) *diag.File {
	name := path.Join(path.Dir(o.pos.File.Name), o.text)
	if a.Includes == nil {
		if name = filepath.FromSlash(o.text); !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(o.pos.File.Name), name)
		}
	}
	id := a.identify(name)
	if first := slices.Index(a.including, id); first >= 0 {
		var cycle []string
		for _, link := range a.including[first:] {
			cycle = append(cycle, filepath.Base(link))
		}
		a.errors.Add(o.pos, "include cycle: %s includes %s", strings.Join(cycle, " includes "), cycle[0])
		return nil
	}
	if a.included[id] || a.gaveUp {
		return nil
	}
	if len(a.including) > maxNesting {
		a.giveUp(o.pos, "includes nest deeper than the limit of %d", maxNesting)
		return nil
	}
	file, err := a.load(name)
	if err != nil {
		// Every name that the file declares would be a further error.
		a.giveUp(o.pos, "%v", err)
	}
	return file
}

func (a *assembly) load(name string) (*diag.File, error) {
	var data []byte
	var err error
	if a.Includes != nil {
		data, err = fs.ReadFile(a.Includes, name)
	} else if info, statErr := os.Stat(name); statErr == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("cannot include %s: it is not a plain file", name)
	} else {
		data, err = text.ReadFile(name)
	}
	if err != nil {
		return nil, err
	}
	if a.sourceBytes += len(data); a.sourceBytes > text.MaxBytes {
		return nil, fmt.Errorf("with %s, the source is larger than the limit of %d MiB", name, text.MaxBytes>>20)
	}
	return diag.NewFile(name, data)
}

// identify gives one name to every path that leads to the same file.
func (a *assembly) identify(name string) string {
	if a.Includes != nil {
		return path.Clean(name)
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if real, err := filepath.EvalSymlinks(name); err == nil {
		name = real
	}
	return name
}

// giveUp reports an error after which going on would take too long, or only bury it in others.
func (a *assembly) giveUp(pos diag.Pos, format string, args ...any) *diag.Problem {
	if a.gaveUp {
		return &diag.Problem{}
	}
	a.gaveUp = true
	return a.errors.Add(pos, format, args...)
}
