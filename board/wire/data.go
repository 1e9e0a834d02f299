package wire

import (
	"encoding/binary"

	"slxs"
)

// The sizes of the data in replies.
const (
	InfoBytes  = 7
	StateBytes = 28
	HashBytes  = 8
)

// WaitClocks is the unit of the wait in Query, Run and Stop.
const WaitClocks = 256

// MaxCount is the largest value of the board's 48-bit counters.
const MaxCount = 1<<48 - 1

// Info is what a board says of itself.
type Info struct {
	Version        int
	ClocksPerCycle int
	QueueBytes     int // how much of the host's frames it can hold
	ClockHz        int
}

// DecodeInfo reads the data of a Hello reply. For another version, only Version is set.
func DecodeInfo(data []byte) (info Info) {
	if len(data) > 0 {
		info.Version = int(data[0])
	}
	if info.Version == Version && len(data) >= InfoBytes {
		info.ClocksPerCycle = int(data[1])
		info.QueueBytes = 1 << min(data[2], 20)
		info.ClockHz = int(binary.LittleEndian.Uint32(data[3:]))
	}
	return info
}

// State is the board's record of a run.
type State struct {
	Running, Halted bool
	PC              slxs.Addr
	Cycles, Clocks  uint64
	Signature       Digest
	LastAddr        slxs.Addr // of the last write since the state was set
	LastValue       slxs.Word
}

// DecodeState reads the StateBytes of a reply to Query, Run or Stop.
func DecodeState(data []byte) State {
	le := binary.LittleEndian
	return State{
		Running:   data[0]&1 != 0,
		Halted:    data[0]&2 != 0,
		PC:        slxs.Addr(le.Uint16(data[1:])),
		Cycles:    le.Uint64(data[3:]) & MaxCount,
		Clocks:    le.Uint64(data[9:]) & MaxCount,
		Signature: Digest(le.Uint64(data[15:])),
		LastAddr:  slxs.Addr(le.Uint16(data[23:])),
		LastValue: slxs.Word(le.Uint32(data[24:])>>8) & slxs.WordMask,
	}
}

// EncodeState returns the data of a Set request.
func EncodeState(s State) []byte {
	out := binary.LittleEndian.AppendUint16(nil, uint16(s.PC))
	out = append(append(out, EncodeCount(s.Cycles)...), EncodeCount(s.Clocks)...)
	return binary.LittleEndian.AppendUint64(out, uint64(s.Signature))
}

// EncodeCount returns a 48-bit count, such as the limit of a Run request.
func EncodeCount(n uint64) []byte { return binary.LittleEndian.AppendUint64(nil, min(n, MaxCount))[:6] }

// PackedBytes returns the size of that many packed words.
func PackedBytes(words int) int { return (words*slxs.WordBits + 7) / 8 }

// Pack writes 17 bits a word, low bit first, and pads the last byte with zeros.
func Pack(words []slxs.Word) []byte {
	out := make([]byte, 0, PackedBytes(len(words)))
	bits, count := uint32(0), 0
	for _, word := range words {
		bits |= uint32(word&slxs.WordMask) << count
		for count += slxs.WordBits; count >= 8; count -= 8 {
			out, bits = append(out, byte(bits)), bits>>8
		}
	}
	if count > 0 {
		out = append(out, byte(bits))
	}
	return out
}

// Unpack fills words from data, which must hold PackedBytes(len(words)) bytes.
func Unpack(words []slxs.Word, data []byte) {
	bits, count := uint32(0), 0
	for i := range words {
		for ; count < slxs.WordBits; count += 8 {
			bits, data = bits|uint32(data[0])<<count, data[1:]
		}
		words[i] = slxs.Word(bits) & slxs.WordMask
		bits, count = bits>>slxs.WordBits, count-slxs.WordBits
	}
}
