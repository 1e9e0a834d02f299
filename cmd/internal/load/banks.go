package load

import (
	"errors"
	"fmt"
	"path/filepath"

	"slxs"
	"slxs/ihex"
	"slxs/internal/filelock"
	"slxs/internal/text"
)

const (
	// DefaultDir is where the 2016 tool keeps its files, and where a program is sought if none is named.
	DefaultDir = "output_files"
	// DumpFile is the dump that lies beside the banks.
	DumpFile = "output.txt"
)

// ErrStaleDump is the warning that DumpFile and the banks hold different programs.
var ErrStaleDump = errors.New("disagrees with the banks beside it, which are used")

// Dump reads a file that must be a dump.
func Dump(path string) (slxs.Image, error) {
	data, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return slxs.ParseDump(path, data)
}

// HasBanks reports whether dir holds any bank. The first is missing while a writer is at work, or if it was killed.
func HasBanks(dir string) bool {
	for bank := range slxs.RowWords {
		if Exists(filepath.Join(dir, ihex.BankFile(bank))) {
			return true
		}
	}
	return false
}

func (p *Program) readBanks(dir string, format ihex.Format) error {
	unlock, err := filelock.ForReading(filepath.Clean(dir))
	if err != nil {
		return err
	}
	defer unlock()
	image, err := ihex.Read(dir, format)
	if err != nil {
		return err
	}
	p.Name = dir
	p.Image = image
	p.fromBanks = true
	for bank := range slxs.RowWords {
		p.inputs = append(p.inputs, filepath.Join(dir, ihex.BankFile(bank)))
	}
	if path := filepath.Join(dir, DumpFile); Exists(path) {
		dump, err := Dump(path)
		if err != nil || *dump.Memory() != *image.Memory() {
			p.Warnings = append(p.Warnings, fmt.Errorf("%s %w", path, ErrStaleDump))
		}
	}
	p.readSymbols(dir)
	return nil
}

func (p *Program) readSymbols(dir string) {
	p.inputs = append(p.inputs, filepath.Join(dir, ihex.SymbolsFile))
	symbols, err := ihex.ReadSymbols(dir, p.Image)
	if err != nil {
		p.Warnings = append(p.Warnings, fmt.Errorf("%w; going on without names", err))
	}
	p.Symbols = symbols
}
