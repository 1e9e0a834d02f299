package debug

import (
	"fmt"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/diag/suggest"
	"slxs/internal/value"
)

func splitList(argument string) []string {
	return strings.Fields(strings.ReplaceAll(argument, ",", " "))
}

// parseAddress reads *12, *0x0c or 0x0c.
func parseAddress(s string) (addr slxs.Addr, isAddress bool, err error) {
	if !strings.HasPrefix(s, "*") && !strings.HasPrefix(s, "0x") {
		return 0, false, nil
	}
	words, err := slxs.ParseWords(strings.TrimPrefix(s, "*"))
	if err != nil || len(words) != 1 || words[0] >= slxs.MemoryWords {
		return 0, true, fmt.Errorf("%q is not an address from 0 to 0xffff", s)
	}
	return slxs.Addr(words[0]), true, nil
}

// findWords resolves a variable, a list or a part of one, a word of an instruction, or an address.
func (s *Session) findWords(name string) (slxs.Symbol, error) {
	if addr, isAddress, err := parseAddress(name); isAddress {
		return slxs.Symbol{Name: s.program.WordName(addr), Kind: slxs.Variable, Addr: addr}, err
	}
	if err := s.notInMemory(name); err != nil {
		return slxs.Symbol{}, err
	}
	return value.Find(s.program.Symbols, name)
}

// findPlace resolves a label, a line or an address. A line in a macro has an address for each call.
func (s *Session) findPlace(place string) ([]slxs.Addr, error) {
	if place == "" {
		return []slxs.Addr{s.shown.PC}, nil
	}
	if addr, isAddress, err := parseAddress(place); isAddress {
		return []slxs.Addr{addr}, err
	}
	colon := strings.LastIndex(place, ":")
	if number, err := strconv.Atoi(place[colon+1:]); err == nil {
		return s.findLine(place[:max(colon, 0)], number)
	}
	base, _, _ := strings.Cut(place, "(")
	if label, _ := s.program.Find(base); label.Kind != slxs.Label && label.Kind != "" {
		return nil, fmt.Errorf("%s is data, not a label; try \"watch %[1]s\" or \"print %[1]s\"", place)
	}
	if symbol, found := s.program.Find(place); found {
		return []slxs.Addr{symbol.Addr}, nil
	}
	return nil, s.unknownLabel(place, base)
}

// unknownLabel explains a place that was not found. The base is its name, without an index.
func (s *Session) unknownLabel(place, base string) error {
	if len(s.program.Names) == 0 {
		return fmt.Errorf("there is no %s, as the program has no symbols; give its source", place)
	}
	var labels []string
	for _, symbol := range s.program.Names {
		if symbol.Kind == slxs.Label {
			labels = append(labels, symbol.Name)
		}
	}
	if near := suggest.Symbol(base, labels); near != "" {
		return fmt.Errorf("there is no %s; did you mean %s?", place, near)
	}
	return fmt.Errorf("there is no label called %s", place)
}
