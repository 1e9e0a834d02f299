package value

import (
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/text"
)

// IsBuffer reports whether symbol is a whole list with a length. A part or an element of one is plain words.
func IsBuffer(symbol slxs.Symbol) bool { return symbol.LengthAt != 0 }

// Store gives a symbol its words. A buffer also gets their count as its length, and zeros after them,
// so that nothing of an earlier value is left.
func Store(memory []slxs.Word, symbol slxs.Symbol, words []slxs.Word) {
	first, count := symbol.Words()
	if IsBuffer(symbol) {
		clear(memory[first:][:count])
		memory[symbol.LengthAt] = slxs.Word(len(words))
	}
	copy(memory[first:], words)
}

// Held is what a symbol holds.
type Held struct {
	// Words are those in use, which for a buffer may be fewer than it has.
	Words []slxs.Word
	// Overrun is the length of a buffer if that is more than it has room for, and else 0.
	Overrun slxs.Word
}

// HeldIn returns what a symbol holds in memory.
func HeldIn(memory *slxs.Memory, symbol slxs.Symbol) Held {
	return HeldOf(symbol, symbol.In(memory), memory[symbol.LengthAt])
}

// HeldOf is HeldIn for words that were read already. The length counts only for a buffer.
func HeldOf(symbol slxs.Symbol, words []slxs.Word, length slxs.Word) Held {
	switch {
	case !IsBuffer(symbol):
		return Held{Words: words}
	case int(length) > symbol.Len:
		return Held{Words: words, Overrun: length}
	}
	return Held{Words: words[:length]}
}

// Is reports whether exactly these words are held.
func (h Held) Is(words []slxs.Word) bool { return h.Overrun == 0 && slices.Equal(h.Words, words) }

// Check returns an error if the symbol's length is more than it has room for.
func (h Held) Check(symbol slxs.Symbol) error {
	if h.Overrun == 0 {
		return nil
	}
	return fmt.Errorf("the length of %s is %d, and it has room for %s",
		symbol.Name, h.Overrun.Signed(), text.Count(symbol.Len, "word"))
}

// parseFor is parse, except that a buffer may be given nothing.
func parseFor(symbol slxs.Symbol, values string) ([]slxs.Word, error) {
	if IsBuffer(symbol) && strings.TrimSpace(values) == "" {
		return []slxs.Word{}, nil
	}
	if IsBuffer(symbol) && thousands.MatchString(values) {
		return nil, twoReadings(values)
	}
	return parse(values)
}

// fits reports whether that many words are a whole value of symbol.
func fits(symbol slxs.Symbol, words int) bool {
	_, count := symbol.Words()
	return words == count || IsBuffer(symbol) && words < count
}

// An UnfitError is a test vector that is well formed, but not one that the program can take.
type UnfitError struct {
	Reason string
	// Advice is for a file that its user wrote. It starts with its separator.
	Advice string
}

func (e *UnfitError) Error() string { return e.Reason + e.Advice }
