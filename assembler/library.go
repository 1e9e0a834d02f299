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
	statements []statement // that are not yet declared
	declared   []statement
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

// declareLibrary declares what has been read of the prelude and the library since the last call.
func (a *assembly) declareLibrary() {
	fresh := a.library.statements
	a.library.statements = nil
	chosen := a.declareBlock(a.builtIns, fresh)
	a.library.declared = append(a.library.declared, chosen...)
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

// expandUsedBuiltIns gives values to the words of the prelude and the library that the program uses.
// The others take neither memory nor time, which matters for a computed table.
func (a *assembly) expandUsedBuiltIns(block []statement) {
	a.builtIns.names[zeroWord].symbol.used = true // by row 0
	expanded := map[*symbol]bool{}
	// The value of one word may use another, so go on until a pass finds no more.
	for more := true; more; {
		more = false
		for i := range block {
			sym := declaredBy(a.builtIns, &block[i])
			if sym == nil || !sym.used || expanded[sym] {
				continue
			}
			expanded[sym] = true
			more = true
			if i > 0 && block[i-1].kind == alignStatement {
				a.expandAlign(a.builtIns, &block[i-1])
			}
			a.expandData(a.builtIns, &block[i])
		}
	}
}

// isHidden reports whether a word of the library has lost its name to one of the user's.
func (a *assembly) isHidden(sym *symbol) bool {
	_, taken := a.globals.names[sym.name]
	return taken && sym.scope == a.builtIns
}

// expandError reports an _ERROR. One in a built-in macro also marks the user's call of it as refused.
func (a *assembly) expandError(s *scope, st *statement) {
	a.report(s.call, st.pos, "%s", st.operands[0].text)
	if c := a.builtInCall(s.call); c != nil {
		c.refused = true
	}
}

// builtInCall returns the user's call of the built-in macro in which c lies, or nil if c is not of a built-in one.
func (a *assembly) builtInCall(c *call) *call {
	if c == nil || !a.isBuiltIn(c.macro.pos.File) {
		return nil
	}
	for a.isBuiltIn(c.pos.File) && c.caller != nil {
		c = c.caller
	}
	return c
}

// isRefused reports whether a misused operand in c would only repeat what a built-in macro has said.
func (a *assembly) isRefused(c *call) bool {
	c = a.builtInCall(c)
	return c != nil && c.refused
}

// reportNoAddress blames a parameter o that stands for r, which is not in memory.
// The names of a built-in macro's parameters mean nothing to the user, so there it blames the argument.
func (a *assembly) reportNoAddress(f *frame, o operand, r reference) {
	const hint = "declare a list with ':', as in \"name: [1, 2]\" or \"name: TABLE\""
	what := "a literal"
	if r.kind == tableOperand {
		what = "a constant table"
	}
	switch c := a.builtInCall(f.scope.call); {
	case c == nil:
		a.fail(f, o.pos, "%s stands for %s here, which has no address", o.text, what)
	case !c.refused:
		a.report(r.call, r.pos, "%s needs a list in memory, and this is %s", c.macro.name, what).Fix(hint)
	}
}
