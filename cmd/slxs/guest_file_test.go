package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGuessingAGuestFile(t *testing.T) {
	rom := strings.Repeat("\x00", 24)
	for _, c := range []struct{ name, content, machine, want string }{
		{"a.S8ASM", "NOPE", "", "slede8 source"},
		{"a.asm", "NOPE", "slede8", "slede8 source"},
		{"a.asm", ".SLEDE8 text", "", "slede8 binary"},
		{"out", rom + "\x03", "", "fortis binary"},
		{"out", strings.Repeat("\xf1", 40), "", "fortis binary"},
		{"out", rom + strings.Repeat("F", 400), "", "fortis binary"},
		{"a.txt", "\xff\xfec\x00o\x00p\x00", "fortis", "fortis source"},
		{"a.txt", "cop # this source has a comment with a stray \x00", "fortis", "NUL byte"},
		{"a.txt", "some text that is longer than a ROM", "", "pass --machine"},
		{"a.out", "\x7fELF" + rom, "fortis", "another kind"},
		{"a.s8", ".SLE", "", "cut short"},
		{"a.asm", "cop", "z80", "slede8 or fortis"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		os.WriteFile(path, []byte(c.content), 0o666)
		p, isSource, err := loadGuest(path, c.machine)
		got := ""
		if err != nil {
			got = err.Error()
		} else {
			got = p.Machine.Name() + map[bool]string{true: " source", false: " binary"}[isSource]
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
