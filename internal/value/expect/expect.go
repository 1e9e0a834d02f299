// Package expect reads the results that a source states in comments, as in "// expect: name = 1, 2".
package expect

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"slxs"
	"slxs/internal/text"
	"slxs/internal/value"
)

// ErrNone means that there is nothing to check a program against.
var ErrNone = errors.New(`states no expected result, such as "// expect: x = 1"`)

// A Value is what a variable or list must hold after the halt.
type Value struct {
	Symbol slxs.Symbol
	Words  []slxs.Word
	// Line is where it is stated, if that is in a file.
	Line slxs.Line
}

// The spelling is loose, because a line that was passed over would be a check that cannot fail.
var marker = regexp.MustCompile(`(?i)^[/\\]*\s*expect\s*:`)

// nearMarker finds a statement that was meant to be checked: one with no colon, another verb, or in a /* comment */.
var nearMarker = regexp.MustCompile(`(?i)^[/*\s]*expect(?:ed)?[\s:]+([^*/]*=[^*/]*)`)

// InSource returns the values that a source states. There is at least one.
func InSource(file string, source []byte, symbols slxs.Symbols) ([]Value, error) {
	decoded, err := text.Decode(file, source)
	if err != nil {
		return nil, err
	}
	var values []Value
	for i, line := range strings.Split(decoded, "\n") {
		place := slxs.Line{File: file, Number: i + 1}
		code, comment := cutComment(line)
		start := marker.FindString(comment)
		if start == "" && nearlyStates(code, comment, symbols) {
			return nil, fmt.Errorf(`%s: this would go unchecked; write "// expect: NAME = VALUE"`, place)
		}
		if start == "" {
			continue
		}
		statement, _ := cutComment(comment[len(start):])
		stated, err := Parse(statement, symbols)
		stated.Line = place
		if err != nil {
			return nil, fmt.Errorf("%s: %w", stated.Line, err)
		}
		values = append(values, stated)
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("%s %w", file, ErrNone)
	}
	return values, nil
}

// commentOrQuote matches the start of a comment, and whatever may hold its characters without starting one.
var commentOrQuote = regexp.MustCompile(`//|\\\\|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|/\*.*?\*/`)

// cutComment splits a line around the two characters that start its comment.
func cutComment(line string) (code, comment string) {
	for _, match := range commentOrQuote.FindAllStringIndex(line, -1) {
		start, end := match[0], match[1]
		if startsComment(line[start:]) {
			return line[:start], line[end:]
		}
	}
	return line, ""
}

func startsComment(s string) bool { return strings.HasPrefix(s, "//") || strings.HasPrefix(s, `\\`) }

// nearlyStates reports whether a line has a good statement behind a marker that is not quite right.
func nearlyStates(code, comment string, symbols slxs.Symbols) bool {
	if _, block, opens := strings.Cut(code, "/*"); opens {
		code = block
	}
	commentedOut := startsComment(strings.TrimSpace(comment))
	for _, part := range []string{code, comment} {
		if match := nearMarker.FindStringSubmatch(part); match != nil && !commentedOut {
			_, err := Parse(strings.TrimSpace(match[1]), symbols)
			return err == nil
		}
	}
	return false
}

// Parse reads NAME=VALUES.
func Parse(statement string, symbols slxs.Symbols) (Value, error) {
	name, values, ok := strings.Cut(statement, "=")
	if !ok {
		return Value{}, errors.New("write an expected result as NAME = VALUE, or NAME = 1, 2, 3 for a list")
	}
	symbol, err := value.Find(symbols, strings.TrimSpace(name))
	if err != nil {
		return Value{}, err
	}
	words, err := value.Words(symbol, values)
	return Value{Symbol: symbol, Words: words}, err
}
