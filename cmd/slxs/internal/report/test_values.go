package report

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/value"
)

func assignmentText(symbol slxs.Symbol, words []slxs.Word) string {
	if symbol.Kind == slxs.List && allBytes(words) {
		return symbol.Name + "=hex:" + fieldText(symbol, words)
	}
	return symbol.Name + "=" + fieldText(symbol, words)
}

// printedText uses the form that was asked for, if the words fit it.
func printedText(view value.View, words []slxs.Word) string {
	if !view.IsHex() {
		return fieldText(view.Symbol, words)
	}
	digits, err := view.Hex(words)
	if err != nil {
		return numbersText(words)
	}
	return digits
}

// fieldText writes a value as a file of vectors has it.
func fieldText(symbol slxs.Symbol, words []slxs.Word) string {
	switch {
	case symbol.Kind != slxs.List:
		return fmt.Sprint(words[0].Signed())
	case !allBytes(words):
		return numbersText(words)
	}
	bytes := make([]byte, len(words))
	for i, word := range words {
		bytes[i] = byte(word)
	}
	return hex.EncodeToString(bytes)
}

func numbersText(words []slxs.Word) string {
	var parts []string
	for _, word := range words {
		parts = append(parts, fmt.Sprintf("0x%05x", uint32(word)))
	}
	return strings.Join(parts, ",")
}

func allBytes(words []slxs.Word) bool {
	return !slices.ContainsFunc(words, func(word slxs.Word) bool { return word > 0xff })
}
