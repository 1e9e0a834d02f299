package value

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/atomicfile"
)

// A View is words that a user wants to see, and in what form.
type View struct {
	slxs.Symbol
	// File is where the words go, or "" if they are printed.
	File string
	form form // the zero form means numbers
}

// ParseView reads NAME, NAME=hex, NAME=hex16 or NAME=FORM:FILE, and has find look the name up.
func ParseView(request string, find func(name string) (slxs.Symbol, error)) (View, error) {
	name, wanted, hasForm := strings.Cut(request, "=")
	symbol, err := find(strings.TrimSpace(name))
	if err != nil || !hasForm {
		return View{Symbol: symbol}, err
	}
	f, file, found := cutForm(strings.TrimSpace(wanted))
	if !found || f.isFile != (file != "") {
		const message = "%s is no form for %s; write hex, hex16, file:FILE, file16:FILE or file16le:FILE"
		return View{}, fmt.Errorf(message, quote(wanted), symbol.Name)
	}
	return View{Symbol: symbol, File: file, form: f}, nil
}

// FileOf returns the file that a request to ParseView names, or "".
func FileOf(request string) string {
	view, _ := ParseView(request, func(string) (slxs.Symbol, error) { return slxs.Symbol{}, nil })
	return view.File
}

// IsHex reports whether the words are wanted as one run of hexadecimal digits.
func (v View) IsHex() bool { return v.form == hexBytes || v.form == hexWords }

// Hex writes the words of a view that IsHex, as To reads them. It refuses a word that is too wide.
func (v View) Hex(words []slxs.Word) (string, error) {
	data, err := v.form.encode(v.Symbol, words)
	if err != nil {
		return "", err
	}
	return v.form.name + ":" + hex.EncodeToString(data), nil
}

// Text writes the view's words in memory, as To reads them. Words that do not fit its form are written as
// numbers. A list's numbers are as wide as the widest, here or in the memories that are shown beside it.
func (v View) Text(memory *slxs.Memory, beside ...*slxs.Memory) string {
	held := HeldIn(memory, v.Symbol)
	if err := held.Check(v.Symbol); err != nil {
		return "(" + err.Error() + ")"
	}
	words := held.Words
	if v.IsHex() {
		if digits, err := v.Hex(words); err == nil {
			return digits
		}
	}
	if v.Kind != slxs.List {
		return words[0].Describe()
	}
	if len(words) == 0 {
		return "(empty)"
	}
	width := digitsFor(words)
	for _, other := range beside {
		width = max(width, digitsFor(HeldIn(other, v.Symbol).Words))
	}
	numbers := make([]string, len(words))
	for i, word := range words {
		numbers[i] = fmt.Sprintf("0x%0*x", width, word)
	}
	return strings.Join(numbers, ",")
}

// digitsFor returns the width of a byte, of 16 bits or of a whole word: the least that holds all the words.
func digitsFor(words []slxs.Word) int {
	switch {
	case len(words) == 0 || slices.Max(words) <= 0xff:
		return 2
	case slices.Max(words) <= 0xffff:
		return 4
	}
	return 5
}

// Bytes returns the size of the view's file.
func (v View) Bytes(memory *slxs.Memory) int {
	return len(HeldIn(memory, v.Symbol).Words) * v.form.wordBytes
}

// Save checks that the words of every view fit its form, and only then writes the views' files.
func Save(views []View, memory *slxs.Memory) error {
	contents := make([][]byte, len(views))
	for i, v := range views {
		if v.form == (form{}) {
			continue
		}
		held := HeldIn(memory, v.Symbol)
		err := held.Check(v.Symbol)
		if err != nil {
			return err
		}
		contents[i], err = v.form.encode(v.Symbol, held.Words)
		if err != nil {
			return err
		}
	}
	for i, v := range views {
		if v.File == "" {
			continue
		}
		if err := atomicfile.Write(v.File, contents[i]); err != nil {
			return err
		}
	}
	return nil
}

// Spell returns the NAME=VALUES that gives the words of symbol these values. It leaves a buffer's length alone.
func Spell(symbol slxs.Symbol, words []slxs.Word) string {
	const mostNumbers = 8 // more are shorter, and no harder to read, in hexadecimal
	if IsBuffer(symbol) {
		symbol.Name += "(0..)"
	}
	if len(words) > mostNumbers {
		for _, f := range []form{hexBytes, hexWords} {
			if data, err := f.encode(symbol, words); err == nil {
				return symbol.Name + "=" + f.name + ":" + hex.EncodeToString(data)
			}
		}
	}
	numbers := make([]string, len(words))
	for i, word := range words {
		numbers[i] = strconv.Itoa(word.Signed())
	}
	return symbol.Name + "=" + strings.Join(numbers, ",")
}
