package load

import (
	"errors"
	"fmt"
	"slices"

	"slxs/guest"
	"slxs/guest/fortis"
	"slxs/guest/slede8"
	"slxs/internal/text"
)

var (
	// ErrWhichMachine means that a guest's source could be for either machine.
	ErrWhichMachine = errors.New("its name does not tell the machine")
	// ErrOtherMachine means that a binary is marked for another machine than the one asked for.
	ErrOtherMachine = errors.New("a SLEDE8 binary")
)

// A GuestSourceError is a guest's source that was given as another machine's.
type GuestSourceError struct {
	File    string
	Machine guest.Machine
	Wanted  guest.Machine // nil for SLXS itself
}

func (e *GuestSourceError) Error() string {
	return fmt.Sprintf("%s looks like source for the machine %s", e.File, e.Machine.Name())
}

// GuestMachines returns every kind of guest.
func GuestMachines() []guest.Machine { return []guest.Machine{slede8.Machine{}, fortis.Machine{}} }

// A GuestProgram is a guest's program, and how it was read.
type GuestProgram struct {
	*guest.Program
	FromSource bool
	Warnings   []error
}

// Guest reads a guest's source or binary. A machine that is not nil overrides the guess.
func Guest(name string, machine guest.Machine) (*GuestProgram, error) {
	data, err := text.ReadInput(name)
	if err != nil {
		return nil, err
	}
	piped := text.IsStdin(name)
	name = text.InputName(name)
	guessed, isSource, err := guessGuest(name, data)
	if err != nil {
		return nil, err
	}
	chosen := machine != nil
	if guessed == nil && piped {
		guessed = machineOfSource(data)
	}
	switch {
	case machine == nil && guessed == nil:
		return nil, whichMachine(name, data)
	case machine == nil:
		machine = guessed
	case machine != guessed && hasMark(data, slede8.Magic):
		return nil, fmt.Errorf("%s is %w", name, ErrOtherMachine)
	}

	read := machine.Load
	if isSource {
		read = machine.Assemble
	}
	program, err := read(name, data)
	if err != nil && isSource {
		if other := machineOfSource(data); other != nil && other != machine {
			if chosen {
				return nil, &GuestSourceError{File: name, Machine: other, Wanted: machine}
			}
			program, err = other.Assemble(name, data)
		}
	}
	if err != nil {
		return nil, err
	}
	p := &GuestProgram{Program: program, FromSource: isSource}
	nibbles := 2 * len(p.Memory)
	if slices.ContainsFunc(p.ROM, func(target int) bool { return target >= nibbles }) {
		const warning = "a jump target lies past the end of %s; it may be cut short, or no Fortis binary"
		p.Warnings = append(p.Warnings, fmt.Errorf(warning, name))
	}
	return p, nil
}

func whichMachine(name string, data []byte) error {
	likeness := ""
	if machine := machineOfSource(data); machine != nil {
		likeness = " that looks like source for " + machine.Name()
	}
	return fmt.Errorf("%s is text%s, and %w; end that in .s8asm, .asm or .fortis", name, likeness, ErrWhichMachine)
}
