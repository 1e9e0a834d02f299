package vectors

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/text"
	"slxs/internal/value"
)

const bitsPerByte = 8

// A measure is a field in which NIST states the length of another. Its files write an empty value as 00,
// and pad one that ends within a byte, so the digits alone do not tell the value.
type measure struct {
	data, length string // in lower case
	unit         unit
	// atLeast means that the data may go on, as a ciphertext does with its tag.
	atLeast bool
}

type unit struct {
	name string
	bits uint64
}

var (
	inBits  = unit{"bit", 1}
	inBytes = unit{"byte", bitsPerByte}

	measures = []measure{
		{data: "msg", length: "len", unit: inBits},
		{data: "msg", length: "msglen", unit: inBits},
		{data: "msg", length: "mlen", unit: inBytes},
		{data: "adata", length: "alen", unit: inBytes},
		{data: "payload", length: "plen", unit: inBytes},
		{data: "output", length: "outputlen", unit: inBits},
		{data: "md", length: "outlen", unit: inBits, atLeast: true},
		{data: "key", length: "keylen", unit: inBits, atLeast: true},
		{data: "mac", length: "maclen", unit: inBits},
		{data: "aad", length: "aadlen", unit: inBits},
		{data: "ad", length: "adlen", unit: inBits},
		{data: "tag", length: "taglen", unit: inBits},
		{data: "pt", length: "ptlen", unit: inBits},
		{data: "ct", length: "ptlen", unit: inBits, atLeast: true},
		{data: "pt", length: "payloadlen", unit: inBits},
		{data: "ct", length: "payloadlen", unit: inBits, atLeast: true},
		{data: "pt", length: "dataunitlen", unit: inBits},
		{data: "ct", length: "dataunitlen", unit: inBits},
	}
)

// measuring says for which lists a case's stated lengths count.
type measuring int

const (
	noLists measuring = iota
	// buffersOnly leaves a plain list its digits, as its program may be made for just that length.
	buffersOnly
	allLists
)

// measureOf finds the field that states the length of what a tie reads.
func (c Case) measureOf(tie Tie) (m measure, index int, found bool) {
	counts := c.measuring == allLists && tie.Symbol.Kind == slxs.List ||
		c.measuring == buffersOnly && value.IsBuffer(tie.Symbol)
	if !counts {
		return measure{}, 0, false
	}
	for _, m := range measures {
		if indices := c.index[m.length]; len(indices) > 0 && strings.EqualFold(m.data, tie.Field) {
			return m, indices[0], true
		}
	}
	return measure{}, 0, false
}

// words reads a field as the value of a tie's variable.
func (r *Reader) words(c Case, tie Tie, field Field) ([]slxs.Word, error) {
	if err := field.refuseKind(tie.Symbol.Kind == slxs.List); err != nil {
		return nil, r.errorIn(c, field, err)
	}
	digits := field.Value
	if m, i, found := c.measureOf(tie); found {
		var err error
		digits, err = m.apply(c.Fields[i], field)
		if err != nil {
			return nil, r.errorIn(c, c.Fields[i], err)
		}
	}
	if digits == "" && c.measuring != noLists && tie.Symbol.Kind == slxs.List && !value.IsBuffer(tie.Symbol) {
		return nil, r.errorIn(c, field, &value.UnfitError{Reason: fmt.Sprintf("%s is empty, and %s takes %s",
			field.Name, tie.Symbol.Name, text.Count(tie.Symbol.Len, "byte"))})
	}
	words, err := value.Cell(tie.Symbol, digits)
	var unfit *value.UnfitError
	if errors.As(err, &unfit) && !r.isTable() {
		unfit.Advice = "" // NIST's files are not for the user to mend
	}
	if err != nil {
		return nil, r.errorIn(c, field, fmt.Errorf("%s %w", field.Name, err))
	}
	return words, nil
}

// apply returns the digits that are meant.
func (m measure) apply(length, data Field) (string, error) {
	count, err := strconv.ParseUint(length.Value, 10, 48)
	if err != nil {
		return "", fmt.Errorf("%s is %s, which is no number of %ss", length.Name, quote(length.Value), m.unit.name)
	}
	bits := count * m.unit.bits
	stated := fmt.Sprintf("%s is %s", length.Name, text.Count(count, m.unit.name))
	bytes, err := value.Bytes(data.Value)
	has := uint64(len(bytes)) * bitsPerByte
	switch {
	case bits%bitsPerByte != 0:
		return "", &value.UnfitError{Reason: stated + ", which is not whole bytes"}
	case bits == 0 && data.Value == "00" && !m.atLeast:
		return "", nil
	case err != nil, has == bits, has > bits && m.atLeast: // bad digits get their own error
		return data.Value, nil
	}
	return "", fmt.Errorf("%s, and %s has %s", stated, data.Name, text.Count(has/m.unit.bits, m.unit.name))
}

// refuseTwoLengths keeps the values of one case from giving a buffer's length two numbers.
func (r *Reader) refuseTwoLengths(c Case, ties []Tie, values []Value) error {
	for i, buffer := range values {
		if !value.IsBuffer(buffer.Symbol) {
			continue
		}
		for j, other := range values {
			length := len(other.Words)
			if other.Symbol.Kind == slxs.Variable && other.Symbol.Addr == buffer.Symbol.LengthAt {
				length = int(other.Words[0])
			} else if other.Symbol.LengthAt != buffer.Symbol.LengthAt {
				continue
			}
			if length != len(buffer.Words) {
				at := Field{File: other.File, Line: other.Line}
				return r.errorIn(c, at, fmt.Errorf("%s makes the length of %s %d, and %s makes it %d",
					ties[i].Field, buffer.Symbol.Name, len(buffer.Words), ties[j].Field, length))
			}
		}
	}
	return nil
}
