package yosys

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
)

// A place is a line of a copied file.
type place struct {
	file string
	line int
}

func (p place) String() string {
	if p.line == 0 {
		return "an unknown line"
	}
	return fmt.Sprint(p.file, ":", p.line)
}

// placeOfSignal returns its declaration. read_slang records none, so then it is the nearest cell that has a place.
func (c *circuit) placeOfSignal(name string) place {
	w := c.Wires[name]
	found := placeOf(w.Attributes.Src)
	reached := map[net]bool{}
	for next := w.Bits; found.line == 0 && len(next) > 0; {
		for _, n := range next {
			reached[n] = n > floating
		}
		next = nil
		for _, name := range slices.Sorted(maps.Keys(c.Cells)) {
			nets := slices.Concat(slices.Collect(maps.Values(c.Cells[name].Connections))...)
			if slices.ContainsFunc(nets, func(n net) bool { return reached[n] }) {
				found = cmp.Or(found, placeOf(c.Cells[name].Attributes.Src))
				next = append(next, slices.DeleteFunc(nets, func(n net) bool { return reached[n] || n <= floating })...)
			}
		}
	}
	return found
}

var sourcePosition = regexp.MustCompile(`^([^|]+?):(\d+)`)

// placeOf returns the first place in a src attribute.
func placeOf(src string) place {
	match := sourcePosition.FindStringSubmatch(src)
	if match == nil {
		return place{}
	}
	line, _ := strconv.Atoi(match[2])
	return place{file: match[1], line: line}
}
