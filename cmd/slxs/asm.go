package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/assembler"
	"slxs/ihex"
	"slxs/internal/atomicfile"
)

func (con *console) asmCommand() *cli.Command {
	return &cli.Command{
		Name: "asm", ArgsUsage: "SOURCE",
		Usage:       "assemble a program into four Intel HEX banks",
		Description: "Writes output.txt, mem0.hex to mem3.hex and symbols.json.\n\nExample:\n  slxs asm sieve -o banks --listing",
		Flags: slices.Concat(sourceFlags(), []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Value: outputDir, Usage: "write into `DIR`"},
			&cli.StringFlag{Name: "format", Value: string(ihex.Word), Usage: "`word|byte|memh`: byte is standard Intel HEX, and memh adds files for $readmemh"},
			switchFlag("listing", "print addresses, words, source and symbols"),
			jsonFlag(),
		}),
		Action: con.asm,
	}
}

func (con *console) asm(c *cli.Context) error {
	name, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	dir := c.String("output")
	if dir == "" {
		return errors.New("-o is empty; name a folder")
	}
	result, err := con.loader(c).assembleFile(name)
	if err != nil {
		return err
	}
	p := &program{Program: result.Program, name: name}
	if err := p.set(c.StringSlice("set")); err != nil {
		return err
	}
	files, err := ihex.Encode(p.Image, ihex.Format(c.String("format")))
	if err != nil {
		return err
	}
	if err := writeImage(dir, name, &p.Program, files); err != nil {
		return err
	}

	report := struct {
		Words   int                  `json:"words"`
		Symbols map[string]slxs.Addr `json:"symbols"`
		Listing string               `json:"listing,omitempty"`
	}{Words: len(p.Image), Symbols: map[string]slxs.Addr{}}
	for _, symbol := range p.Names {
		report.Symbols[symbol.Name] = symbol.Addr
	}
	if c.Bool("listing") {
		report.Listing = result.Listing()
		con.printf("%s", report.Listing)
	}
	con.printSizes(result)
	con.printf("Wrote %s and the four banks to %s", imageFile, dir)
	con.printJSON(report)
	return nil
}

func (l loader) assembleFile(name string) (*assembler.Result, error) {
	file, data, err := readSource(name)
	if err != nil {
		return nil, err
	}
	if slxs.IsDump(data) {
		return nil, fmt.Errorf("%s is a dump, not source; run, flash and cosim take it as it is", file)
	}
	return l.assemble(file, data)
}

// writeImage writes the program's dump and symbols into dir, together with files.
func writeImage(dir, source string, p *slxs.Program, files map[string][]byte) (err error) {
	files[imageFile] = p.Image.Dump()
	if files[ihex.SymbolsFile], err = ihex.EncodeSymbols(p); err != nil {
		return err
	}
	for name := range files {
		if err := refuseOverwrite(filepath.Join(dir, name), source); err != nil {
			return err
		}
	}
	return atomicfile.WriteAll(dir, files)
}

func (con *console) printSizes(result *assembler.Result) {
	variables, total := result.VariableWords*slxs.WordBits, len(result.Image)*slxs.WordBits
	con.printf("Size of variables: %d bits\nSize of code: %d bits\nSize of program: %d bits", variables, total-variables, total)
}
