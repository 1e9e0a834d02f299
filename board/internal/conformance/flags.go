package conformance

import (
	"bytes"
	"slices"

	"slxs"
	"slxs/board/wire"
)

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
