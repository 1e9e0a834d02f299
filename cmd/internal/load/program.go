// Package load reads a program in any of its forms: source, banks, a dump, or a built-in example.
// It returns its warnings, and prints nothing.
package load

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"

	"slxs"
	"slxs/assembler"
	"slxs/ihex"
	"slxs/internal/text"
	"slxs/internal/value"
)

// ErrNoProgram means that none was named, and DefaultDir is missing.
var ErrNoProgram = errors.New("no program given, and there is no " + DefaultDir + " folder here")

// Options say how to read a program, and what to do to it before it is used.
type Options struct {
	PadLiterals bool
	BankFormat  ihex.Format
	// Constants overrides those of a source, each NAME=VALUE.
	Constants []string
	// VerilogMacros are those given for the design. One that is named like a constant is taken for a slip,
	// but gets only a warning with OwnVerilog, which may well share a name with the program.
	VerilogMacros []string
	OwnVerilog    bool
	// Set holds assignments, each NAME=VALUES.
	Set []string
	// Print names what the caller will show, each NAME or NAME=FORM.
	Print []string
	// Outputs are the files that the caller will write. None may be an input.
	Outputs []string
}

// A Program is ready to run.
type Program struct {
	slxs.Program
	// Name loads it again.
	Name string
	// Assembly is set if it came from source.
	Assembly *assembler.Result
	// SourceFile and SourceText are that source, without what it includes.
	SourceFile string
	SourceText []byte
	// Assigned holds the words that Options.Set gave values.
	Assigned []slxs.Symbol
	// Stored is the image before that, or nil if nothing was set.
	Stored slxs.Image
	// Views are what Options.Print asks for, and Printed holds their words. value.Save writes their files.
	Views    []value.View
	Printed  []slxs.Symbol
	Warnings []error

	inputs    []string // the files that were read
	fromBanks bool
}

var bankName = regexp.MustCompile(`^mem[0-3]\.hex$`)

// Any loads a program in whatever form name has. An empty name means DefaultDir.
// The result is never nil: after an error it holds the warnings so far, which may explain it.
func Any(name string, options Options) (*Program, error) {
	p := &Program{Name: name}
	if err := p.read(options); err != nil {
		return p, err
	}
	return p, p.prepare(options)
}

// Source is Any for a program that must be source.
func Source(name string, options Options) (*Program, error) {
	p := &Program{Name: name}
	file, data, err := readSource(name)
	if err != nil {
		return p, err
	}
	if slxs.IsDump(data) {
		return p, fmt.Errorf("%s is %w", file, ErrNotSource)
	}
	if err := p.assemble(file, data, options); err != nil {
		return p, err
	}
	return p, p.prepare(options)
}

func (p *Program) read(options Options) error {
	switch {
	case p.Name == "" && !Exists(DefaultDir):
		return ErrNoProgram
	case p.Name == "":
		return p.readBanks(DefaultDir, options.BankFormat)
	case isFolder(p.Name) && !namesExample(p.Name) && !text.IsStdin(p.Name):
		return p.readBanks(p.Name, options.BankFormat)
	case bankName.MatchString(filepath.Base(p.Name)):
		return p.readBanks(filepath.Dir(p.Name), options.BankFormat)
	}
	file, data, err := readSource(p.Name)
	if err != nil {
		return err
	}
	if !slxs.IsDump(data) {
		return p.assemble(file, data, options)
	}
	p.Image, err = slxs.ParseDump(file, data)
	if err != nil {
		return err
	}
	p.readSymbols(filepath.Dir(file))
	return nil
}

func (p *Program) prepare(options Options) error {
	p.inputs = append(p.inputs, p.Name)
	// This comes before any other error, after which a report would still be written.
	if err := p.RefuseOverwrite(options.Outputs...); err != nil {
		return err
	}
	if len(options.Constants) > 0 && p.Assembly == nil {
		return fmt.Errorf("%s is %w", text.InputName(p.Name), ErrNoConstants)
	}
	if err := p.checkVerilogMacros(options); err != nil {
		return err
	}
	if len(options.Set) > 0 {
		p.Stored = slices.Clone(p.Image)
	}
	for _, assignment := range options.Set {
		if err := p.assign(assignment); err != nil {
			return err
		}
	}
	p.warnOfUnused(options)
	p.warnOfStaleCopies()
	for _, request := range options.Print {
		if err := p.addView(request); err != nil {
			return err
		}
	}
	if err := p.checkOutputs(options.Outputs); err != nil {
		return err
	}
	return nil
}

// The warnings of options that have no effect.
var (
	ErrNoPadding    = errors.New("is assembled already, so no rows can be reserved for literals")
	ErrNoBankFormat = errors.New("is not banks, so it has no format to choose")
	ErrOverwritten  = errors.New("is not used, since later values replace it")
)

func (p *Program) warnOfUnused(options Options) {
	const shownBytes = 80
	if options.PadLiterals && p.Assembly == nil {
		p.Warnings = append(p.Warnings, fmt.Errorf("%s %w", text.InputName(p.Name), ErrNoPadding))
	}
	if options.BankFormat != ihex.Detect && !p.fromBanks {
		p.Warnings = append(p.Warnings, fmt.Errorf("%s %w", text.InputName(p.Name), ErrNoBankFormat))
	}
	setBy := map[int]int{} // the last assignment to each address
	for i, symbol := range p.Assigned {
		first, count := symbol.Words()
		for offset := range count {
			setBy[int(first)+offset] = i
		}
		if value.IsBuffer(symbol) {
			setBy[int(symbol.LengthAt)] = i
		}
	}
	counts := make([]bool, len(p.Assigned))
	for _, i := range setBy {
		counts[i] = true
	}
	for i, assignment := range options.Set {
		if _, words := p.Assigned[i].Words(); words > 0 && !counts[i] {
			p.Warnings = append(p.Warnings, fmt.Errorf("%s %w", text.Clip(assignment, shownBytes), ErrOverwritten))
		}
	}
}
