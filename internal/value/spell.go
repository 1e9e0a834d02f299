package value

import (
	"encoding/hex"
	"strconv"
	"strings"

	"slxs"
)

// Spell returns the NAME=VALUES that gives the words of symbol these values.
func Spell(symbol slxs.Symbol, words []slxs.Word) string {
	const mostNumbers = 8 // more are shorter, and no harder to read, in hexadecimal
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
