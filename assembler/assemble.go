// Package assembler turns SLXS source into a memory image with its symbols.
// docs/guide/language.md defines the language.
package assembler

import (
	_ "embed"
	"io/fs"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/text"
)

// The built-in macros and system words, written in the language itself.
//
//go:embed prelude.slxs
var prelude []byte

const (
	maxNesting    = 64      // of includes, of blocks, of macro calls, and in an expression
	maxStatements = 1 << 20 // statements and operands met while expanding
)

// Options adjust an assembly. The zero value is the default.
type Options struct {
	// PadLiterals makes the area for literals at least five rows long.
	PadLiterals bool
	// Includes is where _INCLUDE finds files. If nil, they are read from disk.
	Includes fs.FS
}

// A Result is an assembled program.
type Result struct {
	slxs.Program
	// VariableWords counts the words of variables, system words and scratch words, without padding.
	VariableWords int
	// Included names the files that _INCLUDE and _BINARY read.
	Included []string
	// Constants names the constants that [AssembleWith] can override, sorted.
	Constants []string
	// Warnings are ready to print. After the first 20, one more counts the rest.
	Warnings []string
}

// An assembly is the state that the passes share.
type assembly struct {
	Options
	evaluation
	errors, warnings diag.List

	main, prelude *diag.File
	quotes        map[*diag.File]*text.Quotes // of the files that decoding changed
	including     []string                    // the chain of files being read
	chainTo       map[*diag.File][]string     // that chain, as it was in each file
	included      map[string]bool
	sourceBytes   int
	listedBytes   int // counted against maxListedBytes

	userMacros   map[string]bool // see userDefines
	scouting     bool            // this assembly only fills the userMacros of another
	library      library
	libraryIndex map[string]string // see libraryFileWith

	builtIns  *scope // of the prelude and the library; it lies around globals
	globals   *scope
	macros    map[string]*macro
	overrides map[string]*override
	steps     int // counted against maxStatements
	searched  int // names read, to find those that misspelt ones were meant to be
	gaveUp    bool
	data      []*symbol // the user's variables, then those of macro calls, in source order
	code      []instruction
	labels    []*symbol
	literals  int
	align     *pendingAlign

	choices []choice
	marks   []mark // in the order of the code

	nameBytesMet, nameBytesKept int
	tokensRead                  int

	subroutines []*subroutine // in source order, which is that of their code
	expanding   *subroutine   // nil in the main program

	literalStart, codeStart int
	result                  Result
}

func newAssembly(options Options) *assembly {
	return &assembly{
		Options:  options,
		quotes:   map[*diag.File]*text.Quotes{},
		chainTo:  map[*diag.File][]string{},
		included: map[string]bool{},
		macros:   map[string]*macro{},
		library:  library{macros: map[string]*macro{}},
	}
}

// Assemble translates source. The name appears in errors and symbols, and
// included files are found relative to it. An [*Error] lists every problem found.
func Assemble(name string, source []byte, options Options) (*Result, error) {
	return AssembleWith(name, source, options, nil)
}

// AssembleWith is [Assemble] with other values for constants. Each override is written as in the source, such as
// "ROUNDS=10", or "mix.N=2" for that of a subroutine. One for a constant that the source lacks is an error.
func AssembleWith(name string, source []byte, options Options, overrides []string) (*Result, error) {
	a := newAssembly(options)
	statements, err := a.read(name, source)
	if err != nil {
		return nil, err
	}
	for _, written := range overrides {
		if err := a.readOverride(written); err != nil {
			return nil, err
		}
	}
	a.expand(statements)
	if !a.gaveUp {
		fits := a.layOut()
		if fits {
			a.encode()
			a.checkBuffers()
		}
	}
	if a.errors.Len() > 0 {
		return nil, newError(a.errors)
	}
	a.warnOfMistakes()
	a.describe()
	a.result.Warnings = a.warnings.Warnings()
	return &a.result, nil
}

// An Error lists what is wrong with a source. [Assemble] returns one for every fault
// that has a place; a source that is too large, or is not text, gives a plain error.
type Error struct {
	Problems []Problem // in order of file and place

	list diag.List
}

// A Problem is one fault, and where it is.
type Problem struct {
	File    string
	Line    int // from 1
	Column  int // from 1, in characters
	Message string
	Hint    string // how to mend it, or ""
}

func newError(list diag.List) *Error {
	err := &Error{list: list}
	for _, problem := range list.Sorted() {
		err.Problems = append(err.Problems, Problem{
			File:    problem.Pos.File.Name,
			Line:    problem.Pos.Line(),
			Column:  problem.Pos.Column(),
			Message: problem.Message,
			Hint:    problem.Hint,
		})
	}
	return err
}

// Error shows each problem with its line, a caret, and the macro calls that led to it.
// Unlike the fields of a Problem, which quote the source as it is, the text is safe for a terminal.
func (e *Error) Error() string { return e.list.Error() }

// Unwrap returns the problems in the form that the toolchain's other readers share.
func (e *Error) Unwrap() error { return e.list.Err() }
