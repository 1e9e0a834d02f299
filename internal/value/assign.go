// Package value carries values between a user and a program's variables: it finds the words that a name means,
// reads values for them, and writes them out. docs/guide/testing.md has the forms.
//
// Every value that a user writes is read here, and numbers between commas, "hex:" and "hex16:" mean the same
// everywhere. [To] reads what is set, which may also come from a file or fill only the start of a list. [Words] reads
// what is expected. [Cell] and [Bytes] read where standards print bytes, so they take bare digits as hexadecimal.
package value

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/text"
)

// shownBytes is how much of a user's value an error repeats.
const shownBytes = 80

func quote(written string) string { return strconv.Quote(text.Clip(written, shownBytes)) }

// An Assignment is new values for the words of a symbol.
type Assignment struct {
	// Symbol has exactly one word for each of Values, unless it is a buffer.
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

// Words reads one value for each word of symbol, or for each that a buffer uses. It opens no file.
func Words(symbol slxs.Symbol, values string) ([]slxs.Word, error) {
	values = strings.TrimSpace(values)
	words, err := parseFor(symbol, values)
	if err == nil && fits(symbol, len(words)) {
		return words, nil
	}
	takes := fmt.Sprintf("%s takes %s", symbol.Name, capacity(symbol, 1, "value"))
	if advice := adviseForm(symbol, values); advice != "" {
		return nil, fmt.Errorf("%s; %s", takes, advice)
	}
	if err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%s, and got %d", takes, len(words))
}

// thousands is one number with its digits in groups, or two of which the second has a leading zero.
var thousands = regexp.MustCompile(`^-?[1-9]\d{0,2},0\d\d$`)

func twoReadings(values string) error {
	return fmt.Errorf("%s may be one number or two; drop the comma, or the leading zeros", quote(values))
}

// readText is Words for an assignment, which has more ways to be right.
func readText(symbol slxs.Symbol, values string) ([]slxs.Word, error) {
	if isOpen(symbol) && thousands.MatchString(values) {
		return nil, twoReadings(values)
	}
	words, err := parseFor(symbol, values)
	if err == nil && fills(symbol, len(words)) {
		return words, nil
	}
	takes := fmt.Sprintf("%s takes %s", symbol.Name, room(symbol, 1, "value"))
	if path, found := strings.CutPrefix(values, "@"); found {
		return nil, fmt.Errorf("%s; for the bytes of a file, write file:%s", takes, path)
	}
	if advice := adviseForm(symbol, values); advice != "" {
		return nil, fmt.Errorf("%s; %s", takes, advice)
	}
	if err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%s, and got %d%s", takes, len(words), advisePart(symbol, len(words)))
}

// parse reads numbers between commas, or "hex:" or "hex16:" and digits.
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
	return fits(symbol, values) || isOpen(symbol) && 0 < values && values < count
}

// room says how much symbol takes, in a unit of which each word needs perWord.
func room(symbol slxs.Symbol, perWord int, unit string) string {
	_, count := symbol.Words()
	if isOpen(symbol) && count > 1 {
		return fmt.Sprintf("%d to %s", perWord, text.Count(count*perWord, unit))
	}
	return capacity(symbol, perWord, unit)
}

// capacity is room for a whole value.
func capacity(symbol slxs.Symbol, perWord int, unit string) string {
	_, count := symbol.Words()
	if IsBuffer(symbol) {
		return "at most " + text.Count(count*perWord, unit)
	}
	return text.Count(count*perWord, unit)
}

// longNumber matches what is too long for a word, and so was meant for several.
var longNumber = regexp.MustCompile(`^(0[xX][^,]{6,}|[0-9a-fA-F]{7,})$`)

// adviseForm names the form in which refused values were probably meant, or returns "".
func adviseForm(symbol slxs.Symbol, values string) string {
	if symbol.Kind != slxs.List {
		return ""
	}
	_, digits, found := cutForm(values)
	if !found {
		digits = values
	}
	digits = without0x(digits)
	for _, f := range []form{hexBytes, hexWords} {
		words, err := parseHex(f, digits)
		if err == nil && fits(symbol, len(words)) {
			const advice = "for %d digits a word, write %s:%s"
			return fmt.Sprintf(advice, f.wordDigits(), f.name, text.Clip(digits, shownBytes))
		}
	}
	if longNumber.MatchString(values) {
		const advice = "write them with commas, or as hex: and %d digits, or as hex16: and %d"
		return fmt.Sprintf(advice, symbol.Len*hexBytes.wordDigits(), symbol.Len*hexWords.wordDigits())
	}
	return ""
}

// advisePart names the part of a list that too few values would fill, or returns "".
func advisePart(symbol slxs.Symbol, values int) string {
	if values == 0 || values >= symbol.Len {
		return ""
	}
	start := strings.TrimSuffix(WordName(symbol, 0), ")")
	return fmt.Sprintf("; to leave the rest as it is, set %s..)", start)
}
