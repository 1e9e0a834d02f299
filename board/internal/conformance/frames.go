package conformance

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"

	"slxs"
	"slxs/board/wire"
)

const (
	flag        = 0x7e
	escape      = 0x7d
	escapeFlip  = 0x20
	headerBytes = 7
	crcBytes    = 4
)

// body returns what lies between a frame's flags, before it is escaped.
func body(frame wire.Frame) (plain []byte) {
	line := frame.Append(nil)
	for i := 1; i < len(line)-1; i++ {
		if line[i] == escape {
			i++
			line[i] ^= escapeFlip
		}
		plain = append(plain, line[i])
	}
	return plain
}

// framed escapes any bytes, and puts them between flags.
func framed(plain []byte) []byte {
	line := []byte{flag}
	for _, b := range plain {
		if b == flag || b == escape {
			line = append(line, escape, b^escapeFlip)
		} else {
			line = append(line, b)
		}
	}
	return append(line, flag)
}

func withCRC(plain []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(plain), crc32.ChecksumIEEE(plain))
}

// bait returns a Fill that would be carried out, and would show. Its range tells it from other baits.
func (s *session) bait(id int) wire.Frame {
	return s.draft(wire.Fill, uint16(id), uint16(id+1), wire.Pack([]slxs.Word{background ^ slxs.WordMask}))
}

// crcErrorFor returns the error in a frame's CRC that makes only that bit of a receiver's remainder wrong.
func crcErrorFor(bit int) uint32 {
	remainder := uint32(1) << bit
	for range 8 * crcBytes { // the CRC's steps, backwards
		if remainder>>31 == 1 {
			remainder = (remainder^crc32.IEEE)<<1 | 1
		} else {
			remainder <<= 1
		}
	}
	return remainder
}

func damagedFrames(s *session) {
	id := 0
	damage := func(what string, change func(plain []byte) []byte) {
		id++
		bait := s.bait(id)
		s.ignored("a Fill with "+what, bait.Header, framed(change(body(bait))))
	}
	damageCRC := func(what string, flips uint32) {
		damage(what, func(plain []byte) []byte {
			crc := plain[len(plain)-crcBytes:]
			binary.LittleEndian.PutUint32(crc, binary.LittleEndian.Uint32(crc)^flips)
			return plain
		})
	}
	for bit := range 8 * crcBytes {
		damageCRC(fmt.Sprintf("bit %d of its CRC flipped", bit), 1<<bit)
		damageCRC(fmt.Sprintf("a CRC that leaves bit %d of the remainder wrong", bit), crcErrorFor(bit))
	}
	damageCRC("its CRC inverted", 1<<32-1)
	for at := range len(body(s.bait(0))) {
		for bit := range 8 {
			damage(fmt.Sprintf("bit %d of byte %d flipped", bit, at), func(plain []byte) []byte {
				plain[at] ^= 1 << bit
				return plain
			})
		}
		damage(fmt.Sprintf("byte %d lost", at), func(plain []byte) []byte { return slices.Delete(plain, at, at+1) })
		damage(fmt.Sprintf("a zero before byte %d", at), func(plain []byte) []byte {
			return slices.Insert(plain, at, 0)
		})
		s.write(at, slxs.Word(at)) // a good frame gets through between bad ones
	}
	damage("a byte after its CRC", func(plain []byte) []byte { return append(plain, 0x55) })
	for op := range wire.Hash + 1 {
		frame := s.draft(op, 0, 3, make([]byte, setBytes))
		plain := body(frame)
		plain[len(plain)-1] ^= 1
		s.ignored(opName(op)+" with a wrong CRC", frame.Header, framed(plain))
	}
}

func shortFrames(s *session) {
	for _, op := range []wire.Op{wire.Hello, wire.Query, wire.Fill} {
		for size := range headerBytes {
			s.about("after a frame of %d bytes and their CRC", size)
			frame := s.draft(op, 0x100, 0x101, nil)
			s.ignored("the start of a "+opName(op), frame.Header, framed(withCRC(body(frame)[:size])))
			s.query()
		}
	}
	for size := range len(body(s.bait(0))) {
		s.about("after a frame that is cut off at %d bytes", size)
		bait := s.bait(size)
		s.ignored("the start of a Fill", bait.Header, framed(body(bait)[:size]))
		s.query()
	}
}
