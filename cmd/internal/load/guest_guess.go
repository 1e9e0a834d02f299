package load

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

var guestSources = map[string]guest.Machine{
	".s8asm":  slede8.Machine{},
	".asm":    fortis.Machine{},
	".fortis": fortis.Machine{},
}

// A Fortis binary has no mark of its own, so it is known only by having none of these.
var foreignMarks = []string{
	"\x7fELF", "\x89PNG", "PK\x03\x04", "%PDF", "\x1f\x8b\x08", "\xff\xd8\xff\xe0", "\xff\xd8\xff\xe1", "GIF8",
	"\x00asm", "\xcf\xfa\xed\xfe", "MZ\x90\x00",
}

func hasMark(data []byte, mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }

// guessGuest returns no machine for text whose name does not tell one.
func guessGuest(name string, data []byte) (machine guest.Machine, isSource bool, err error) {
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case hasMark(data, slede8.Magic):
		return slede8.Machine{}, false, nil
	case extension == ".s8":
		return slede8.Machine{}, looksLikeText(data) && !hasMark([]byte(slede8.Magic), string(data)), nil
	case slices.ContainsFunc(foreignMarks, func(mark string) bool { return hasMark(data, mark) }):
		return nil, false, fmt.Errorf("%s is a file of another kind, and no SLEDE8 or Fortis program", name)
	case guestSources[extension] != nil:
		return guestSources[extension], true, nil
	case looksLikeText(data):
		return nil, true, nil
	}
	return fortis.Machine{}, false, nil
}

// looksLikeText allows for some damage, so that source is not run as if it were a Fortis binary.
func looksLikeText(data []byte) bool {
	content, err := text.Decode("", data)
	if err != nil {
		content = string(data)
	}
	// Code can be nearly all printable, but the jump targets before it hardly ever are.
	const jumpTargetBytes = 24
	isStrayControl := func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\r\x1b", r) }
	if strings.ContainsFunc(content[:min(len(content), jumpTargetBytes)], isStrayControl) {
		return false
	}
	var plain, all int
	for _, r := range content {
		all++
		if r >= ' ' && r <= '~' || r == '\t' || r == '\n' {
			plain++
		}
	}
	return plain > all*4/5
}

// machineOfSource returns the guest whose instructions start most of the first statements, or nil.
func machineOfSource(data []byte) guest.Machine {
	words := firstWords(data)
	startsMost := func(isMnemonic func(string) bool) bool {
		count := 0
		for _, word := range words {
			if isMnemonic(word) {
				count++
			}
		}
		return count > len(words)/2
	}
	switch {
	case startsMost(slede8.Machine{}.IsMnemonic):
		return slede8.Machine{}
	case startsMost(fortis.Machine{}.IsMnemonic):
		return fortis.Machine{}
	}
	return nil
}

// firstWords returns the word that starts each line near the top, leaving out labels and either kind of comment.
func firstWords(data []byte) (words []string) {
	const sampleBytes = 64 << 10
	sample, _ := text.Decode("", data[:min(len(data), sampleBytes)]) // what is no text has no words
	for line := range strings.Lines(sample) {
		if comment := strings.IndexAny(line, ";#"); comment >= 0 {
			line = line[:comment]
		}
		afterLabels := line[strings.LastIndexByte(line, ':')+1:]
		if fields := strings.Fields(afterLabels); len(fields) > 0 {
			words = append(words, fields[0])
		}
	}
	return words
}
