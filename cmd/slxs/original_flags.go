package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/ihex"
)

const originalHelp = `The flags of the 2016 Python tool work too, in any order and joined (-fs):
  -i, --input SOURCE   assemble into output_files/output.txt
  -f, --intel_hex      turn that into the four banks
  -s, --simulator      run the banks, and write simulator_output.txt
  -p NAMES             with -s, print variables before and after
  -u                   reserve at least five rows for literals`

type originalCall struct {
	source                                  string
	writeBanks, simulate, padLiterals, help bool
	printed                                 []string
	maxCycles                               uint64
	format                                  ihex.Format
}

// The letters m and n only stand for their long flags.
var originalLongFlags = map[string]byte{
	"input": 'i', "intel_hex": 'f', "simulator": 's', "help": 'h', "max-cycles": 'm', "input-format": 'n',
}

// isOriginalCall reports whether args are flags with no command. A source may be named like a command.
func isOriginalCall(app *cli.App, args []string) bool {
	if len(args) == 0 || !isFlag(args[0]) || slices.Contains([]string{"--version", "-v"}, args[0]) {
		return false
	}
	_, err := parseOriginal(args)
	return err == nil || !slices.ContainsFunc(args, func(arg string) bool { return app.Command(arg) != nil })
}

// parseOriginal reads flags as Python does. urfave/cli cannot: it knows no -ior.txt, and no --sim.
func parseOriginal(args []string) (call originalCall, err error) {
	call.maxCycles = defaultMaxCycles
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		letters, err := originalLetters(arg)
		if err != nil {
			return call, err
		}
		for letters != "" {
			letter, value := letters[0], ""
			if letters = letters[1:]; strings.IndexByte("ipmn", letter) >= 0 {
				if value, letters = strings.TrimPrefix(letters, "="), ""; value == "" && len(args) > 0 && !isFlag(args[0]) {
					value, args = args[0], args[1:]
				}
				if value == "" {
					return call, fmt.Errorf("%s needs a value; see \"slxs --help\"", arg)
				}
			}
			if err := call.apply(letter, value); err != nil {
				return call, fmt.Errorf("%s: %w", arg, err)
			}
		}
	}
	if call.source == "" && !call.writeBanks && !call.simulate && !call.help {
		return call, errors.New("nothing to do: give a command, or -i, -f or -s; see \"slxs --help\"")
	}
	return call, nil
}

// originalLetters turns any flag into its short form, without the dash.
func originalLetters(arg string) (string, error) {
	if !isFlag(arg) {
		return "", fmt.Errorf("unexpected argument %q; a source file follows -i", arg)
	}
	if arg == "-help" {
		return "h", nil
	}
	long, isLong := strings.CutPrefix(arg, "--")
	if !isLong {
		if rest := strings.TrimLeft(arg[1:], "fsuh"); rest == "" || rest[0] == 'i' || rest[0] == 'p' {
			return arg[1:], nil
		}
	}
	name, value, hasValue := strings.Cut(long, "=")
	var matches []byte
	for full, letter := range originalLongFlags {
		if isLong && (full == name || strings.HasPrefix(full, name) && !strings.Contains(full, "-")) {
			matches = append(matches, letter)
		}
	}
	if len(matches) != 1 || hasValue && strings.IndexByte("imn", matches[0]) < 0 {
		return "", fmt.Errorf("unknown flag %s; see \"slxs --help\"", arg)
	}
	return string(matches) + value, nil
}

func (call *originalCall) apply(letter byte, value string) error {
	switch letter {
	case 'i':
		call.source = value
	case 'f':
		call.writeBanks = true
	case 's':
		call.simulate = true
	case 'u':
		call.padLiterals = true
	case 'h':
		call.help = true
	case 'p':
		call.printed = append(call.printed, value)
	case 'n':
		call.format = ihex.Format(value)
	case 'm':
		limit := count{most: mostCycles}
		err := limit.Set(value)
		call.maxCycles = limit.value
		return err
	}
	return nil
}
