package value

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"slxs"
)

// ErrNothingExpected means that there is nothing to check a program against.
var ErrNothingExpected = errors.New(`states no expected result, such as "// expect: x = 1"`)

// An Expectation is what a variable or list must hold after the halt.
type Expectation struct {
	Symbol slxs.Symbol
	Words  []slxs.Word
	// Line is where it is stated, if that is in a file.
	Line slxs.Line
}

// Expectations collects those of one program, from statements of the form NAME = VALUES.
type Expectations struct {
	All []Expectation
	// CommentedOut has the place of each "// expect:" inside a /* */, where it is not checked.
	CommentedOut []slxs.Line
	// Lookalikes has the place of each other comment that resembles a statement, and is neither checked nor refused.
	Lookalikes []slxs.Line

	symbols slxs.Symbols
	byName  map[string][]slxs.Symbol // spares each statement a search through all the symbols
}

// NewExpectations starts with none.
func NewExpectations(symbols slxs.Symbols) *Expectations {
	e := &Expectations{symbols: symbols, byName: map[string][]slxs.Symbol{}}
	for _, symbol := range symbols.Names {
		e.byName[symbol.Name] = append(e.byName[symbol.Name], symbol)
	}
	return e
}

// Add reads a statement that is in no file.
func (e *Expectations) Add(statement string) error { return e.add(statement, slxs.Line{}) }

func (e *Expectations) add(statement string, place slxs.Line) error {
	name, values, ok := strings.Cut(statement, "=")
	if !ok {
		return errors.New("write an expected result as NAME = VALUE, or NAME = 1, 2, 3 for a list")
	}
	symbol, err := e.find(name)
	if err != nil {
		_, err = Find(e.symbols, strings.TrimSpace(name)) // with all the names to suggest from
		return err
	}
	words, err := Words(symbol, values)
	if err != nil {
		return err
	}
	e.All = append(e.All, Expectation{Symbol: symbol, Words: words, Line: place})
	return nil
}

func (e *Expectations) find(name string) (slxs.Symbol, error) {
	name = strings.TrimSpace(name)
	base, _, _ := strings.Cut(brackets.Replace(name), "(")
	return Find(slxs.Symbols{Names: e.byName[base]}, name)
}

var (
	// The spelling is loose, because a line that was passed over would be a check that cannot fail.
	marker = regexp.MustCompile(`(?i)^[/\\]*\s*expect\s*:`)
	// nearMarker finds what was meant to be checked: a statement with no colon, another verb, or in a /* */.
	nearMarker   = regexp.MustCompile(`(?i)^[/*!\s]*expect(?:ed)?[\s:]+([^*/]*)=([^*/]*)`)
	markerWithin = regexp.MustCompile(`(?i)(//|\\\\)\s*expect\s*:`)
	// lookalike finds the verb anywhere, inflected or with its letters mixed up, before a colon or a comparison.
	lookalike = regexp.MustCompile(`(?i)\bexpect\s*:|` +
		`\b(e[xpect]{4,6}(s|ed|ing|ations?)?|assert)\b([ \t]+\w+)?\W*[\w#]+([(\[][^=]*[)\]])?\s*(=|(:|\sis)\s*-?\d)`)
	// remark matches a /* */ within a statement, or the start of a further comment after it.
	remark = regexp.MustCompile(`//|\\\\|/\*.*?(\*/|$)`)
)

// AddComments reads the statements in the comments of a source, as the assembler found them. It wants at least one.
func (e *Expectations) AddComments(file string, comments []slxs.Line) error {
	for _, comment := range comments {
		read := e.readLineComment
		if strings.HasPrefix(comment.Text, "/*") {
			read = e.readBlockComment
		}
		place := slxs.Line{File: comment.File, Number: comment.Number}
		for line := range strings.SplitSeq(comment.Text, "\n") {
			if err := read(line, place); err != nil {
				return fmt.Errorf("%s: %w", place, err)
			}
			place.Number++
		}
	}
	if len(e.All) == 0 {
		return fmt.Errorf("%s %w", file, ErrNothingExpected)
	}
	return nil
}

func (e *Expectations) readLineComment(comment string, place slxs.Line) error {
	body := comment[len("//"):]
	if !marker.MatchString(body) {
		e.noteLookalike(body, place)
		if isLineComment(body) {
			return nil // commented out
		}
		return e.refuseNearMiss(body)
	}
	parts, blocks := splitRemarks(strings.TrimLeft(body, `/\`))
	for _, part := range parts {
		var err error
		if start := marker.FindString(part); start != "" {
			err = e.add(part[len(start):], place)
		} else {
			e.noteLookalike(part, place)
			err = e.refuseNearMiss(part)
		}
		if err != nil {
			return err
		}
	}
	for _, block := range blocks {
		if err := e.readBlockComment(block, place); err != nil {
			return err
		}
	}
	return nil
}

// readBlockComment reads one line of a /* */, which states nothing.
func (e *Expectations) readBlockComment(line string, place slxs.Line) error {
	if !isLineComment(line) || !markerWithin.MatchString(line) {
		if err := e.refuseNearMiss(line); err != nil {
			return err
		}
	}
	if markerWithin.MatchString(line) {
		e.CommentedOut = append(e.CommentedOut, place)
	} else {
		e.noteLookalike(line, place)
	}
	return nil
}

func (e *Expectations) noteLookalike(comment string, place slxs.Line) {
	if lookalike.MatchString(comment) {
		e.Lookalikes = append(e.Lookalikes, place)
	}
}

// LikeExpectations returns the place of each line of the comments that states a result, or seems to.
func LikeExpectations(comments []slxs.Line) []slxs.Line {
	var places []slxs.Line
	for _, comment := range comments {
		for i, line := range strings.Split(comment.Text, "\n") {
			if lookalike.MatchString(line) {
				places = append(places, slxs.Line{File: comment.File, Number: comment.Number + i})
			}
		}
	}
	return places
}

// splitRemarks takes each /* */ out of a comment, and splits the rest where a further comment starts.
func splitRemarks(comment string) (parts, blocks []string) {
	rest := remark.ReplaceAllStringFunc(comment, func(found string) string {
		if isLineComment(found) {
			return "\n"
		}
		blocks = append(blocks, found)
		return " "
	})
	return strings.Split(rest, "\n"), blocks
}

func isLineComment(s string) bool {
	s = strings.TrimSpace(s)
	return strings.HasPrefix(s, "//") || strings.HasPrefix(s, `\\`)
}

// refuseNearMiss fails if a good statement stands behind a marker that is not quite right.
func (e *Expectations) refuseNearMiss(comment string) error {
	match := nearMarker.FindStringSubmatch(comment)
	if match == nil {
		return nil
	}
	symbol, err := e.find(match[1])
	if err == nil {
		_, err = Words(symbol, match[2])
	}
	if err != nil {
		return nil // perhaps only prose
	}
	return errors.New(`this would go unchecked; write "// expect: NAME = VALUE"`)
}
