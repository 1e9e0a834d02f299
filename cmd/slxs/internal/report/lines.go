package report

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"slxs/cmd/internal/lcov"
	"slxs/internal/text"
)

const rangesShown = 40 // of one file

type lineCoverageJSON struct {
	File       string              `json:"file"`
	Hit        int                 `json:"hit"`
	Lines      int                 `json:"lines"`
	BoardsLost int                 `json:"boards_lost,omitempty"`
	Sources    []sourceCoveredJSON `json:"sources"`
}

type sourceCoveredJSON struct {
	Path    string `json:"path"`
	Hit     int    `json:"hit"`
	Lines   int    `json:"lines"`
	Missing []int  `json:"missing"`
	Partial []int  `json:"partial"`

	name string
}

// AddLines writes the run's line coverage to path, as lcov.
func (r *Regression) AddLines(ctx context.Context, path string) error {
	sources, err := lcov.Sources(ctx, r.run.Lines.Blocks(), r.run.Board.RTL)
	if err != nil {
		return err
	}
	tracefile, err := lcov.Format(sources)
	if err != nil {
		return err
	}
	if err := r.con.WriteOutput(path, tracefile); err != nil {
		return err
	}
	out := &lineCoverageJSON{File: path, BoardsLost: r.run.Lines.Lost(), Sources: []sourceCoveredJSON{}}
	for _, source := range sources {
		covered := sumLines(source)
		out.Sources = append(out.Sources, covered)
		out.Hit += covered.Hit
		out.Lines += covered.Lines
	}
	r.out.LineCoverage = out
	return nil
}

func sumLines(source lcov.Source) sourceCoveredJSON {
	out := sourceCoveredJSON{Path: source.Path, name: source.Name, Missing: []int{}, Partial: []int{}}
	for _, line := range source.Lines {
		if !line.Ran() {
			out.Missing = append(out.Missing, line.Number)
		} else if !line.RanWhole() {
			out.Partial = append(out.Partial, line.Number)
		}
	}
	out.Lines = len(source.Lines)
	out.Hit = out.Lines - len(out.Missing)
	return out
}

func (r *Regression) showLines() {
	out := r.out.LineCoverage
	if out == nil {
		return
	}
	r.con.Printf("line coverage: %d of %s ran; written to %s", out.Hit, text.Count(out.Lines, "line"), out.File)
	for _, source := range out.Sources {
		if len(source.Missing) > 0 {
			r.con.Printf("  never ran: %s:%s", source.name, lineRanges(source.Missing))
		}
		if len(source.Partial) > 0 {
			r.con.Printf("  ran only in part: %s:%s", source.name, lineRanges(source.Partial))
		}
	}
	switch {
	case out.BoardsLost > 0:
		r.con.Warn(fmt.Errorf("%s ended without line counts, as one does that hangs or crashes; "+
			"so more lines may have run than %s says", text.Count(out.BoardsLost, "simulated board"), out.File))
	case out.Lines == 0:
		r.con.Warn(errors.New("the project has no lines to count: only those in procedural blocks have counters"))
	}
}

// lineRanges writes 4, 5, 6 and 9 as "4-6, 9".
func lineRanges(lines []int) string {
	var ranges []string
	for len(lines) > 0 && len(ranges) < rangesShown {
		length := 1
		for length < len(lines) && lines[length] == lines[0]+length {
			length++
		}
		span := fmt.Sprint(lines[0])
		if length > 1 {
			span += fmt.Sprint("-", lines[length-1])
		}
		ranges = append(ranges, span)
		lines = lines[length:]
	}
	if len(lines) > 0 {
		ranges = append(ranges, fmt.Sprintf("and %d more", len(lines)))
	}
	return strings.Join(ranges, ", ")
}
