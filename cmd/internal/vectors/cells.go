package vectors

import (
	"errors"
	"strings"
)

var (
	errOpenQuote  = errors.New("a quoted cell does not end")
	errAfterQuote = errors.New(`a quoted cell goes on after its closing quote; write a quote inside a cell as ""`)
)

// splitRow returns a row's cells up to the last that is not empty. After an error it returns those so far.
//
// encoding/csv takes ="00ff" only with LazyQuotes, and then one stray quote silently swallows all the rows below it.
func splitRow(row, separator string) (cells []string, err error) {
	filled := 0
	for more := true; more; {
		var cell string
		cell, row, more, err = cutCell(row, separator)
		if err != nil {
			break
		}
		cell = plainText(cell)
		cells = append(cells, cell)
		if cell != "" {
			filled = len(cells)
		}
	}
	return cells[:filled], err
}

func cutCell(row, separator string) (cell, rest string, more bool, err error) {
	quoted, isQuoted := strings.CutPrefix(strings.TrimLeft(row, " "), `"`)
	if !isQuoted {
		cell, rest, more = strings.Cut(row, separator)
		return cell, rest, more, nil
	}
	end := closingQuote(quoted)
	if end < 0 {
		return "", "", false, errOpenQuote
	}
	after, rest, more := strings.Cut(quoted[end+1:], separator)
	if strings.TrimSpace(after) != "" {
		return "", "", false, errAfterQuote
	}
	return strings.ReplaceAll(quoted[:end], `""`, `"`), rest, more, nil
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(s string) int {
	for i := 0; i < len(s); i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return i
		}
	}
	return -1
}

// plainText undoes the two ways to keep a spreadsheet from taking text for a number: ="00ff" and '00ff.
func plainText(cell string) string {
	cell = strings.TrimSpace(cell)
	if formula, ok := strings.CutPrefix(cell, `="`); ok && strings.HasSuffix(formula, `"`) {
		return strings.TrimSuffix(formula, `"`)
	}
	return strings.TrimPrefix(cell, "'")
}
