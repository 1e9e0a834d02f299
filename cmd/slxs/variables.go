package main

import (
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/internal/text"
)

func printFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "print", Aliases: []string{"p"}, Usage: "print these variables and lists, before and after: `A,B`"}
}

// splitNames splits flag values at commas.
func splitNames(values []string) (names []string) {
	for _, value := range values {
		for name := range strings.SplitSeq(value, ",") {
			if name = strings.TrimSpace(name); name != "" {
				names = append(names, name)
			}
		}
	}
	return names
}

func (p *program) lookUp(flag, name string) (slxs.Symbol, error) {
	symbol, err := p.Variable(name)
	if err != nil {
		err = fmt.Errorf("%s: %s: %w", flag, p.name, err)
	}
	return symbol, err
}

func (p *program) set(assignments []string) error {
	for _, assignment := range assignments {
		name, values, ok := strings.Cut(assignment, "=")
		if !ok {
			return fmt.Errorf("--set %s: write NAME=VALUE, or NAME=1,2,3 for a list", assignment)
		}
		symbol, err := p.lookUp("--set", strings.TrimSpace(name))
		if err != nil {
			return err
		}
		words, err := parseWords(values)
		if err != nil {
			return fmt.Errorf("--set %s: %w", name, err)
		}
		first, count := symbol.Words()
		if len(words) != count {
			return fmt.Errorf("--set %s: it takes %s, and got %d", name, text.Count(count, "value"), len(words))
		}
		// Banks may leave out rows of zeros at the end.
		for len(p.Image) < int(first)+count {
			p.Image = append(p.Image, make(slxs.Image, slxs.RowWords)...)
		}
		copy(p.Image[first:], words)
	}
	return nil
}

func parseWords(values string) (words []slxs.Word, err error) {
	if digits, ok := strings.CutPrefix(values, "hex:"); ok {
		bytes, err := hex.DecodeString(digits)
		if err != nil {
			return nil, fmt.Errorf("%q is not pairs of hexadecimal digits", digits)
		}
		for _, b := range bytes {
			words = append(words, slxs.Word(b))
		}
		return words, nil
	}
	return slxs.ParseWords(values)
}

func (p *program) choosePrinted(values []string) error {
	for _, name := range splitNames(values) {
		symbol, err := p.lookUp("-p", name)
		if err != nil {
			return err
		}
		p.printed = append(p.printed, symbol)
	}
	return nil
}

// A change is a variable's value, or a list's values, around a run.
type change struct {
	Before any `json:"before"`
	After  any `json:"after"`
}

// showVariables prints what -p asks for, and returns it for JSON.
func (con *console) showVariables(p *program, after *slxs.Memory) map[string]change {
	changes := map[string]change{}
	before := p.Image.Memory()
	for _, symbol := range p.printed {
		old, now := symbol.In(before), symbol.In(after)
		changes[symbol.Name] = change{old[0], now[0]}
		if symbol.Kind == slxs.List {
			changes[symbol.Name] = change{old, now}
		}
		con.printf("%s\n  before: %s\n  after:  %s", symbol.Name, formatValues(symbol, old), formatValues(symbol, now))
	}
	return changes
}

// formatValues writes a list in the form that --set takes.
func formatValues(symbol slxs.Symbol, words []slxs.Word) string {
	if symbol.Kind != slxs.List {
		return words[0].Describe()
	}
	var parts []string
	for _, word := range words {
		parts = append(parts, fmt.Sprintf("0x%02x", word))
	}
	return strings.Join(parts, ",")
}
