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

// read returns the statements of the program, with included files in place.
// Those of the prelude and the library go to a.library.
func (a *assembly) read(name string, source []byte) (statements []statement, err error) {
	a.sourceBytes = len(source)
	if a.sourceBytes > text.MaxBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", name, text.MaxBytes>>20)
	}
	a.main, err = a.decode(name, source)
	if err != nil {
		return nil, err
	}
	a.prelude, err = diag.NewFile("prelude", prelude)
	if err != nil {
		return nil, err
	}
	a.library.statements = a.parse(a.prelude)
	return a.appendFile(nil, a.main), nil
}

func (a *assembly) appendFile(statements []statement, file *diag.File) []statement {
	id := a.identify(file.Name)
	a.included[id] = true
	a.chainTo[file] = append(slices.Clip(a.including), id)
	return a.appendWithIncludes(statements, a.parse(file))
}

// appendWithIncludes puts each included file in place. One inside an _IF waits until its branch is chosen.
func (a *assembly) appendWithIncludes(statements, block []statement) []statement {
	statements = slices.Grow(statements, len(block))
	for _, s := range block {
		if s.kind != includeStatement {
			statements = append(statements, s)
			continue
		}
		if a.isBuiltIn(s.pos.File) || a.meansLibrary(s.operands[0]) {
			a.includeLibrary(s.operands[0])
			continue
		}
		a.including = a.chainTo[s.pos.File]
		included := a.open(s.operands[0])
		if included != nil {
			a.result.Included = append(a.result.Included, included.Name)
			statements = a.appendFile(statements, included)
		}
	}
	return statements
}

// open reads an included file. It returns nil after an error, and for a file that was included before.
func (a *assembly) open(o operand) *diag.File {
	name := a.includedPath(o.pos.File.Name, o.text)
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
		problem := a.giveUp(o.pos, "%v", err)
		if _, err := a.statIncluded(name); err != nil && closestLibraryFile(o.text) != "" {
			problem.Fix("%s", libraryFileHint(o.text))
		}
	}
	return file
}

// includedPath finds a file relative to the one that includes it.
func (a *assembly) includedPath(includer, written string) string {
	if a.Includes != nil {
		return path.Join(path.Dir(includer), written)
	}
	name := filepath.FromSlash(written)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(includer), name)
}

func (a *assembly) readIncluded(name string) ([]byte, error) {
	if a.Includes != nil {
		return fs.ReadFile(a.Includes, name)
	}
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot include %s: it is not a plain file", name)
	}
	return text.ReadFile(name)
}

func (a *assembly) statIncluded(name string) (fs.FileInfo, error) {
	if a.Includes != nil {
		return fs.Stat(a.Includes, name)
	}
	return os.Stat(name)
}

// readAsSource reads an included file, and counts it against the size of the source.
func (a *assembly) readAsSource(name string) ([]byte, error) {
	data, err := a.readIncluded(name)
	if err != nil {
		return nil, err
	}
	a.sourceBytes += len(data)
	if a.sourceBytes > text.MaxBytes {
		return nil, fmt.Errorf("with %s, the source is larger than the limit of %d MiB", name, text.MaxBytes>>20)
	}
	return data, nil
}

func (a *assembly) load(name string) (*diag.File, error) {
	data, err := a.readAsSource(name)
	if err != nil {
		return nil, err
	}
	return a.decode(name, data)
}

// decode makes the spaces of a user's file plain, and keeps its strings as they are written.
func (a *assembly) decode(name string, data []byte) (*diag.File, error) {
	file, err := diag.NewFile(name, data)
	if err == nil && file.Text != string(data) {
		a.quotes[file], err = text.FindQuotes(data, file.Text)
	}
	return file, err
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
