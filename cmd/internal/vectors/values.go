package vectors

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"slxs"
	"slxs/internal/text"
	"slxs/internal/value"
)

const formatAsText = "format the column as text, and enter its values again"

var (
	// A plain 1e15 is good hexadecimal, so it takes a point or a sign to show a spreadsheet's work.
	scientific   = regexp.MustCompile(`^\d([.,]\d+[eE][+-]?|[eE][+-])\d+$`)
	decimal      = regexp.MustCompile(`^\d+$`)
	padded       = regexp.MustCompile(`^0+[1-9]\d+$`)
	zeroFraction = regexp.MustCompile(`[.,]00?$`)
)

// parseValue reads a field's text as the words of symbol. Its errors follow the field's name.
func parseValue(symbol slxs.Symbol, cell string) ([]slxs.Word, error) {
	switch {
	case cell == "":
		return nil, errors.New("is empty")
	case strings.ContainsAny(cell, ".,+-") && scientific.MatchString(cell):
		return nil, fmt.Errorf("is %s: a spreadsheet took it for a number, and may have rounded it; %s",
			quote(cell), formatAsText)
	case symbol.Kind == slxs.List:
		return parseList(symbol, cell)
	case padded.MatchString(cell):
		return nil, fmt.Errorf("is %s, which may be hexadecimal or decimal; add 0x, or drop the leading zeros",
			quote(cell))
	}
	words, err := slxs.ParseWords(zeroFraction.ReplaceAllString(cell, ""))
	if err != nil || len(words) != 1 {
		return nil, fmt.Errorf("is %s, and %s takes one number from -65536 to 131071 (hexadecimal needs 0x)",
			quote(cell), symbol.Name)
	}
	return words, nil
}

func parseList(symbol slxs.Symbol, cell string) ([]slxs.Word, error) {
	digits, hasPrefix := strings.CutPrefix(strings.ToLower(cell), "0x")
	if hasPrefix && strings.Contains(cell, ",") || strings.HasPrefix(cell, "hex16:") {
		return parseWideList(symbol, cell)
	}
	digits = strings.Join(strings.Fields(strings.TrimPrefix(digits, "hex:")), "")
	bytes, err := hex.DecodeString(digits)
	if err != nil && !errors.Is(err, hex.ErrLength) {
		return nil, fmt.Errorf("is %s, and the list %s takes hexadecimal bytes, such as 00ff",
			quote(cell), symbol.Name)
	}
	if len(digits) != 2*symbol.Len {
		return nil, lengthError(symbol, digits)
	}
	words := make([]slxs.Word, len(bytes))
	for i, b := range bytes {
		words[i] = slxs.Word(b)
	}
	return words, nil
}

func parseWideList(symbol slxs.Symbol, cell string) ([]slxs.Word, error) {
	words, err := value.Words(symbol, cell)
	if err != nil {
		return nil, fmt.Errorf("does not fit: %w", err)
	}
	return words, nil
}

func lengthError(symbol slxs.Symbol, digits string) error {
	length := text.Count(len(digits)/2, "byte")
	if len(digits)%2 != 0 {
		length = text.Count(len(digits), "hexadecimal digit")
	}
	err := fmt.Errorf("has %s, and %s takes %s", length, symbol.Name, text.Count(symbol.Len, "byte"))
	if len(digits) == 4*symbol.Len {
		return fmt.Errorf("%w; for words of 16 bits, write hex16: before the digits", err)
	}
	looksLikeNumber := decimal.MatchString(digits) && (digits == "0" || digits[0] != '0')
	if looksLikeNumber && len(digits) < 2*symbol.Len {
		return fmt.Errorf("%w; if a spreadsheet dropped its leading zeros, %s", err, formatAsText)
	}
	return err
}
