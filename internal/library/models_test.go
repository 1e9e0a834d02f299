package library_test

import (
	"math/bits"

	"slxs"
)

// An operand is what a macro takes in one place.
type operand struct {
	words   int // of memory
	bits    int // in each word
	written bool
	stored  bool // it is only read, but cannot be a literal
}

var (
	word       = operand{words: 1, bits: 17}
	half       = operand{words: 1, bits: 16}
	octet      = operand{words: 1, bits: 8}
	flag       = operand{words: 1, bits: 1}
	value      = operand{words: 2, bits: 16}
	octets     = operand{words: 4, bits: 8}
	long       = operand{words: 4, bits: 16}
	longOctets = operand{words: 8, bits: 8}
)

func out(o operand) operand    { o.written = true; return o }
func stored(o operand) operand { o.stored = true; return o }

// A macro has a model in Go, which is one of three kinds. An operand of several words is one number, low word first.
type macro struct {
	operands []operand
	// sets changes the written operands.
	sets func(v []uint64)
	// shifts gives the new value of the only operand, for a count from 0 to maxCount.
	shifts   func(x uint64, n int) uint64
	maxCount int
	// jumps says whether it goes to its target.
	jumps func(x, y int) bool
}

func binary(o operand, f func(x, y uint64) uint64) macro {
	return macro{operands: []operand{out(o), o}, sets: func(v []uint64) { v[0] = f(v[0], v[1]) }}
}

func shift(o operand, f func(x uint64, n int) uint64) macro {
	return macro{operands: []operand{out(o)}, shifts: f, maxCount: o.words * o.bits}
}

func test(o operand, f func(x int) bool) macro {
	return macro{operands: []operand{o}, jumps: func(x, _ int) bool { return f(x) }}
}

func compare(o operand, f func(x, y int) bool) macro {
	return macro{operands: []operand{o, o}, jumps: f}
}

func not(o operand) macro {
	return macro{operands: []operand{out(o)}, sets: func(v []uint64) { v[0] = ^v[0] }}
}

func convert[T uint32 | uint64](to, from operand, f func(x T) T) macro {
	sets := func(v []uint64) { v[0] = uint64(f(T(v[1]))) }
	return macro{operands: []operand{out(to), stored(from)}, sets: sets}
}

func choice(o operand) macro {
	return macro{operands: []operand{out(o), flag, o, o}, sets: func(v []uint64) {
		v[0] = v[3]
		if v[1] == 1 {
			v[0] = v[2]
		}
	}}
}

func and(x, y uint64) uint64        { return x & y }
func or(x, y uint64) uint64         { return x | y }
func add(x, y uint64) uint64        { return x + y }
func subtract(x, y uint64) uint64   { return x - y }
func left(x uint64, n int) uint64   { return x << n }
func right(x uint64, n int) uint64  { return x >> n }
func multiply(x, y uint64) uint64   { return x * y }
func same[T uint32 | uint64](x T) T { return x }

var macros = map[string]macro{
	"_JUMP":                 {jumps: func(_, _ int) bool { return true }},
	"_JUMP_IF_POSITIVE":     test(stored(word), func(x int) bool { return x > 0 }),
	"_JUMP_UNLESS_POSITIVE": test(stored(word), func(x int) bool { return x <= 0 }),
	"_JUMP_IF_NEGATIVE":     test(word, func(x int) bool { return x < 0 }),
	"_JUMP_IF_ZERO":         test(stored(word), func(x int) bool { return x == 0 }),
	"_JUMP_UNLESS_ZERO":     test(stored(word), func(x int) bool { return x != 0 }),
	"_JUMP_IF_EQUAL":        compare(word, func(x, y int) bool { return x == y }),
	"_JUMP_UNLESS_EQUAL":    compare(word, func(x, y int) bool { return x != y }),
	"_JUMP_IF_AT_MOST":      compare(half, func(x, y int) bool { return x <= y }),
	"_JUMP_IF_LESS":         compare(half, func(x, y int) bool { return x < y }),

	"_SHL":   shift(word, left),
	"_SHR":   shift(word, right),
	"_SHL16": shift(half, left),
	"_ROL16": shift(half, func(x uint64, n int) uint64 { return uint64(bits.RotateLeft16(uint16(x), n)) }),
	"_ROR16": shift(half, func(x uint64, n int) uint64 { return uint64(bits.RotateLeft16(uint16(x), -n)) }),
	"_ROL8":  shift(octet, func(x uint64, n int) uint64 { return uint64(bits.RotateLeft8(uint8(x), n)) }),
	"_ROR8":  shift(octet, func(x uint64, n int) uint64 { return uint64(bits.RotateLeft8(uint8(x), -n)) }),
	"_AND16": binary(half, and),
	"_OR16":  binary(half, or),
	"_ADD16": binary(half, add),
	"_SUB16": binary(half, subtract),
	"_SIGN": binary(word, func(_, y uint64) uint64 {
		if slxs.Word(y).Signed() < 0 {
			return 1
		}
		return 0
	}),
	"_SELECT":   choice(word),
	"_SELECT16": choice(half),
	"_PACK16": {
		operands: []operand{out(half), octet, octet},
		sets:     func(v []uint64) { v[0] = v[1]<<8 | v[2] },
	},
	"_UNPACK16": {
		operands: []operand{out(octet), out(octet), half},
		sets:     func(v []uint64) { v[0], v[1] = v[2]>>8, v[2]&0xff },
	},

	"_MOV32": binary(value, func(_, y uint64) uint64 { return y }),
	"_XOR32": binary(value, func(x, y uint64) uint64 { return x ^ y }),
	"_AND32": binary(value, and),
	"_OR32":  binary(value, or),
	"_ADD32": binary(value, add),
	"_SUB32": binary(value, subtract),
	"_SHL32": shift(value, left),
	"_SHR32": shift(value, right),
	"_ROL32": shift(value, func(x uint64, n int) uint64 { return uint64(bits.RotateLeft32(uint32(x), n)) }),
	"_ROR32": shift(value, func(x uint64, n int) uint64 { return uint64(bits.RotateLeft32(uint32(x), -n)) }),

	"_PACK32LE":   convert(value, octets, same[uint32]),
	"_PACK32BE":   convert(value, octets, bits.ReverseBytes32),
	"_UNPACK32LE": convert(octets, value, same[uint32]),
	"_UNPACK32BE": convert(octets, value, bits.ReverseBytes32),

	"_NOT":   not(word),
	"_NOT8":  not(octet),
	"_NOT16": not(half),
	"_NOT32": not(value),
	"_NOT64": not(long),

	"_MUL17":      binary(word, multiply),
	"_MUL16":      binary(half, multiply),
	"_MUL16_WIDE": {operands: []operand{out(value), half, half}, sets: func(v []uint64) { v[0] = v[1] * v[2] }},

	"_MOV64": binary(long, func(_, y uint64) uint64 { return y }),
	"_XOR64": binary(long, func(x, y uint64) uint64 { return x ^ y }),
	"_AND64": binary(long, and),
	"_OR64":  binary(long, or),
	"_ADD64": binary(long, add),
	"_SUB64": binary(long, subtract),
	"_SHL64": shift(long, left),
	"_SHR64": shift(long, right),
	"_ROL64": shift(long, bits.RotateLeft64),
	"_ROR64": shift(long, func(x uint64, n int) uint64 { return bits.RotateLeft64(x, -n) }),

	"_PACK64LE":   convert(long, longOctets, same[uint64]),
	"_PACK64BE":   convert(long, longOctets, bits.ReverseBytes64),
	"_UNPACK64LE": convert(longOctets, long, same[uint64]),
	"_UNPACK64BE": convert(longOctets, long, bits.ReverseBytes64),
}
