package value

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/text"
)

const formatAsText = "format the column as text, and enter its values again"

var (
	// A plain 1e15 is good hexadecimal, so it takes a point or a sign to show a spreadsheet's work.
	scientific   = regexp.MustCompile(`^\d([.,]\d+[eE][+-]?|[eE][+-])\d+$`)
	decimal      = regexp.MustCompile(`^\d+$`)
	padded       = regexp.MustCompile(`(^|,)\s*-?0+[1-9]\d+\s*(,|$)`)
	twoDecimals  = regexp.MustCompile(`^\d+,00$`) // for a list, it would pass for two numbers
	zeroFraction = regexp.MustCompile(`[.,]00?$`)
)

// Bytes reads any number of bytes: bare hexadecimal digits, or what [Words] reads.
func Bytes(values string) ([]byte, error) {
	if groups := strings.Fields(values); len(groups) > 1 && !slices.ContainsFunc(groups, isNotOneDigit) {
		return nil, fmt.Errorf("%s may have one or two digits a byte; write two, or use commas", quote(values))
	}
	if data, err := hex.DecodeString(bareDigits(values)); err == nil {
		return data, nil
	}
	values = strings.TrimSpace(values)
	if isBare(values) {
		values = "hex:" + values
	}
	words, err := parse(values)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(words, func(w slxs.Word) bool { return w > 0xff }); i >= 0 {
		return nil, fmt.Errorf("%d does not fit in a byte", words[i].Signed())
	}
	return hexBytes.encode(slxs.Symbol{}, words)
}

// Cell reads a field of a test vector as the words of symbol. For a list, bare digits are hexadecimal bytes.
// It refuses what a spreadsheet may have changed. Its errors follow the field's name.
func Cell(symbol slxs.Symbol, cell string) ([]slxs.Word, error) {
	isList := symbol.Kind == slxs.List
	digits := bareDigits(cell)
	switch {
	case cell == "" && !IsBuffer(symbol):
		return nil, errors.New("is empty")
	case strings.ContainsAny(cell, ".,+-") && scientific.MatchString(cell):
		return nil, fmt.Errorf("is %s: a spreadsheet took it for a number, and may have rounded it; %s",
			quote(cell), formatAsText)
	case isList && isHex(digits) && len(digits)%2 == 0 && fits(symbol, len(digits)/2):
		return parseHex(hexBytes, digits)
	case isList && isBare(cell) && !isLoneNumber(symbol, cell):
		return bareList(symbol, cell)
	case !isList && !hasForm(cell):
		return loneWord(symbol, cell)
	case twoDecimals.MatchString(cell):
		return nil, fmt.Errorf("is %s: a spreadsheet took it for a number; %s", quote(cell), formatAsText)
	case padded.MatchString(cell):
		return nil, paddedError(cell)
	}
	if words, err := parse(cell); err == nil && isList && !fits(symbol, len(words)) {
		reason := fmt.Sprintf("does not fit: %s takes %s, and got %d",
			symbol.Name, capacity(symbol, 1, "value"), len(words))
		return nil, &UnfitError{Reason: reason}
	}
	words, err := Words(symbol, cell)
	if err != nil {
		return nil, fmt.Errorf("does not fit: %w", err)
	}
	return words, nil
}

func isNotOneDigit(group string) bool { return len(group) != 1 || !isHex(strings.ToLower(group)) }

func isBare(values string) bool { return !hasForm(values) && !strings.Contains(values, ",") }

// isLoneNumber reports whether a cell for a list of one word, which has no comma to show it, is plainly a number.
func isLoneNumber(list slxs.Symbol, cell string) bool {
	return list.Len == 1 && (has0x(cell) || strings.HasPrefix(cell, "-"))
}

// bareDigits drops the spaces, wherever they are, and a leading "0x" or "hex:".
func bareDigits(values string) string {
	joined := strings.ToLower(strings.Join(strings.Fields(values), ""))
	return strings.TrimPrefix(without0x(joined), "hex:")
}

func isHex(digits string) bool { return strings.Trim(digits, "0123456789abcdef") == "" }

// bareList reads groups such as "0x0a 0x14", and explains bare digits that do not fill the list.
func bareList(list slxs.Symbol, cell string) ([]slxs.Word, error) {
	if digits := bareDigits(cell); isHex(digits) {
		return nil, lengthError(list, digits)
	}
	words, err := parseHex(hexBytes, cell)
	if err != nil {
		return nil, fmt.Errorf("is %s, and the list %s takes hexadecimal bytes, such as 00ff", quote(cell), list.Name)
	}
	if !fits(list, len(words)) {
		return nil, &UnfitError{Reason: fmt.Sprintf("has %s, and %s takes %s",
			text.Count(len(words), "byte"), list.Name, capacity(list, 1, "byte"))}
	}
	return words, nil
}

func loneWord(variable slxs.Symbol, cell string) ([]slxs.Word, error) {
	whole := zeroFraction.ReplaceAllString(cell, "")
	if isBare(whole) && padded.MatchString(whole) {
		return nil, paddedError(cell)
	}
	words, err := Words(variable, whole)
	if err != nil {
		return nil, fmt.Errorf("is %s, and %s takes one number from -65536 to 131071 (hexadecimal needs 0x)",
			quote(cell), variable.Name)
	}
	return words, nil
}

func paddedError(cell string) error {
	return fmt.Errorf("is %s, which may be hexadecimal or decimal; add 0x, or drop the leading zeros", quote(cell))
}

// lengthError explains digits that are no value of symbol. Half a byte is damage, and not just unfit.
func lengthError(symbol slxs.Symbol, digits string) error {
	advice := ""
	looksLikeNumber := decimal.MatchString(digits) && (digits == "0" || digits[0] != '0')
	if len(digits) == 4*symbol.Len && !IsBuffer(symbol) {
		advice = "; for words of 16 bits, write hex16: before the digits"
	} else if looksLikeNumber && len(digits) < 2*symbol.Len {
		advice = "; if a spreadsheet dropped its leading zeros, " + formatAsText
	}
	takes := fmt.Sprintf("%s takes %s", symbol.Name, capacity(symbol, 1, "byte"))
	if len(digits)%2 == 0 {
		reason := fmt.Sprintf("has %s, and %s", text.Count(len(digits)/2, "byte"), takes)
		return &UnfitError{Reason: reason, Advice: advice}
	}
	if IsBuffer(symbol) {
		takes = symbol.Name + " takes whole bytes"
	}
	return fmt.Errorf("has %s, and %s%s", text.Count(len(digits), "hexadecimal digit"), takes, advice)
}
