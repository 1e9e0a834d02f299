package load

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/text"
	"slxs/internal/value"
)

// ErrConstant means that a constant was to be set as if it were in memory.
var ErrConstant = errors.New("it is a constant, which takes no memory")

// Variable looks up a variable, a list, an element, or a part of a list.
func (p *Program) Variable(name string) (slxs.Symbol, error) {
	if p.hasConstant(name) {
		return slxs.Symbol{}, fmt.Errorf("%s is a constant, which takes no memory", name)
	}
	return value.Find(p.Symbols, name)
}

func (p *Program) hasConstant(name string) bool {
	return p.Assembly != nil && slices.Contains(p.Assembly.Constants, name)
}

func (p *Program) assign(assignment string) error {
	const shownBytes = 40
	name, values, ok := strings.Cut(assignment, "=")
	if !ok {
		shown := text.Clip(assignment, shownBytes)
		return fmt.Errorf("cannot set %q: write NAME=VALUE, or NAME=1,2,3 for a list", shown)
	}
	name = strings.TrimSpace(name)
	if p.hasConstant(name) {
		return fmt.Errorf("cannot set %s in %s: %w", name, p.Name, ErrConstant)
	}
	symbol, err := p.Variable(name)
	if err != nil {
		return fmt.Errorf("cannot set %s in %s: %w", name, p.Name, err)
	}
	a, err := value.To(symbol, values)
	if err != nil {
		return fmt.Errorf("cannot set %s: %w", name, err)
	}
	first, count := a.Symbol.Words()
	// Banks may leave out rows of zeros at the end.
	for len(p.Image) < max(int(first)+count, int(a.Symbol.LengthAt)+1) {
		p.Image = append(p.Image, make(slxs.Image, slxs.RowWords)...)
	}
	if err := p.refuseTwoLengths(a); err != nil {
		return fmt.Errorf("cannot set %s: %w", name, err)
	}
	value.Store(p.Image, a.Symbol, a.Values)
	p.Assigned = append(p.Assigned, a.Symbol)
	if a.File != "" {
		p.inputs = append(p.inputs, a.File)
	}
	return nil
}

// refuseTwoLengths keeps a buffer from changing the length of another that was set, if they share it.
func (p *Program) refuseTwoLengths(a value.Assignment) error {
	length := int(p.Image[a.Symbol.LengthAt])
	for _, other := range p.Assigned {
		shares := value.IsBuffer(other) && other.LengthAt == a.Symbol.LengthAt && other.Addr != a.Symbol.Addr
		if shares && length != len(a.Values) {
			return fmt.Errorf("it shares its length with %s, which has %s", other.Name, text.Count(length, "word"))
		}
	}
	return nil
}

func (p *Program) addView(request string) error {
	view, err := value.ParseView(request, p.Variable)
	if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	p.Views = append(p.Views, view)
	p.Printed = append(p.Printed, view.Symbol)
	return nil
}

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
