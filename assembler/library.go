package assembler

import (
	"io/fs"
	"slices"
	"strings"

	"slxs/internal/diag"
	"slxs/internal/diag/suggest"
	embedded "slxs/internal/library"
)

// findInLibrary is a variable so that tests can supply a library of their own.
var findInLibrary = embedded.Find

// A library is the part of the built-in library that a program includes. Its statements follow the prelude's.
type library struct {
	files      []*diag.File
	statements []statement
	macros     map[string]*macro
}

// libraryNames lists the library's files as an include spells them.
func libraryNames() (names []string) {
	for _, file := range embedded.All() {
		names = append(names, file.Name)
	}
	return names
}

func readLibraryFile(name string) (*diag.File, error) {
	file, known := findInLibrary(name)
	if !known {
		return nil, fs.ErrNotExist
	}
	return diag.NewFile(name, file.Source)
}

// isBuiltIn tells the prelude and the library from the user's files.
func (a *assembly) isBuiltIn(file *diag.File) bool {
	return file == a.prelude || slices.Contains(a.library.files, file)
}

// meansLibrary reports whether an include asks for a library file, and the user has no file of that path.
func (a *assembly) meansLibrary(o operand) bool {
	if !strings.HasPrefix(o.text, embedded.Prefix) {
		return false
	}
	info, err := a.statIncluded(a.includedPath(o.pos.File.Name, o.text))
	return err != nil || info.IsDir()
}

// includeLibrary reads a library file, and those that it includes. Each is read once.
func (a *assembly) includeLibrary(o operand) {
	name := strings.TrimSuffix(o.text, embedded.Extension)
	if slices.ContainsFunc(a.library.files, func(file *diag.File) bool { return file.Name == name }) {
		return
	}
	file, err := readLibraryFile(name)
	if err != nil {
		a.giveUp(o.pos, "there is no file %s, here or in the library", o.text).Fix("%s", libraryFileHint(name))
		return
	}
	a.library.files = append(a.library.files, file)
	for _, st := range a.parse(file) {
		if st.kind == includeStatement {
			a.includeLibrary(st.operands[0])
		} else {
			a.library.statements = append(a.library.statements, st)
		}
	}
}

func libraryFileHint(name string) string {
	if near := closestLibraryFile(name); near != "" {
		return `did you mean "` + near + `"?`
	}
	return "the library has " + strings.Join(libraryNames(), ", ")
}

// closestLibraryFile leaves out the prefix, which would make all names look alike.
func closestLibraryFile(written string) string {
	var bareNames []string
	for _, name := range libraryNames() {
		bareNames = append(bareNames, strings.TrimPrefix(name, embedded.Prefix))
	}
	bare := strings.TrimSuffix(written[strings.LastIndexByte(written, '/')+1:], embedded.Extension)
	if slices.Contains(bareNames, bare) {
		return embedded.Prefix + bare
	}
	if near := suggest.Closest(bare, slices.Values(bareNames)); near != "" {
		return embedded.Prefix + near
	}
	return ""
}

// libraryFileWith names the library file that defines a macro, included or not, or returns "".
func (a *assembly) libraryFileWith(name string) string {
	if a.libraryIndex == nil {
		a.libraryIndex = indexLibrary()
	}
	return a.libraryIndex[name]
}

func indexLibrary() map[string]string {
	index := map[string]string{}
	reader := newAssembly(Options{})
	for _, name := range libraryNames() {
		reader.includeLibrary(operand{text: name})
	}
	for _, st := range reader.library.statements {
		if st.kind == macroStatement && !strings.HasPrefix(st.operands[0].text, "__") {
			index[st.operands[0].text] = st.pos.File.Name
		}
	}
	return index
}

func includeHint(file string) string { return `it is in the library; add _INCLUDE, "` + file + `";` }
