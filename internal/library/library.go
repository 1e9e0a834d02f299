// Package library embeds the macros that a program takes with an include such as "slxs/bits".
// docs/guide/library.md describes them.
package library

import (
	"embed"
	"strings"
)

//go:embed *.slxs
var folder embed.FS

// Prefix starts the name of every file.
const Prefix = "slxs/"

// Extension may end the name of a file.
const Extension = ".slxs"

// A File is one part of the library.
type File struct {
	Name    string // as an include spells it
	Summary string // its first line
	Source  []byte
}

// All returns the files in order of name.
func All() (all []File) {
	entries, _ := folder.ReadDir(".") // embedded, so it cannot fail
	for _, entry := range entries {
		file, _ := Find(Prefix + entry.Name())
		all = append(all, file)
	}
	return all
}

// Find returns the file of that name, which may end in Extension.
func Find(name string) (File, bool) {
	name = strings.TrimSuffix(name, Extension)
	bare, prefixed := strings.CutPrefix(name, Prefix)
	source, err := folder.ReadFile(bare + Extension)
	if !prefixed || err != nil {
		return File{}, false
	}
	first, _, _ := strings.Cut(string(source), "\n")
	return File{Name: name, Summary: strings.TrimSpace(strings.TrimPrefix(first, "//")), Source: source}, true
}
