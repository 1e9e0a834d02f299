package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"slxs/guest"
	"slxs/guest/fortis"
	"slxs/guest/slede8"
	"slxs/internal/text"
)

var (
	guestMachines = []guest.Machine{slede8.Machine{}, fortis.Machine{}}
	guestSources  = map[string]guest.Machine{".s8asm": slede8.Machine{}, ".asm": fortis.Machine{}, ".fortis": fortis.Machine{}}
	// A Fortis binary has no mark of its own, so it is known only by being none of these.
	foreignMarks = []string{"\x7fELF", "\x89PNG", "PK\x03\x04", "%PDF", "\x1f\x8b\x08", "\xff\xd8\xff\xe0", "\xff\xd8\xff\xe1", "GIF8", "\x00asm", "\xcf\xfa\xed\xfe", "MZ\x90\x00"}
)

// loadGuest reads a guest's source or binary. machineName, if not "", overrides the guess.
func loadGuest(name, machineName string) (p *guest.Program, isSource bool, err error) {
	data, err := text.ReadFile(name)
	if err != nil {
		return nil, false, err
	}
	extension := strings.ToLower(filepath.Ext(name))
	machine, isSource := guestSources[extension]
	marked := bytes.HasPrefix(data, []byte(slede8.Magic))
	switch {
	case marked, extension == ".s8":
		machine, isSource = slede8.Machine{}, false
	case slices.ContainsFunc(foreignMarks, func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }):
		return nil, false, fmt.Errorf("%s is a file of another kind, and no SLEDE8 or Fortis program", name)
	case !isSource && looksLikeText(data):
		isSource = true
	case !isSource:
		machine = fortis.Machine{}
	}

	if machineName != "" {
		at := slices.IndexFunc(guestMachines, func(m guest.Machine) bool { return strings.EqualFold(m.Name(), machineName) })
		if at < 0 {
			return nil, false, fmt.Errorf("--machine must be slede8 or fortis, not %q", machineName)
		}
		if marked && guestMachines[at] != machine {
			return nil, false, fmt.Errorf("%s is a SLEDE8 binary; leave out --machine", name)
		}
		machine = guestMachines[at]
	}
	switch {
	case machine == nil:
		return nil, false, fmt.Errorf("%s is text, and its name does not tell the machine; end that in .s8asm, .asm or .fortis, or pass --machine", name)
	case isSource:
		p, err = machine.Assemble(name, data)
	default:
		p, err = machine.Load(name, data)
	}
	return p, isSource, err
}

// looksLikeText allows for some damage, so that source is not run as if it were a Fortis binary.
func looksLikeText(data []byte) bool {
	content, err := text.Decode("", data)
	if err != nil {
		content = string(data)
	}
	// Code can be nearly all printable, but the jump targets before it hardly ever are.
	if strings.ContainsFunc(content[:min(len(content), 24)], func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\r\x1b", r) }) {
		return false
	}
	plain, all := 0, 0
	for _, r := range content {
		if all++; r >= ' ' && r <= '~' || r == '\t' || r == '\n' {
			plain++
		}
	}
	return plain > all*4/5
}
