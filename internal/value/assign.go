// Package value carries values between a user and a program's variables: it finds the words
// that a name means, reads values for them, and writes them out. docs/data.md has the forms.
package value

import (
	"fmt"
	"strings"

	"slxs"
	"slxs/internal/text"
)

// shownBytes is how much of a user's value an error repeats.
const shownBytes = 80

// An Assignment is new values for the words of a symbol.
type Assignment struct {
	// Symbol has exactly one word for each of Values.
	Symbol slxs.Symbol
	Values []slxs.Word
	// File is where the values came from, or "".
	File string
}

// To reads values for symbol, as text or from a file. A part with no last index takes as many as are given.
func To(symbol slxs.Symbol, values string) (Assignment, error) {
	a := Assignment{Symbol: symbol}
	values = strings.TrimSpace(values)
	f, path, _ := cutForm(values)
	var err error
	if f.isFile {
		a.File = path
		a.Values, err = readFile(symbol, f, path)
	} else {
		a.Values, err = readText(symbol, values)
	}
	if err != nil {
		return Assignment{}, err
	}
	if isOpen(symbol) {
		a.Symbol.Len = len(a.Values)
	}
	return a, nil
}

// Words reads a value for each word of symbol: numbers between commas, or "hex:" or "hex16:" and digits.
// It opens no file.
func Words(symbol slxs.Symbol, values string) ([]slxs.Word, error) {
	words, err := readText(symbol, strings.TrimSpace(values))
	if err != nil {
		return nil, err
	}
	if _, count := symbol.Words(); len(words) != count {
		return nil, fmt.Errorf("%s takes %s, and got %d", symbol.Name, text.Count(count, "value"), len(words))
	}
	return words, nil
}

func readText(symbol slxs.Symbol, values string) ([]slxs.Word, error) {
	words, err := parse(values)
	if err == nil && fills(symbol, len(words)) {
		return words, nil
	}
	if advice := adviseForm(symbol, values); advice != "" {
		return nil, fmt.Errorf("%s takes %s; %s", symbol.Name, room(symbol, 1, "value"), advice)
	}
	if err != nil {
		return nil, err
	}
	advice := advisePart(symbol, len(words))
	return nil, fmt.Errorf("%s takes %s, and got %d%s", symbol.Name, room(symbol, 1, "value"), len(words), advice)
}

func parse(values string) ([]slxs.Word, error) {
	f, digits, found := cutForm(values)
	if !found || f.isFile {
		return slxs.ParseWords(values)
	}
	return parseHex(f, digits)
}

func readFile(symbol slxs.Symbol, f form, path string) ([]slxs.Word, error) {
	if path == "" {
		return nil, fmt.Errorf("name the file, as in %s:data.bin", f.name)
	}
	data, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	words, err := f.decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if fills(symbol, len(words)) {
		return words, nil
	}
	advice := advisePart(symbol, len(words))
	if _, count := symbol.Words(); len(data) == 2*count {
		advice = "; for two bytes a word, write file16: (high byte first) or file16le:"
	}
	return nil, fmt.Errorf("%s takes %s, and %s has %s%s",
		symbol.Name, room(symbol, f.wordBytes, "byte"), path, text.Count(len(data), "byte"), advice)
}

// fills reports whether symbol takes that many values.
func fills(symbol slxs.Symbol, values int) bool {
	_, count := symbol.Words()
	return values == count || isOpen(symbol) && 0 < values && values < count
}

// room says how much symbol takes, in a unit of which each word needs perWord.
func room(symbol slxs.Symbol, perWord int, unit string) string {
	_, count := symbol.Words()
	if isOpen(symbol) && count > 1 {
		return fmt.Sprintf("%d to %s", perWord, text.Count(count*perWord, unit))
	}
	return text.Count(count*perWord, unit)
}
