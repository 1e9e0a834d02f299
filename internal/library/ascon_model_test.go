package library_test

import (
	endian "encoding/binary"
	"encoding/hex"
	"math/bits"
	"slices"
	"testing"
)

// asconState is a model of NIST SP 800-232. Its S-box is the standard's table, where the library has a circuit.
type asconState [40]byte

var (
	asconConstants = [16]uint64{
		0x3c, 0x2d, 0x1e, 0x0f, 0xf0, 0xe1, 0xd2, 0xc3, 0xb4, 0xa5, 0x96, 0x87, 0x78, 0x69, 0x5a, 0x4b,
	}
	asconSbox = [32]uint64{
		0x04, 0x0b, 0x1f, 0x14, 0x1a, 0x15, 0x09, 0x02, 0x1b, 0x05, 0x08, 0x12, 0x1d, 0x03, 0x06, 0x1c,
		0x1e, 0x13, 0x07, 0x0e, 0x00, 0x0d, 0x11, 0x18, 0x10, 0x0c, 0x01, 0x19, 0x16, 0x0a, 0x0f, 0x17,
	}
	asconRotations = [5][2]int{{19, 28}, {61, 39}, {1, 6}, {10, 17}, {7, 41}}
)

func asconSubstitute(lanes [5]uint64) (out [5]uint64) {
	for bit := range 64 {
		var column uint64
		for _, lane := range lanes {
			column = column<<1 | lane>>bit&1
		}
		for i := range out {
			out[i] |= asconSbox[column] >> (4 - i) & 1 << bit
		}
	}
	return out
}

func (s *asconState) permute(rounds int) {
	var lanes [5]uint64
	for i := range lanes {
		lanes[i] = endian.LittleEndian.Uint64(s[8*i:])
	}
	for _, constant := range asconConstants[16-rounds:] {
		lanes[2] ^= constant
		for i, lane := range asconSubstitute(lanes) {
			lanes[i] = lane ^ bits.RotateLeft64(lane, -asconRotations[i][0]) ^
				bits.RotateLeft64(lane, -asconRotations[i][1])
		}
	}
	for i, lane := range lanes {
		endian.LittleEndian.PutUint64(s[8*i:], lane)
	}
}

func (s *asconState) xor(at int, data []byte) {
	for i, b := range data {
		s[at+i] ^= b
	}
}

// absorb pads the data and xors it in, with a permutation between blocks. It returns what the data made of the rate.
func (s *asconState) absorb(data []byte, rate, rounds int) (mixed []byte) {
	for block := range slices.Chunk(slices.Concat(data, []byte{1}), rate) {
		if len(mixed) > 0 {
			s.permute(rounds)
		}
		s.xor(0, block)
		mixed = append(mixed, s[:len(block)]...)
	}
	return mixed[:len(data)]
}

func asconHash(message []byte) (digest []byte) {
	var s asconState
	endian.LittleEndian.PutUint64(s[:], 0x0000080100cc0002)
	s.permute(12)
	s.absorb(message, 8, 12)
	for range 4 {
		s.permute(12)
		digest = append(digest, s[:8]...)
	}
	return digest
}

func asconEncrypt(key, nonce, ad, pt []byte) []byte {
	var s asconState
	endian.LittleEndian.PutUint64(s[:], 0x00001000808c0001)
	s.xor(8, slices.Concat(key, nonce))
	s.permute(12)
	s.xor(24, key)
	if len(ad) > 0 {
		s.absorb(ad, 16, 8)
		s.permute(8)
	}
	s[39] ^= 0x80
	ct := s.absorb(pt, 16, 8)
	s.xor(16, key)
	s.permute(12)
	s.xor(24, key)
	return append(ct, s[24:]...)
}

func countingFrom(first byte, length int) []byte {
	list := make([]byte, length)
	for i := range list {
		list[i] = first + byte(i)
	}
	return list
}

// The values are from the designers' files LWC_HASH_KAT_128_256.txt and LWC_AEAD_KAT_128_128.txt.
func TestAsconModelGivesPublishedValues(t *testing.T) {
	for length, want := range map[int]string{
		0:  "0b3be5850f2f6b98caf29f8fdea89b64a1fa70aa249b8f839bd53baa304d92b2",
		8:  "b88e497ae8e6fb641b87ef622eb8f2fca0ed95383f7ffebe167acf1099ba764f",
		17: "f149e99dd0f429599bb89b8079bf3f4dca3f298efefcf9b1ea16fe84f9b8b6e2",
	} {
		if got := hex.EncodeToString(asconHash(countingFrom(0, length))); got != want {
			t.Errorf("the hash of %d bytes is %s, want %s", length, got, want)
		}
	}
	key, nonce := countingFrom(0, 16), countingFrom(0x10, 16)
	for length, want := range map[int]string{
		0:  "4f9c278211bec9316bf68f46ee8b2ec6",
		1:  "962b8016836c75a7d86866588ca245d886",
		16: "6373ebb28be97c9bac090cf399c13ef13abfc0d209e8f4844c90814d13f32c59",
	} {
		got := hex.EncodeToString(asconEncrypt(key, nonce, countingFrom(0x30, length), countingFrom(0x20, length)))
		if got != want {
			t.Errorf("%d bytes of each input give %s, want %s", length, got, want)
		}
	}
}
