// Package slxs holds the types that every part of the SLXS toolchain shares:
// words, addresses, memory images, their symbols, and the dump text.
//
// SLXS is a one-instruction processor with 65,536 words of 17 bits. Package
// assembler turns source into a [Program], refsim runs it in Go, and board runs
// it on hardware.
package slxs

import (
	"fmt"
	"strconv"
	"strings"
)

// A Word is a 17-bit two's complement value, held in the low bits.
type Word uint32

// An Addr is the address of a word. Its arithmetic wraps as the machine's does.
type Addr uint16

const (
	// MemoryWords is the size of memory.
	MemoryWords = 1 << 16
	// RowWords is the size of a row, which has one word from each bank, and of an instruction.
	RowWords = 4
	// WordBits is the width of a word.
	WordBits = 17
	// WordMask has every bit of a word set.
	WordMask Word = 1<<WordBits - 1
	// TopBit is the sign of a value, and the shift flag in an instruction's fourth word.
	TopBit Word = 1 << 16
)

// Signed returns the word as a number from -65,536 to 65,535.
func (w Word) Signed() int { return int(w&^TopBit) - int(w&TopBit) }

// Describe returns the word in hexadecimal and as a signed number.
func (w Word) Describe() string { return fmt.Sprintf("0x%05x (%d)", w, w.Signed()) }

// ParseWords reads numbers from -65,536 to 131,071, decimal or with 0x, separated by commas.
func ParseWords(s string) (words []Word, err error) {
	for number := range strings.SplitSeq(s, ",") {
		word, err := parseWord(number)
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
	return words, nil
}

func parseWord(s string) (Word, error) {
	digits, negative := strings.CutPrefix(strings.ToLower(strings.TrimSpace(s)), "-")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, WordBits)
	if err != nil || negative && Word(n) > TopBit {
		return 0, fmt.Errorf("%q is not a number from -65536 to 131071 (hexadecimal needs 0x)", s)
	}
	if negative {
		n = -n
	}
	return Word(n) & WordMask, nil
}

// Memory is the whole address space.
type Memory [MemoryWords]Word

// An Image is what a program loads: whole rows from address 0. The rest of memory is zero.
type Image []Word

// Memory returns the memory of a machine that has just loaded the image.
func (image Image) Memory() *Memory {
	memory := new(Memory)
	copy(memory[:], image)
	return memory
}

// A Program is an image and what is known of its source.
type Program struct {
	Image Image
	Symbols
}
