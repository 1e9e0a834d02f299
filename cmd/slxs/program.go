package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/assembler"
	"slxs/fixtures"
	"slxs/ihex"
	"slxs/internal/suggest"
	"slxs/internal/text"
)

const (
	outputDir = "output_files"
	imageFile = "output.txt"

	programHelp = `A PROGRAM is a source file, a folder with mem0.hex to mem3.hex, one of those,
a dump, or the name of a built-in example. Left out, it is ./output_files.`
)

var bankName = regexp.MustCompile(`^mem[0-3]\.hex$`)

// A program is a loaded PROGRAM argument.
type program struct {
	slxs.Program
	name    string
	printed []slxs.Symbol // what -p asks for
}

// A loader reads programs as the flags say.
type loader struct {
	*console
	padLiterals bool
	format      ihex.Format
}

func sourceFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("u", "reserve at least five rows for literals, as the 2016 tool does"),
		&cli.StringSliceFlag{Name: "set", KeepSpace: true, Usage: "change a variable or list first: `NAME=VALUE`, NAME=1,2,3 or NAME=hex:0a0b"},
	}
}

func programFlags() []cli.Flag {
	return append(sourceFlags(), &cli.StringFlag{Name: "input-format", Usage: "read the addresses in banks as `word|byte`"})
}

func (con *console) loader(c *cli.Context) loader {
	return loader{con, c.Bool("u"), ihex.Format(c.String("input-format"))}
}

// loadArgument loads the command's one optional PROGRAM.
func (con *console) loadArgument(c *cli.Context) (*program, error) {
	name, err := arguments(c, 0, 1)
	if err != nil {
		return nil, err
	}
	return con.loadProgram(c, name)
}

// loadProgram loads a PROGRAM, and applies --set and -p.
func (con *console) loadProgram(c *cli.Context, name string) (*program, error) {
	p, err := con.loader(c).load(name)
	if err == nil {
		err = p.set(c.StringSlice("set"))
	}
	if err == nil {
		err = p.choosePrinted(c.StringSlice("print"))
	}
	return p, err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (l loader) load(name string) (*program, error) {
	if !slices.Contains([]ihex.Format{ihex.Detect, ihex.Word, ihex.Byte}, l.format) {
		return nil, fmt.Errorf("--input-format must be word or byte, not %q", l.format)
	}
	switch {
	case name == "" && !exists(outputDir):
		return nil, fmt.Errorf("no program given, and there is no %s folder here; "+
			"pass a source file, a folder of banks, a dump, or a name from \"slxs examples\"", outputDir)
	case name == "":
		return l.banks(outputDir)
	case isFolder(name) && !namesExample(name):
		return l.banks(name)
	case bankName.MatchString(filepath.Base(name)):
		return l.banks(filepath.Dir(name))
	}
	file, data, err := readSource(name)
	if err != nil {
		return nil, err
	}
	if slxs.IsDump(data) {
		image, err := slxs.ParseDump(name, data)
		return l.withSymbols(name, filepath.Dir(name), image), err
	}
	result, err := l.assemble(file, data)
	if err != nil {
		return nil, err
	}
	return &program{Program: result.Program, name: name}, nil
}

// namesExample reports whether name means a built-in example. A file, or a folder of banks, of that name wins.
func namesExample(name string) bool {
	_, known := fixtures.Find(name)
	return known && (!exists(name) || isFolder(name) && !exists(filepath.Join(name, ihex.BankFile(0))))
}

// readSource reads a file or a built-in example.
func readSource(name string) (file string, data []byte, err error) {
	if namesExample(name) {
		example, _ := fixtures.Find(name)
		return example.File(), example.Source, nil
	}
	data, err = text.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) && filepath.Base(name) == name {
		err = fmt.Errorf("%w, and %w", err, noExample(name))
	}
	return name, data, err
}

func noExample(name string) error {
	var names []string
	for _, example := range fixtures.All() {
		names = append(names, example.Name)
	}
	if near := suggest.Closest(strings.TrimSuffix(name, ".slxs"), slices.Values(names)); near != "" {
		return fmt.Errorf("no example is called %q; did you mean %s?", name, near)
	}
	return fmt.Errorf("no example is called %q; \"slxs examples\" lists them", name)
}

var intelHexStart = regexp.MustCompile(`^\s*:[0-9a-fA-F]{10}`)

func (l loader) assemble(file string, data []byte) (*assembler.Result, error) {
	if intelHexStart.Match(data) {
		return nil, fmt.Errorf("%s is Intel HEX, not source; banks are read from a folder, as mem0.hex to mem3.hex", file)
	}
	result, err := assembler.Assemble(file, data, assembler.Options{PadLiterals: l.padLiterals})
	if err != nil {
		return nil, err
	}
	for _, warning := range result.Warnings {
		l.notef("%s", warning)
	}
	return result, nil
}

func (l loader) banks(dir string) (*program, error) {
	image, err := ihex.Read(dir, l.format)
	if err != nil {
		return nil, err
	}
	if path := filepath.Join(dir, imageFile); exists(path) {
		if dump, err := readDump(path); err != nil || *dump.Memory() != *image.Memory() {
			l.notef("slxs: warning: %s disagrees with the banks beside it, which are used; \"slxs asm\" or \"slxs -f\" writes new ones", path)
		}
	}
	return l.withSymbols(dir, dir, image), nil
}

func readDump(path string) (slxs.Image, error) {
	data, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return slxs.ParseDump(path, data)
}

func (l loader) withSymbols(name, dir string, image slxs.Image) *program {
	symbols, err := ihex.ReadSymbols(dir, image)
	if err != nil {
		l.notef("slxs: warning: %v; going on without names", err)
	}
	return &program{Program: slxs.Program{Image: image, Symbols: symbols}, name: name}
}
