package vectors

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/text"
)

const mostRowLines = 1000

var (
	separators    = []string{",", ";", "\t", "|"}
	separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\s]*$`)
	// errorCell is what a spreadsheet shows for a formula that failed, such as #N/A, or in too narrow a column.
	errorCell = regexp.MustCompile(`^#([A-Z/0]+[!?]|N/A|#+)$`)
	// numberCell is a cell that looks like a value, and so not like part of a title.
	numberCell = regexp.MustCompile(`(?i)^(hex(16)?:|0x|-)?[a-f]*\d[\da-fx, ]*$`)
	rowNumber  = regexp.MustCompile(`^# \d+$`)
)

// A table is CSV: a header that names the fields, and a row for each case.
type table struct {
	*lines
	namesEmptyRows bool
	separator      string
	header         []string
	headerLine     int
	yielded        bool
	// labelled means that the first column is tied to nothing, so it may name the rows.
	labelled bool
}

func newTable(l *lines, known func(string) bool) (*table, error) {
	candidates := separators
	if stated := separatorLine.FindStringSubmatch(l.ahead[0].text); stated != nil {
		candidates = stated[1:]
		l.ahead = l.ahead[1:]
	}
	start, separator := findHeader(l.ahead, candidates, known)
	title := l.ahead[:start]
	l.ahead = l.ahead[start:]
	t := &table{lines: l, separator: separator}
	var err error
	t.header, t.headerLine, err = t.readRow()
	if errors.Is(err, io.EOF) {
		return nil, l.errorf(1, "there is no case; the file has no header and no row")
	}
	if len(t.header) > mostFields {
		return nil, l.errorf(t.headerLine, "the header passes the limit of %s", text.Count(mostFields, "column"))
	}
	t.labelled = len(t.header) > 0 && !known(t.header[0])
	if err != nil {
		return nil, err
	}
	return t, t.passOver(title, known)
}

// passOver names the rows above the header. It refuses one that would do as a case.
func (t *table) passOver(title []line, known func(string) bool) error {
	var columns []int
	for i, name := range t.header {
		if name != "" && known(name) {
			columns = append(columns, i)
		}
	}
	for _, l := range title {
		cells, _ := splitRow(l.text, t.separator)
		lacksValue := func(i int) bool { return i >= len(cells) || !numberCell.MatchString(cells[i]) }
		if len(columns) > 1 && !isComment(l.text, cells) && !slices.ContainsFunc(columns, lacksValue) {
			return t.errorf(l.number, "the row looks like a case, but is above the header on line %d; "+
				"put a header that names the same fields above it, or take it out", t.headerLine)
		}
		if len(cells) > 0 {
			t.omit(l.number, "row", "above the header")
		}
	}
	return nil
}

func (t *table) remarks() []error { return nil }

// findHeader returns the first line that names two known columns, or else one, or else has several cells.
// A later line never wins by naming more, since the cases above it would be lost.
func findHeader(start []line, candidates []string, known func(string) bool) (index int, separator string) {
	const (
		severalCells = 1
		oneKnown     = 2
	)
	separator = candidates[0]
	best := 0
	for i, l := range start {
		for _, candidate := range candidates {
			cells, _ := splitRow(l.text, candidate)
			rank := 0
			switch count := countKnown(cells, known); {
			case isComment(l.text, cells):
			case count > 1:
				return i, candidate
			case count == 1:
				rank = oneKnown
			case len(cells) > 1:
				rank = severalCells
			}
			if rank > best {
				best, index, separator = rank, i, candidate
			}
		}
	}
	return index, separator
}

func countKnown(cells []string, known func(string) bool) (count int) {
	for _, cell := range cells[:min(len(cells), mostFields)] {
		if cell != "" && known(cell) {
			count++
		}
	}
	return count
}

// isComment is false for a row that starts with "#" or "#1" and has more cells.
func isComment(line string, cells []string) bool {
	hasWords := len(cells) > 0 && strings.HasPrefix(cells[0], "# ")
	return hasWords || len(cells) == 1 && strings.HasPrefix(line, "#") && !errorCell.MatchString(cells[0])
}

func (t *table) next() (Case, error) {
	cells, number, err := t.readRow()
	// Files that were joined end to end repeat their header.
	for err == nil && slices.Equal(cells, t.header) {
		t.omit(number, "row", "repeating the header")
		cells, number, err = t.readRow()
	}
	switch {
	case errors.Is(err, io.EOF) && !t.yielded:
		return Case{}, t.errorf(t.headerLine, "there is no case below the header")
	case err != nil:
		return Case{}, err
	case len(cells) > len(t.header):
		return Case{}, t.errorf(number, "the row has %d cells, and the header on line %d has %d; "+
			"quote a cell that holds %q", len(cells), t.headerLine, len(t.header), t.separator)
	}
	t.yielded = true
	c := Case{Line: number}
	cells = append(cells, make([]string, len(t.header)-len(cells))...)
	for i, name := range t.header {
		if name == "" && cells[i] != "" {
			name = fmt.Sprintf("column %d", i+1)
		}
		if name != "" {
			c.Fields = append(c.Fields, Field{Name: name, Value: cells[i], Line: number})
		}
	}
	return c, nil
}

// readRow returns the next row that has content, and the line on which it starts.
func (t *table) readRow() (cells []string, number int, err error) {
	for {
		l, err := t.lines.next()
		if err != nil {
			return nil, 0, err
		}
		cells, err := t.finishRow(l)
		if err != nil || len(cells) > 0 && !isComment(l.text, cells) || t.isNumberedRow(cells) {
			return cells, l.number, err
		}
		if len(cells) > 0 {
			t.omit(l.number, "row", "starting with #")
		} else if t.namesEmptyRows && strings.TrimSpace(l.text) != "" {
			t.omit(l.number, "row", "of empty cells; write hex: for an empty value")
		}
	}
}

// isNumberedRow tells a case with a name like "# 3" from a comment.
func (t *table) isNumberedRow(cells []string) bool {
	return t.labelled && len(cells) > 1 && rowNumber.MatchString(cells[0])
}

// finishRow reads on while a quoted cell is open.
func (t *table) finishRow(first line) ([]string, error) {
	row := first.text
	cells, err := splitRow(row, t.separator)
	for count := 1; errors.Is(err, errOpenQuote) && count < mostRowLines && len(row) < text.MaxLineBytes; count++ {
		more, readErr := t.lines.next()
		if errors.Is(readErr, io.EOF) {
			break
		}
		if readErr != nil {
			return nil, readErr
		}
		row += "\n" + more.text
		cells, err = splitRow(row, t.separator)
	}
	if err != nil {
		return nil, t.errorf(first.number, "%w", err)
	}
	return cells, nil
}
