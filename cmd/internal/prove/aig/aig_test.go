package aig

import (
	"strings"
	"testing"
)

// A register that takes "x and not y", and an output that shows it inverted.
const (
	text  = "aag 4 2 1 1 1\n2\n4\n6 8\n7\n8 5 2\n"
	names = "input 0 0 x\ninput 1 0 y\noutput 0 0 out\nlatch 0 0 q\n"
)

func TestSimulation(t *testing.T) {
	c, err := Parse([]byte(text), []byte(names))
	if err != nil {
		t.Fatal(err)
	}
	for inputs, want := range map[string]uint64{"00": 1, "10": 0, "01": 1, "11": 1} {
		s := c.Simulate()
		s.SetAll(inputs)
		s.Settle()
		s.Tick()
		if got := s.Get(c.Port("out")); got != want || s.All() != inputs {
			t.Errorf("%s: got %d with the inputs %s, want %d", inputs, got, s.All(), want)
		}
	}
	// y is tied low, so the gate takes true and x. A second gate makes the output.
	const want = "aig 5 2 1 1 2\n8\n11\n\x06\x01\x04\x05"
	if got := string(c.Encode(map[string]uint64{"y": 0}, c.Port("out"))); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWhatCouldChangeTheMeaningIsRefused(t *testing.T) {
	for what, edit := range map[string][2]string{
		"a register that starts at 1": {"6 8\n", "6 8 1\n"},
		"a constraint":                {"1 1 1\n", "1 1 1 0 1\n"},
		"a gate that feeds itself":    {"8 5 2", "8 8 2"},
		"a file cut short":            {"7\n8 5 2\n", ""},
	} {
		if _, err := Parse([]byte(strings.Replace(text, edit[0], edit[1], 1)), []byte(names)); err == nil {
			t.Errorf("%s is accepted", what)
		}
	}
	if _, err := Parse([]byte(text), []byte(strings.Replace(names, "output", "wire", 1))); err == nil {
		t.Error("an output with no name is accepted")
	}
}
