package cache

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// Places are the folders from which a build starts to look for files. Keys, records and products know each only by
// an alias, which goes by its number, so an entry serves the same files wherever they lie.
type Places []string

// NewPlaces returns the folders, and those of the files.
func NewPlaces(folders, files []string) Places {
	all := slices.Clone(folders)
	for _, file := range files {
		folder, _ := split(file)
		all = append(all, folder)
	}
	var places Places
	for _, folder := range all {
		if folder != "" && !slices.Contains(places, folder) {
			places = append(places, folder)
		}
	}
	return places
}

// split does not clean the folder, in which ".." may follow a link.
func split(path string) (folder, name string) {
	folder, name = filepath.Split(path)
	return strings.TrimRight(folder, string(filepath.Separator)), name
}

func alias(number int) string { return fmt.Sprintf("/slxs-%d-place", number) }

// Alias respells one of the places, or a file that lies directly in one. It leaves any other path as it is.
func (p Places) Alias(path string) string {
	if number := slices.Index(p, path); number >= 0 {
		return alias(number)
	}
	folder, name := split(path)
	if number := slices.Index(p, folder); number >= 0 {
		return alias(number) + "/" + name
	}
	return path
}

// Layout spells lists of paths for a key.
func (p Places) Layout(lists ...[]string) string {
	layout := ""
	for _, list := range lists {
		for _, path := range list {
			layout += fmt.Sprintf("%q", p.Alias(path))
		}
		layout += ";"
	}
	return layout
}

// Resolver replaces each alias in a text with its folder.
func (p Places) Resolver() *strings.Replacer {
	var pairs []string
	for number, folder := range p {
		pairs = append(pairs, alias(number), folder)
	}
	return strings.NewReplacer(pairs...)
}
