package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryFaultHasItsPlaceAndItsGroup(t *testing.T) {
	for _, p := range plots() {
		source, err := os.ReadFile(filepath.Join("../../..", p.path))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := p.plant(string(source)); err != nil {
			t.Error(err)
		}
		groups := p.groups()
		for _, f := range p.faults {
			if len(groups[f.group]) == 0 || f.variants < 1 {
				t.Errorf("%s: %s has no test to meet", p.name, f.name)
			}
		}
	}
}

func TestEachVariantHasANumberOfItsOwn(t *testing.T) {
	p := plot{faults: []fault{
		{variants: 3, at: "x = ", when: "y == K", wrong: "OK"},
		{variants: 2, at: "x = ", wrong: "K"},
	}}
	got, err := p.plant("module m (\n);\nwire x = y;\nendmodule")
	want := "x = mutant >= 1 && mutant < 4 && (y == (mutant - 1)) ? (OK) : " +
		"mutant >= 4 && mutant < 6 ? ((mutant - 4)) : y;"
	if err != nil || !strings.Contains(got, want) || p.choice(1, 1) != 5 {
		t.Errorf("got %v, choice %d and\n%s", err, p.choice(1, 1), got)
	}
	if _, err := p.plant("module m (\n);\nwire x = y, ax = y;\nendmodule"); err == nil {
		t.Error("a fault with two places is planted")
	}
}

func TestOneEscapeFails(t *testing.T) {
	counts := &tally{caught: map[string]int{}}
	f := fault{name: "stale", group: hazard}
	counts.add(f, 0, true)
	var out strings.Builder
	if err := counts.report(&out, "core"); err != nil {
		t.Error(err)
	}
	counts.add(f, 1, false)
	err := counts.report(&out, "core")
	if err == nil || !strings.Contains(out.String(), "stale (K = 1) escapes hazard\ncore: 1 of 2 caught; 1 by hazard") {
		t.Errorf("got %v and\n%s", err, &out)
	}
}
