package project

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	clocksMacro = "SLXS_CLOCKS_PER_CYCLE"
	// The tracker takes one clock more without a retirement for a hang.
	mostClocks = 254
)

var (
	// toolMacros are those that Verilator or Yosys may define by itself.
	toolMacros = []string{
		"VERILATOR", "verilator", "verilator3", "SYSTEMVERILOG", "YOSYS", "SYNTHESIS", "FORMAL",
		"ICE40_HX", "ICE40_LP", "ICE40_U",
	}
	wellFormedDefine = regexp.MustCompile(`^[A-Za-z_]\w*(=\PC*)?$`)
)

func macroName(define string) string {
	name, _, _ := strings.Cut(define, "=")
	return name
}

// define adds macros. Of two with one name, the later stays.
func (l *loader) define(defines []string) error {
	for _, define := range defines {
		if !wellFormedDefine.MatchString(define) {
			return fmt.Errorf("cannot define %q: write NAME or NAME=VALUE, with a name of letters, digits and '_'",
				define)
		}
		name := macroName(define)
		l.Defines = slices.DeleteFunc(l.Defines, func(old string) bool { return macroName(old) == name })
		l.Defines = append(l.Defines, define)
		l.macros[name] = true
	}
	return nil
}

// checkMacros checks the stated clocks, and warns of those of the given defines that have no effect.
func (l *loader) checkMacros(given []string) error {
	clocks, err := l.statedClocks()
	if err != nil {
		return err
	}
	var names []string
	for _, define := range given {
		names = append(names, macroName(define))
	}
	if clocks != "" {
		names = append(names, clocksMacro)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if !l.readsMacro(name) {
			l.warn("the macro %s is defined, but no source seems to use it", name)
		}
	}
	return nil
}

func (l *loader) readsMacro(name string) bool {
	for _, file := range l.taken {
		if file.Expands[name] || file.Tests[name] {
			return true
		}
	}
	use := regexp.MustCompile("`(ifn?def\\s+|elsif\\s+)?" + name + `\b`)
	for _, data := range l.Sources {
		if use.Match(data) {
			return true
		}
	}
	return false
}

// statedClocks returns "" if the project gives no plain number.
func (l *loader) statedClocks() (clocks string, err error) {
	for _, define := range l.Defines {
		name, value, _ := strings.Cut(define, "=")
		if name != clocksMacro {
			continue
		}
		if err := checkClocks(value); err != nil {
			return "", err
		}
		clocks = value
	}
	for _, file := range l.taken {
		for _, macro := range file.Macros {
			isNumber := macro.Value != "" && strings.Trim(macro.Value, "0123456789") == ""
			if macro.Name != clocksMacro || macro.Conditional || !isNumber {
				continue
			}
			err := checkClocks(macro.Value)
			if err == nil && clocks != "" && clocks != macro.Value {
				err = fmt.Errorf("%s is %s here, but %s elsewhere", clocksMacro, macro.Value, clocks)
			}
			if err != nil {
				return "", fmt.Errorf("%s:%d: %w", l.show(file.path), macro.Line, err)
			}
			clocks = macro.Value
		}
	}
	return clocks, nil
}

func checkClocks(value string) error {
	clocks, err := strconv.Atoi(value)
	if err != nil || clocks < 1 || clocks > mostClocks {
		return fmt.Errorf("%s must be a number from 1 to %d, not %q", clocksMacro, mostClocks, value)
	}
	return nil
}
