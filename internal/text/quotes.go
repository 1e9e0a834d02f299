package text

import (
	"slices"
	"unicode/utf8"
)

// Quotes gives back what stood between quote marks before Decode made its spaces plain.
// Decode neither adds nor drops a quote mark, so the marks of the two texts pair up in order.
type Quotes struct {
	written              []byte
	inWritten, inDecoded []int32 // the offsets of the marks
}

// FindQuotes takes data, and what Decode made of it.
func FindQuotes(data []byte, decoded string) (*Quotes, error) {
	written, err := withoutUTF16(data)
	if err != nil {
		return nil, err
	}
	return &Quotes{written: written, inWritten: quoteOffsets(written), inDecoded: quoteOffsets(decoded)}, nil
}

func quoteOffsets[Text string | []byte](s Text) (offsets []int32) {
	for i := range len(s) {
		if s[i] == '"' || s[i] == '\'' {
			offsets = append(offsets, int32(i))
		}
	}
	return offsets
}

// Between returns, as UTF-8, what was written between the marks at two offsets of the decoded text.
// It also reports whether that had bytes which it took for Windows-1252.
func (q *Quotes) Between(opening, closing int32) (contents string, guessed bool) {
	first, _ := slices.BinarySearch(q.inDecoded, opening)
	last, _ := slices.BinarySearch(q.inDecoded, closing)
	written := q.written[q.inWritten[first]+1 : q.inWritten[last]]
	return withWindows1252(written), !utf8.Valid(written)
}
