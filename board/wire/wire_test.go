package wire

import (
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"slxs"
)

func decodeAll(stream []byte) (frames []Frame) {
	var decoder Decoder
	for _, b := range stream {
		frame, _ := decoder.Feed(b)
		if frame != nil {
			frames = append(frames, *frame)
		}
	}
	return frames
}

// exampleWrite is the frame that docs/reference/protocol.md shows.
var exampleWrite = Frame{Header{Op: Write, Number: 0x8001, First: 0x7e, Last: 0x7f}, Pack([]slxs.Word{0x1abcd, 1})}

// Programmed boards speak these bytes, so they must never change.
func TestVersion1OnTheWire(t *testing.T) {
	const wantBytes = "7e 05 01 80 7d 5e 00 7f 00 cd ab 03 00 00 0c d3 15 6f 7e"
	if got := fmt.Sprintf("% x", exampleWrite.Append(nil)); got != wantBytes {
		t.Errorf("got frame %s, want %s", got, wantBytes)
	}
	const wantDigest = Digest(0x21eb2035d0ba06c1)
	if got := HashWords([]slxs.Word{0x1abcd, 1}).Sign(2, 3, 4); got != wantDigest {
		t.Errorf("got digest %#x, want %#x", got, wantDigest)
	}
	for number, want := range map[uint16]uint16{0: 0x8001, 0xffff: 0x8000} {
		if got := NextNumber(number); got != want {
			t.Errorf("after command %#x comes %#x, want %#x", number, got, want)
		}
	}
}

func TestFramePictureShowsTheRealBytes(t *testing.T) {
	source, err := os.ReadFile("../../docs/images/frame.dot")
	if err != nil {
		t.Fatal(err)
	}
	var fields []string
	for _, cell := range regexp.MustCompile(`"Courier-Bold">([^<]*)<`).FindAllSubmatch(source, -1) {
		fields = append(fields, string(cell[1]))
	}
	got := strings.Join(fields, " ")
	if want := fmt.Sprintf("% x", exampleWrite.Append(nil)); got != want {
		t.Errorf("the picture shows %s, want %s", got, want)
	}
}

func TestDamageCostsOnlyItsOwnFrame(t *testing.T) {
	frame := Frame{Header{Op: Read, Status: Running, Reply: true, Number: 0x7d7e}, []byte{0x7d, 0x7e, 0x5e, 0}}
	clean := frame.Append(nil)
	for at := 1; at < len(clean)-1; at++ {
		variants := [][]byte{
			slices.Delete(slices.Clone(clean), at, at+1),
			slices.Insert(slices.Clone(clean), at, 0x55),
			clean[:at],
		}
		for bit := range 8 {
			variants = append(variants, slices.Concat(clean[:at], []byte{clean[at] ^ 1<<bit}, clean[at+1:]))
		}
		for _, damaged := range variants {
			if got := decodeAll(slices.Concat(damaged, clean)); !reflect.DeepEqual(got, []Frame{frame}) {
				t.Fatalf("after % x: got %v, want only %v", damaged, got, frame)
			}
		}
	}
}

func TestPacking(t *testing.T) {
	var words []slxs.Word
	for n := range 20 {
		packed := Pack(words)
		if len(packed) != PackedBytes(n) {
			t.Fatalf("%d words took %d bytes, want %d", n, len(packed), PackedBytes(n))
		}
		got := make([]slxs.Word, n)
		Unpack(got, packed)
		if !slices.Equal(got, words) {
			t.Fatalf("got %x, want %x", got, words)
		}
		words = append(words, slxs.Word(n*0x9e37+0x1ffff)&slxs.WordMask)
	}
}

// The hash is linear, so two wrong words cancel only if one error, stepped on, looks like a word again.
func TestNoTwoFlippedBitsCancelInMemory(t *testing.T) {
	for bit := range slxs.WordBits {
		difference := Digest(1) << bit
		for distance := 1; distance < slxs.MemoryWords; distance++ {
			difference = difference.add(0)
			if difference <= Digest(slxs.WordMask) {
				t.Fatalf("bit %d is hidden by an error %d words later", bit, distance)
			}
		}
	}
}
