// Package rtl embeds the Verilog of the SLXS system, lists the FPGA boards that it has a top for, and loads a user's
// own design.
package rtl

import (
	"cmp"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"slxs/rtl/internal/project"
	"slxs/rtl/internal/sources"
)

//go:embed *.v sim boards
var embedded embed.FS

// DefaultBaud is the serial rate of an image, unless it is built for another.
const DefaultBaud = sources.DefaultBaud

// ErrNotRTL reports a folder that lacks the system's top.
var ErrNotRTL = project.ErrNotRTL

// Sources holds the files of an rtl folder, by slash-separated path.
type Sources map[string][]byte

// Design returns the names of the files that make up slxs_system: the Verilog at the top of the folder.
func (s Sources) Design() []string { return sources.Set(s).Design() }

// Embedded returns the built-in rtl folder.
func Embedded() Sources {
	files := sources.Set{}
	if err := files.Add(embedded, ".", "sim", "boards"); err != nil {
		panic(err) // the files are part of the binary
	}
	return Sources(files)
}

var builtIn = sync.OnceValue(func() sources.Set { return sources.Set(Embedded()) })

// Load reads a copy of the rtl folder, or returns the built-in one if dir is "".
// What the copy lacks of the subfolders comes from the built-in one.
//
// Deprecated: Use [LoadProject], which also reads file lists and single files.
func Load(dir string) (Sources, error) {
	files := Embedded()
	if dir == "" {
		return files, nil
	}
	for _, name := range files.Design() {
		delete(files, name)
	}
	if err := sources.Set(files).Add(os.DirFS(dir), ".", "sim", "boards"); err != nil {
		return nil, fmt.Errorf("cannot read the RTL in %s: %w", dir, err)
	}
	if files["slxs_system.v"] == nil {
		return nil, fmt.Errorf("%s has no slxs_system.v, so it is %w", dir, ErrNotRTL)
	}
	return files, nil
}

// A Project is a user's design. Its files stay where they lie, and every path in it is absolute.
type Project struct {
	// Root is the project's folder, or that of its file list. A relative $readmemh starts here.
	Root string
	// Files are the sources, in the order in which to compile them.
	Files []string
	// IncludeDirs are searched, in order, for an `include.
	IncludeDirs []string
	// A module that Files lack is looked for in LibraryFiles, and in LibraryDirs as its name with one of
	// LibraryExtensions.
	LibraryFiles, LibraryDirs, LibraryExtensions []string
	// Defines are macros, each NAME or NAME=VALUE.
	Defines []string
	// Languages holds the standards that a list states, such as "1364-2005", by extension, such as ".v".
	// The key "" stands for all other files. See [Project.Language].
	Languages map[string]string
	// VerilatorOptions are a list's other options that change the simulation, such as --no-assert.
	VerilatorOptions []string
	// Sources holds the rest: sim, boards, and the built-in modules that the project lacks. Its Design is
	// compiled after Files.
	Sources Sources
	// Warnings tell of what was left out or chosen, where the user may have meant otherwise.
	Warnings []error

	// shownRoot is Root as the user wrote it, for messages.
	shownRoot string
	// declaredIn holds the file of each module that the project brings.
	declaredIn map[string]string
}

// LoadProject reads the folder, file list or single Verilog file at path, or takes the built-in design if path is "".
// The defines add to its macros, and replace those of the same name.
func LoadProject(path string, defines ...string) (*Project, error) {
	p, err := project.Load(builtIn(), path, defines)
	if err != nil {
		return nil, err
	}
	return &Project{
		Root: p.Root, Files: p.Files, IncludeDirs: p.IncludeDirs,
		LibraryFiles: p.LibraryFiles, LibraryDirs: p.LibraryDirs, LibraryExtensions: p.LibraryExtensions,
		Languages: p.Languages, VerilatorOptions: p.VerilatorOptions,
		Defines: p.Defines, Sources: Sources(p.Sources), Warnings: p.Warnings, shownRoot: p.ShownRoot,
		declaredIn: p.DeclaredIn,
	}, nil
}

// Language returns the standard that the project states for one of its own files, or "" if it states none.
func (p *Project) Language(path string) string {
	return cmp.Or(p.Languages[filepath.Ext(path)], p.Languages[""])
}

// Board returns the board of that name, which may be the project's own.
func (p *Project) Board(name string) (Board, error) {
	board, err := sources.Set(p.Sources).FindBoard(p.shownRoot, name)
	return Board(board), err
}

// BoardNames returns the sorted names of the built-in boards and the project's own.
func (p *Project) BoardNames() []string { return sources.Set(p.Sources).BoardNames() }

// A Board is an FPGA board. Its top is boards/NAME.v, its pins are in boards/NAME.pcf or .lpf, and the rest is
// in boards/NAME.json.
type Board struct {
	Name            string
	Device, Package string // as nextpnr names them, in lower case
	InputHz         int    // of the oscillator that feeds the PLL
	USB             string // vendor:product of its serial chip
	Channel         int    // the chip's channel that reaches the FPGA's UART
	// Programmer is the command that loads an image, whose file name goes last.
	Programmer []string
	// Baud is the serial rate of its image, unless that is built for another.
	Baud int
	// NoPLL says that the top takes no PLL settings, and runs the system at InputHz.
	NoPLL bool
	// Pace is the bytes a second that its USB bridge bears towards the FPGA. 0 is as many as the line carries.
	Pace int
	// Product, if set, is part of the name that its serial chip gives itself. A chip without it is another device's.
	Product string
	// SharesTop, if set, is the NAME of its top and its pin file, which are another board's.
	SharesTop string
}

// Top returns the name of the board's top module. A Verilog name has no hyphen.
func (b Board) Top() string { return sources.TopOf(cmp.Or(b.SharesTop, b.Name)) }

// Boards returns the built-in boards, in the order of their names.
func Boards() []Board {
	var boards []Board
	for _, name := range builtIn().BoardNames() {
		board, err := builtIn().Describe("", name)
		if err != nil {
			panic(err) // the files are part of the binary
		}
		boards = append(boards, Board(board))
	}
	return boards
}

// FindBoard returns the built-in board of that name.
//
// Deprecated: Use [Project.Board], which also finds a project's own boards. LoadProject("") is the built-in project.
func FindBoard(name string) (Board, error) { return (&Project{Sources: Embedded()}).Board(name) }

// BoardNames lists the built-in boards for a message.
func BoardNames() string { return strings.Join(builtIn().BoardNames(), ", ") }

// A Netlist is a board's top after synthesis, ready to simulate.
type Netlist struct {
	Verilog []byte // module netlist, with the pins of slxs_system
	Cells   []byte // the models of the FPGA's cells
	Divider int    // clocks in a bit on the serial line
}
