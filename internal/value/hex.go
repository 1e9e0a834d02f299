package value

import (
	"encoding/hex"
	"fmt"
	"strings"

	"slxs"
	"slxs/internal/text"
)

// parseHex reads groups of digits between spaces, as standards print them. Each holds whole words.
func parseHex(f form, digits string) ([]slxs.Word, error) {
	var data []byte
	for group := range strings.FieldsSeq(digits) {
		bytes, err := hex.DecodeString(without0x(group))
		if err != nil || len(bytes) == 0 || len(bytes)%f.wordBytes != 0 {
			unit := "pairs of"
			if f == hexWords {
				unit = "groups of four"
			}
			return nil, fmt.Errorf("%q is not %s hexadecimal digits", text.Clip(group, shownBytes), unit)
		}
		data = append(data, bytes...)
	}
	return f.decode(data)
}

func without0x(s string) string {
	if len(s) >= 2 && strings.EqualFold(s[:2], "0x") {
		return s[2:]
	}
	return s
}
