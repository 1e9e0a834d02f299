package project

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

const maxFolderEntries = 20_000

var (
	// unsearched matches what tools write, and what is hidden.
	unsearched = regexp.MustCompile(`^(\..*|obj_dir.*|sim_build.*|node_modules|__MACOSX)$`)
	// asideFolder matches the folders whose Verilog is no part of the design.
	asideFolder = regexp.MustCompile(`(?i)^(boards|build|formal|sim|tb|tests?|testbench(es)?|testdata|bench|` +
		`examples|verif|dv|old|bak|backups?|attic)$`)
)

// A tree is what a folder holds, with the shallowest first.
type tree struct {
	dirs, files []string
	aside       []string // the files under an asideFolder
}

func (l *loader) walk() (*tree, error) {
	type place struct {
		path    string
		isAside bool
	}
	t := &tree{}
	queue := []place{{path: l.Root}}
	visited := map[string]bool{}
	count := 0
	for ; len(queue) > 0 && count <= maxFolderEntries; queue = queue[1:] {
		dir := queue[0]
		if visited[realPath(dir.path)] {
			continue
		}
		visited[realPath(dir.path)] = true
		entries, err := os.ReadDir(dir.path)
		if err != nil && dir.path == l.Root {
			return nil, fmt.Errorf("cannot read the RTL in %s: %w", l.name, errors.Unwrap(err))
		}
		if err != nil {
			l.warn("a folder is left out: %w", err)
		}
		if !dir.isAside {
			t.dirs = append(t.dirs, dir.path)
		}
		count += len(entries)
		for _, entry := range entries {
			path := filepath.Join(dir.path, entry.Name())
			info, err := os.Stat(path)
			isDir := err == nil && info.IsDir()
			switch {
			case entry.Name()[0] == '.' || isDir && unsearched.MatchString(entry.Name()):
			case isDir:
				queue = append(queue, place{path, dir.isAside || asideFolder.MatchString(entry.Name())})
			case dir.isAside:
				t.aside = append(t.aside, path)
			default:
				t.files = append(t.files, path)
			}
		}
	}
	if len(queue) == 0 {
		return t, nil
	}
	tooMany := fmt.Errorf("%s has more than the limit of %d files to search", l.name, maxFolderEntries)
	if !l.exported {
		return nil, tooMany
	}
	l.Warnings = append(l.Warnings, tooMany)
	return t, nil
}

// filter returns the items that pass a test.
func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}
