// Package lcov turns the counts of a design's blocks into counts of its lines, and writes them as an lcov tracefile.
//
// A line has run if any block on it has. Where blocks share a line, each is also a branch of that line.
// So adding the files of some shards, as lcov -a does, leaves at zero just what ran in none of them.
package lcov

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"slxs/board/virtual"
	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

// A Source is one file of Verilog.
type Source struct {
	// Path leads to the file, and Name is what a summary calls it.
	Path, Name string
	Lines      []Line
}

// A Line has the count of each block that lies on it.
type Line struct {
	Number int
	Blocks []uint64
}

// Ran reports whether any of the line did.
func (l Line) Ran() bool { return slices.Max(l.Blocks) > 0 }

// RanWhole reports whether all of the line did.
func (l Line) RanWhole() bool { return slices.Min(l.Blocks) > 0 }

// Sources returns the files of the project, which is named as the user named it. If that is "", they are the built-in
// files, of which the cache gets a copy for genhtml to read.
func Sources(ctx context.Context, blocks []virtual.Block, project string) ([]Source, error) {
	builtIn := project == ""
	sources := gather(blocks, builtIn)
	if builtIn {
		return sources, placeBuiltIn(ctx, sources)
	}
	if filepath.IsAbs(project) {
		return sources, nil
	}
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	for i, source := range sources {
		if relative, err := filepath.Rel(here, source.Path); err == nil {
			sources[i].Path, sources[i].Name = relative, relative
		}
	}
	return sources, nil
}

func gather(blocks []virtual.Block, builtIn bool) []Source {
	files := map[string]map[int][]uint64{}
	for _, block := range blocks {
		if block.BuiltIn != builtIn {
			continue
		}
		path := filepath.Clean(block.Path)
		if files[path] == nil {
			files[path] = map[int][]uint64{}
		}
		for _, number := range block.Lines {
			files[path][number] = append(files[path][number], block.Count)
		}
	}
	var sources []Source
	for _, path := range slices.Sorted(maps.Keys(files)) {
		source := Source{Path: path, Name: path}
		for _, number := range slices.Sorted(maps.Keys(files[path])) {
			source.Lines = append(source.Lines, Line{number, files[path][number]})
		}
		sources = append(sources, source)
	}
	return sources
}

func placeBuiltIn(ctx context.Context, sources []Source) error {
	files := rtl.Embedded()
	dir, err := cache.Dir(ctx, cache.Key("sources", files), func(dir string) error {
		for _, name := range files.Design() {
			if err := tool.WriteFile(filepath.Join(dir, name), files[name]); err != nil {
				return err
			}
		}
		return nil
	})
	for i, source := range sources {
		sources[i].Path, sources[i].Name = filepath.Join(dir, source.Path), "<built-in>/"+source.Path
	}
	return err
}

// Format returns the tracefile.
func Format(sources []Source) ([]byte, error) {
	var out bytes.Buffer
	for _, source := range sources {
		if strings.ContainsAny(source.Path, "\r\n") {
			return nil, fmt.Errorf("lcov cannot name %q, whose path holds a line break", source.Path)
		}
		fmt.Fprintf(&out, "TN:\nSF:%s\n", source.Path)
		writeBranches(&out, source.Lines)
		hit := 0
		for _, line := range source.Lines {
			fmt.Fprintf(&out, "DA:%d,%d\n", line.Number, slices.Max(line.Blocks))
			if line.Ran() {
				hit++
			}
		}
		fmt.Fprintf(&out, "LF:%d\nLH:%d\nend_of_record\n", len(source.Lines), hit)
	}
	return out.Bytes(), nil
}

func writeBranches(out *bytes.Buffer, lines []Line) {
	found, hit := 0, 0
	for _, line := range lines {
		if len(line.Blocks) < 2 {
			continue
		}
		for branch, count := range line.Blocks {
			fmt.Fprintf(out, "BRDA:%d,0,%d,%d\n", line.Number, branch, count)
			found++
			if count > 0 {
				hit++
			}
		}
	}
	fmt.Fprintf(out, "BRF:%d\nBRH:%d\n", found, hit)
}
