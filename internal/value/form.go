package value

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strings"

	"slxs"
	"slxs/internal/text"
)

// A form is a way to hold words as bytes, which are hexadecimal text or a file's content.
type form struct {
	name      string
	wordBytes int
	order     binary.ByteOrder // of a two-byte word
	isFile    bool
}

var (
	hexBytes = form{name: "hex", wordBytes: 1}
	hexWords = form{name: "hex16", wordBytes: 2, order: binary.BigEndian}
	forms    = []form{
		hexBytes,
		hexWords,
		{name: "file", wordBytes: 1, isFile: true},
		{name: "file16", wordBytes: 2, order: binary.BigEndian, isFile: true},
		{name: "file16le", wordBytes: 2, order: binary.LittleEndian, isFile: true},
	}
)

// cutForm splits "FORM:REST", or a form's name alone.
func cutForm(s string) (f form, rest string, found bool) {
	name, rest, _ := strings.Cut(s, ":")
	for _, f := range forms {
		if strings.EqualFold(f.name, name) {
			return f, rest, true
		}
	}
	return form{}, "", false
}

func hasForm(s string) bool {
	_, _, found := cutForm(s)
	return found && strings.Contains(s, ":")
}

func (f form) wordDigits() int { return 2 * f.wordBytes }

func (f form) decode(data []byte) ([]slxs.Word, error) {
	if len(data)%f.wordBytes != 0 {
		return nil, fmt.Errorf("it has %s, and %s takes two for each word", text.Count(len(data), "byte"), f.name)
	}
	words := make([]slxs.Word, len(data)/f.wordBytes)
	for i := range words {
		if f.wordBytes == 1 {
			words[i] = slxs.Word(data[i])
		} else {
			words[i] = slxs.Word(f.order.Uint16(data[2*i:]))
		}
	}
	return words, nil
}

// encode refuses a word that is too wide. The words are those of symbol.
func (f form) encode(symbol slxs.Symbol, words []slxs.Word) ([]byte, error) {
	data := make([]byte, f.wordBytes*len(words))
	for i, word := range words {
		switch {
		case word >= slxs.TopBit:
			const message = "%s is %s, which needs all 17 bits, and %s holds %d; print it as a number"
			return nil, fmt.Errorf(message, WordName(symbol, i), word.Describe(), f.name, 8*f.wordBytes)
		case f.wordBytes == 2:
			f.order.PutUint16(data[2*i:], uint16(word))
		case word > 0xff:
			const message = "%s is %s, which does not fit in a byte; %s16 holds 16 bits a word"
			return nil, fmt.Errorf(message, WordName(symbol, i), word.Describe(), f.name)
		default:
			data[i] = byte(word)
		}
	}
	return data, nil
}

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
			return nil, fmt.Errorf("%s is not %s hexadecimal digits", quote(group), unit)
		}
		data = append(data, bytes...)
	}
	return f.decode(data)
}

func has0x(s string) bool { return len(s) >= 2 && strings.EqualFold(s[:2], "0x") }

func without0x(s string) string {
	if has0x(s) {
		return s[2:]
	}
	return s
}
