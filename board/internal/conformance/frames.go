package conformance

import (
	"bytes"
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

// flags checks that any flag starts afresh, whatever came before it.
func flags(s *session) {
	half := s.bait(1).Append(nil)[:headerBytes]
	before := []struct {
		what  string
		bytes []byte
	}{
		{"many flags", bytes.Repeat([]byte{flag}, 40)},
		{"bytes outside a frame", []byte("\x00\xffAT+GMR\r\n")},
		{"half a frame", half},
		{"half a frame and an escape", append(slices.Clone(half), escape)},
		{"an escape", []byte{escape}},
		{"two escapes", []byte{flag, escape, escape}},
		{"a run of zeros", make([]byte, 300)},
	}
	for i, lead := range before {
		s.about("after %s", lead.what)
		next := s.writeStep(i, pattern(i, 1))
		next.bytes = slices.Concat(lead.bytes, next.bytes)
		s.add(next)
	}

	s.about("with one flag between two frames")
	s.query()
	for i := range 4 {
		next := s.writeStep(0x100+i, pattern(i, 1))
		next.bytes = next.bytes[1:]
		s.add(next)
	}

	s.topic = ""
	for at := 2; at < len(body(s.bait(0))); at++ {
		bait := s.bait(at)
		plain := body(bait)
		s.ignored("a Fill with a flag inside", bait.Header, append(framed(plain[:at]), framed(plain[at:])[1:]...))
	}
}

// escapes sends every byte, and has it sent back, in the header, the data and the CRC.
func escapes(s *session) {
	s.about("with every byte in the header")
	for b := uint16(0); b < 0x100; b += 4 {
		s.hello(0, b|(b+1)<<8, (b+2)|(b+3)<<8)
	}

	s.about("with bytes that need an escape, or look escaped, next to each other")
	special := []byte{flag, escape, flag ^ escapeFlip, escape ^ escapeFlip}
	var data []byte
	for _, a := range special {
		for _, b := range special {
			data = append(data, a, b)
			s.hello(uint16(a)|uint16(b)<<8, uint16(b)|uint16(a)<<8, uint16(a)|uint16(b)<<8)
		}
	}
	for b := range 0x100 {
		data = append(data, byte(b))
	}
	data = append(data, flag) // makes a whole number of words
	list := make([]slxs.Word, 8*len(data)/slxs.WordBits)
	wire.Unpack(list, data)
	s.write(0x7d7e, list...)
	s.read(0x7d7e, 0x7d7e+len(list)-1)

	for _, b := range special {
		for at := range crcBytes {
			s.about("with %02x as byte %d of the request's CRC", b, at)
			s.hello(0, 0, nonceFor(wire.Frame{}, at, b))
			s.about("with %02x as byte %d of the reply's CRC", b, at)
			reply := wire.Frame{Header: wire.Header{Reply: true, Number: s.number}, Data: s.infoData}
			s.hello(0, 0, nonceFor(reply, at, b))
		}
	}
}

// nonceFor returns the Last that makes byte at of the frame's CRC equal to want.
func nonceFor(frame wire.Frame, at int, want byte) uint16 {
	for frame.Last = 1; frame.Last != 0; frame.Last++ {
		plain := body(frame)
		if plain[len(plain)-crcBytes+at] == want {
			break
		}
	}
	return frame.Last
}

// echoedReplies sends what a line that echoes would. A board that answered would talk to itself for ever.
func echoedReplies(s *session) {
	for op := range wire.Op(opCount) {
		for status := range wire.Malformed + 1 {
			frame := s.draft(op, uint16(op), 0x10+uint16(status), make([]byte, wire.StateBytes))
			frame.Reply = true
			frame.Status = status
			s.ignored("the echo of a reply to "+opName(op), frame.Header, frame.Append(nil))
		}
		s.query()
	}
}
