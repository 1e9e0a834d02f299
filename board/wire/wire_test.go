package wire

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"slxs"
)

func decodeAll(stream []byte) (frames []Frame) {
	var decoder Decoder
	for _, b := range stream {
		if frame, _ := decoder.Feed(b); frame != nil {
			frames = append(frames, *frame)
		}
	}
	return frames
}

// Programmed boards speak these bytes, so they must never change. docs/protocol.md shows them too.
func TestVersion1OnTheWire(t *testing.T) {
	frame := Frame{Header{Op: Write, Number: 0x8001, First: 0x7e, Last: 0x7f}, Pack([]slxs.Word{0x1abcd, 1})}
	if got := fmt.Sprintf("% x", frame.Append(nil)); got != "7e 05 01 80 7d 5e 00 7f 00 cd ab 03 00 00 0c d3 15 6f 7e" {
		t.Error(got)
	}
	if got := HashWords([]slxs.Word{0x1abcd, 1}).Sign(2, 3, 4); got != 0x21eb2035d0ba06c1 {
		t.Errorf("%#x", got)
	}
	if NextNumber(0) != 0x8001 || NextNumber(0xffff) != 0x8000 {
		t.Error("command numbers")
	}
}

func TestDamageCostsOnlyItsOwnFrame(t *testing.T) {
	frame := Frame{Header{Op: Read, Status: Running, Reply: true, Number: 0x7d7e}, []byte{0x7d, 0x7e, 0x5e, 0}}
	clean := frame.Append(nil)
	for at := 1; at < len(clean)-1; at++ {
		variants := [][]byte{slices.Delete(slices.Clone(clean), at, at+1), slices.Insert(slices.Clone(clean), at, 0x55), clean[:at]}
		for bit := range 8 {
			variants = append(variants, slices.Concat(clean[:at], []byte{clean[at] ^ 1<<bit}, clean[at+1:]))
		}
		for _, damaged := range variants {
			if got := decodeAll(slices.Concat(damaged, clean)); !reflect.DeepEqual(got, []Frame{frame}) {
				t.Fatalf("% x: %v", damaged, got)
			}
		}
	}
}

func TestPacking(t *testing.T) {
	var words []slxs.Word
	for n := range 20 {
		got, packed := make([]slxs.Word, n), Pack(words)
		if Unpack(got, packed); !slices.Equal(got, words) || len(packed) != PackedBytes(n) {
			t.Fatalf("%x became %x", words, got)
		}
		words = append(words, slxs.Word(n*0x9e37+0x1ffff)&slxs.WordMask)
	}
}

// The hash is linear, so two wrong words cancel only if one error, stepped on, looks like a word again.
func TestNoTwoFlippedBitsCancelInMemory(t *testing.T) {
	for bit := range slxs.WordBits {
		difference := Digest(1) << bit
		for distance := 1; distance < slxs.MemoryWords; distance++ {
			if difference = difference.add(0); difference <= Digest(slxs.WordMask) {
				t.Fatalf("bit %d is hidden by an error %d words later", bit, distance)
			}
		}
	}
}
