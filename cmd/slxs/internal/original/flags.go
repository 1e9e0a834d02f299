package original

import (
	"errors"
	"fmt"
	"strings"

	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/ihex"
	"slxs/internal/text"
)

// Help describes the flags.
const Help = `The flags of the 2016 Python tool work too, with no command, in any order and joined (-fs):
  -i, --input SOURCE   assemble into output_files/output.txt
  -f, --intel_hex      turn that into the four banks
  -s, --simulator      run the banks, and write simulator_output.txt
  -p NAMES             with -s, print variables before and after
  -D NAME=VALUE        with -i, override a constant (our addition)
  -u                   reserve at least five rows for literals`

// A Call is a command line in the form of the 2016 tool.
type Call struct {
	// Help asks for the help, in place of any stage.
	Help bool

	source     string
	writeBanks bool
	simulate   bool
	printed    []string
	maxCycles  uint64
	load       load.Options
	given      cmdline.Givens
}

// An option is one flag. It has either turnOn or take.
type option struct {
	letter byte
	long   string
	// exact is set on our own additions, so that they make no abbreviation of the 2016 tool ambiguous.
	exact  bool
	addsUp bool
	turnOn func(*Call)
	take   func(*Call, string) error
}

var options = []option{
	{letter: 'i', long: "input", take: (*Call).takeSource},
	{letter: 'f', long: "intel_hex", turnOn: func(c *Call) { c.writeBanks = true }},
	{letter: 's', long: "simulator", turnOn: func(c *Call) { c.simulate = true }},
	{letter: 'p', addsUp: true, take: (*Call).takePrinted},
	{letter: 'u', turnOn: func(c *Call) { c.load.PadLiterals = true }},
	{letter: 'D', addsUp: true, take: (*Call).takeConstant},
	{letter: 'h', long: "help", turnOn: func(c *Call) { c.Help = true }},
	{long: "max-cycles", exact: true, take: (*Call).takeMaxCycles},
	{long: "input-format", exact: true, take: (*Call).takeFormat},
}

func (o option) name() string {
	if o.letter == 0 {
		return "--" + o.long
	}
	return "-" + string(o.letter)
}

func (c *Call) turnOn(o option) {
	c.given = append(c.given, cmdline.Given{Flag: o.name(), Value: "true"})
	o.turnOn(c)
}

// unused returns a warning for each flag and value that has no effect.
func (c *Call) unused() []error {
	warnings := c.given.Dropped()
	if c.source == "" && c.given.Has("-u") {
		warnings = append(warnings, errors.New("-u is not used without -i"))
	}
	for _, flag := range []string{"--max-cycles", "--input-format"} {
		if !c.simulate && c.given.Has(flag) {
			warnings = append(warnings, fmt.Errorf("%s is not used without -s", flag))
		}
	}
	return warnings
}

func (c *Call) takeSource(value string) error {
	c.source = value
	return nil
}

func (c *Call) takeConstant(value string) error {
	c.load.Constants = append(c.load.Constants, value)
	return nil
}

func (c *Call) takePrinted(value string) error {
	c.printed = append(c.printed, cmdline.SplitNames([]string{value})...)
	return nil
}

func (c *Call) takeMaxCycles(value string) (err error) {
	c.maxCycles, err = text.ParseCount(value, 0, cmdline.MostCycles)
	return err
}

func (c *Call) takeFormat(value string) error {
	c.load.BankFormat = ihex.Format(value)
	return nil
}

// A parser reads flags as Python does. urfave/cli cannot: it knows no -ior.txt, and no --sim.
type parser struct {
	call Call
	rest []string
}

// Parse reads a command line.
func Parse(args []string) (*Call, error) {
	p := &parser{call: Call{maxCycles: cmdline.DefaultMaxCycles}, rest: args}
	for len(p.rest) > 0 {
		if err := p.flag(p.next()); err != nil {
			return nil, err
		}
	}
	c := &p.call
	if c.source == "" && !c.writeBanks && !c.simulate && !c.Help {
		return nil, errors.New(`nothing to do: give a command, or -i, -f or -s; see "slxs --help"`)
	}
	if c.source == "" && len(c.load.Constants) > 0 {
		return nil, errors.New("-D needs -i SOURCE, as it overrides a constant there")
	}
	return c, nil
}

func (p *parser) next() string {
	arg := p.rest[0]
	p.rest = p.rest[1:]
	return arg
}

func (p *parser) flag(arg string) error {
	switch {
	case !cmdline.IsFlag(arg):
		return fmt.Errorf("unexpected argument %q; a source file follows -i", arg)
	case arg == "-help":
		return p.long("--help")
	case strings.HasPrefix(arg, "--"):
		return p.long(arg)
	}
	return p.letters(arg)
}

// long reads --name or --name=value, where name may be cut short.
func (p *parser) long(arg string) error {
	name, value, hasValue := strings.Cut(arg[len("--"):], "=")
	var matches []option
	for _, o := range options {
		if o.long != "" && (o.long == name || !o.exact && strings.HasPrefix(o.long, name)) {
			matches = append(matches, o)
		}
	}
	if len(matches) != 1 || hasValue && matches[0].take == nil {
		return unknownFlag(arg)
	}
	if matches[0].take != nil {
		return p.value(arg, matches[0], value)
	}
	p.call.turnOn(matches[0])
	return nil
}

// letters reads joined flags. The first that takes a value takes the rest of the word.
func (p *parser) letters(arg string) error {
	for at := 1; at < len(arg); at++ {
		o, known := byLetter(arg[at])
		if !known {
			return unknownFlag(arg)
		}
		if o.take != nil {
			return p.value(arg, o, strings.TrimPrefix(arg[at+1:], "="))
		}
		p.call.turnOn(o)
	}
	return nil
}

func byLetter(letter byte) (option, bool) {
	for _, o := range options {
		if o.letter == letter {
			return o, true
		}
	}
	return option{}, false
}

// value gives an option the value that was joined to it, or else the next word.
func (p *parser) value(arg string, o option, value string) error {
	if value == "" && len(p.rest) > 0 && !cmdline.IsFlag(p.rest[0]) {
		value = p.next()
	}
	if value == "" {
		return fmt.Errorf(`%s needs a value; see "slxs --help"`, arg)
	}
	p.call.given = append(p.call.given, cmdline.Given{Flag: o.name(), Value: value, AddsUp: o.addsUp})
	if err := o.take(&p.call, value); err != nil {
		return fmt.Errorf("%s: %w", arg, err)
	}
	return nil
}

func unknownFlag(arg string) error { return fmt.Errorf(`unknown flag %s; see "slxs --help"`, arg) }
