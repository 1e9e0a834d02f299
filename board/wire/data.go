package wire

import (
	"slices"

	"slxs"
)

// The sizes of the data in replies.
const (
	InfoBytes  = 7
	StateBytes = 28
	HashBytes  = 8
)

// The offsets of the fields of Info.
const (
	versionAt        = 0
	clocksPerCycleAt = 1
	queueLog2At      = 2
	clockHzAt        = 3
)

// The offsets of the fields of State.
const (
	flagsAt     = 0
	pcAt        = 1
	cyclesAt    = 3
	clocksAt    = 9
	signatureAt = 15
	lastAddrAt  = 23
	lastValueAt = 25
)

// The flags of State.
const (
	runningBit = 1 << iota
	haltedBit
	mistimedBit
	checksClocksBit
)

const (
	countBytes = 6
	// maxQueueLog2 keeps a wild figure from overflowing. The host never uses that much of a queue.
	maxQueueLog2 = 20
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
		info.Version = int(data[versionAt])
	}
	if info.Version == Version && len(data) >= InfoBytes {
		info.ClocksPerCycle = int(data[clocksPerCycleAt])
		info.QueueBytes = 1 << min(data[queueLog2At], maxQueueLog2)
		info.ClockHz = int(le.Uint32(data[clockHzAt:]))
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
	// Mistimed means that an instruction took the wrong number of clocks since the state was set.
	// A board tells only a request that has the key; see AppendKey.
	Mistimed bool
}

// DecodeState reads the StateBytes of a reply to Query, Run or Stop.
func DecodeState(data []byte) State {
	var lastValue [1]slxs.Word
	Unpack(lastValue[:], data[lastValueAt:StateBytes])
	return State{
		Running:   data[flagsAt]&runningBit != 0,
		Halted:    data[flagsAt]&haltedBit != 0,
		PC:        slxs.Addr(le.Uint16(data[pcAt:])),
		Cycles:    le.Uint64(data[cyclesAt:]) & MaxCount,
		Clocks:    le.Uint64(data[clocksAt:]) & MaxCount,
		Signature: Digest(le.Uint64(data[signatureAt:])),
		LastAddr:  slxs.Addr(le.Uint16(data[lastAddrAt:])),
		LastValue: lastValue[0],
		Mistimed:  ChecksClocks(data) && data[flagsAt]&mistimedBit != 0,
	}
}

// EncodeState returns the data of a Set request.
func EncodeState(s State) []byte {
	out := le.AppendUint16(nil, uint16(s.PC))
	out = append(out, EncodeCount(s.Cycles)...)
	out = append(out, EncodeCount(s.Clocks)...)
	return le.AppendUint64(out, uint64(s.Signature))
}

// EncodeCount returns a 48-bit count, such as the limit of a Run request.
func EncodeCount(n uint64) []byte {
	return le.AppendUint64(nil, min(n, MaxCount))[:countBytes]
}

// PackedBytes returns the size of that many packed words.
func PackedBytes(words int) int { return (words*slxs.WordBits + 7) / 8 }

// Pack writes 17 bits a word, low bit first, and pads the last byte with zeros.
func Pack(words []slxs.Word) []byte {
	out := make([]byte, 0, PackedBytes(len(words)))
	var bits uint32 // not yet written
	count := 0
	for _, word := range words {
		bits |= uint32(word&slxs.WordMask) << count
		count += slxs.WordBits
		for count >= 8 {
			out = append(out, byte(bits))
			bits >>= 8
			count -= 8
		}
	}
	if count > 0 {
		out = append(out, byte(bits))
	}
	return out
}

// Unpack fills words from data, which must hold PackedBytes(len(words)) bytes.
func Unpack(words []slxs.Word, data []byte) {
	var bits uint32 // read, but not yet in a word
	count := 0
	for i := range words {
		for count < slxs.WordBits {
			bits |= uint32(data[0]) << count
			data = data[1:]
			count += 8
		}
		words[i] = slxs.Word(bits) & slxs.WordMask
		bits >>= slxs.WordBits
		count -= slxs.WordBits
	}
}

const key = "\xd3\x1c\x6b\x9e"

// AppendKey returns a request's data with the key that asks for the check of each instruction's clocks.
func AppendKey(data []byte) []byte { return slices.Concat(data, []byte(key)) }

// ChecksClocks reports whether the StateBytes of a reply come from a board that has the check and saw the key.
func ChecksClocks(data []byte) bool { return data[flagsAt]&checksClocksBit != 0 }

// A Digest is a running signature or a memory hash, as rtl/slxs_digest.v computes them.
// It guards against faults, not against an adversary.
type Digest uint64

func (d Digest) add(data uint64) Digest {
	d ^= d << 13
	d ^= d >> 7
	d ^= d << 17
	return d ^ Digest(data)
}

// Sign returns the signature after one more instruction.
func (d Digest) Sign(addr slxs.Addr, value slxs.Word, next slxs.Addr) Digest {
	return d.add(uint64(value)<<32 | uint64(addr)<<16 | uint64(next))
}

// HashWords returns what a Hash command gives for a range that holds these words.
func HashWords(words []slxs.Word) Digest {
	hash := Digest(1)
	for _, word := range words {
		hash = hash.add(uint64(word))
	}
	return hash
}
