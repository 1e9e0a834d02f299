package load

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

var (
	// ErrNotVerilog means that a constant was given as a Verilog macro, which would leave the program as it is.
	ErrNotVerilog = errors.New("a Verilog macro does not change it")
	// ErrOnlyVerilog is the warning that takes its place where the macro may be meant for the user's design.
	ErrOnlyVerilog = errors.New("the macro of that name changes only the Verilog")
)

// checkVerilogMacros looks for a macro that was probably meant to override a constant.
func (p *Program) checkVerilogMacros(options Options) error {
	for _, macro := range options.VerilogMacros {
		name := definedName(macro)
		if !p.hasConstant(name) {
			continue
		}
		subject := fmt.Sprintf("%s is a constant of %s", name, p.Name)
		if !options.OwnVerilog {
			return fmt.Errorf("%s, and %w", subject, ErrNotVerilog)
		}
		overrides := func(constant string) bool { return definedName(constant) == name }
		if !slices.ContainsFunc(options.Constants, overrides) {
			p.Warnings = append(p.Warnings, fmt.Errorf("%s, and %w", subject, ErrOnlyVerilog))
		}
	}
	return nil
}

// definedName returns the NAME of NAME=VALUE.
func definedName(definition string) string {
	name, _, _ := strings.Cut(definition, "=")
	return strings.TrimSpace(name)
}
