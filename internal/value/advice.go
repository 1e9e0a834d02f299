package value

import (
	"fmt"
	"regexp"
	"strings"

	"slxs"
	"slxs/internal/text"
)

// longNumber matches what is too long for a word, and so was meant for several.
var longNumber = regexp.MustCompile(`^(0[xX][^,]{6,}|[0-9a-fA-F]{7,})$`)

// adviseForm names the form in which refused values were probably meant, or returns "".
func adviseForm(symbol slxs.Symbol, values string) string {
	if path, found := strings.CutPrefix(values, "@"); found {
		return "for the bytes of a file, write file:" + path
	}
	if symbol.Kind != slxs.List {
		return ""
	}
	_, digits, hasForm := cutForm(values)
	if !hasForm {
		digits = values
	}
	digits = without0x(digits)
	for _, f := range []form{hexBytes, hexWords} {
		words, err := parseHex(f, digits)
		if err == nil && len(words) == symbol.Len {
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
