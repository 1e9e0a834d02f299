package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"slxs/guest"
	"slxs/guest/fortis"
	"slxs/guest/slede8"
)

func describeGuest(p *GuestProgram, err error) string {
	switch {
	case err != nil:
		return err.Error()
	case p.FromSource:
		return p.Machine.Name() + " source"
	}
	return p.Machine.Name() + " binary"
}

func TestGuessingAGuestFile(t *testing.T) {
	rom := strings.Repeat("\x00", 24)
	for _, c := range []struct {
		name, content string
		machine       guest.Machine
		want          string
	}{
		{"a.S8ASM", "NOPE", nil, "slede8 source"},
		{"a.asm", "NOPE", slede8.Machine{}, "slede8 source"},
		{"a.asm", ".SLEDE8 text", nil, "slede8 binary"},
		{"out", rom + "\x03", nil, "fortis binary"},
		{"out", strings.Repeat("\xf1", 40), nil, "fortis binary"},
		{"out", rom + strings.Repeat("F", 400), nil, "fortis binary"},
		{"a.txt", "\xff\xfec\x00o\x00p\x00", fortis.Machine{}, "fortis source"},
		{"a.txt", "cop # this source has a comment with a stray \x00", fortis.Machine{}, "NUL byte"},
		{"a.txt", "some text that is longer than a ROM", nil, "does not tell the machine"},
		{"a.out", "\x7fELF" + rom, fortis.Machine{}, "another kind"},
		{"a.asm", "; add: out\nstart:\nSETT r0, 1\nSTOPP", nil, "slede8 source"},
		{"a.asm", "SETT r0, 1\nSKRIVV r0\nSTOPP", nil, "a.asm:2:1: there is no instruction SKRIVV"},
		{"a.asm", "NOPE", fortis.Machine{}, "looks like source for the machine slede8"},
		{"a.asm", "sett: jrx\nsett cop jrx\nsett cop jrx\nsett", nil, "fortis source"},
		{"a.s8", "NOPE", nil, "slede8 source"},
		{"a.s8", rom, nil, "not a SLEDE8 binary"},
		{"a.txt", "loop: cop out\njrx loop", nil, "looks like source for fortis"},
		{"a.s8", ".SLE", nil, "cut short"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.content), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := describeGuest(Guest(path, c.machine)); !strings.Contains(got, c.want) {
			t.Errorf("%s with %q: got %q, want %q", c.name, c.content, got, c.want)
		}
	}
}
