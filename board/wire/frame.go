// Package wire encodes the serial protocol of docs/protocol.md. It does no I/O.
package wire

import (
	"encoding/binary"
	"hash/crc32"
)

// Version is the protocol version that this package speaks.
const Version = 1

// An Op is a command.
type Op byte

// The commands. Those from Set on are refused while the core runs.
const (
	Hello Op = iota
	Query
	Run
	Stop
	Set
	Write
	Fill
	Read
	Hash
)

// A Status is the board's verdict on a command.
type Status byte

// The verdicts.
const (
	OK Status = iota
	OutOfOrder
	Running
	Malformed
)

// A Header starts every frame. A reply repeats that of its request.
type Header struct {
	Op     Op
	Status Status
	Reply  bool
	Number uint16
	// First and Last are a range of addresses. Hello puts a nonce in them, and
	// Query, Run and Stop wait for Last - First units of WaitClocks.
	First, Last uint16
}

// A Frame is a request or a reply.
type Frame struct {
	Header
	Data []byte
}

const (
	flag   = 0x7e
	escape = 0x7d
	flip   = 0x20

	headerBytes = 7
	crcBytes    = 4
	// Overhead is the size of a frame with no data and no escapes.
	Overhead = 2 + headerBytes + crcBytes
	// maxFrameBytes holds a read of the whole memory.
	maxFrameBytes = 140_000
)

// NextNumber returns the number of the command after n. It is never 0, which marks a board fresh from reset.
func NextNumber(n uint16) uint16 { return (n + 1) | 0x8000 }

// Append adds the frame's bytes on the wire to out.
func (f Frame) Append(out []byte) []byte {
	body := make([]byte, 1, headerBytes+len(f.Data)+crcBytes)
	body[0] = byte(f.Op) | byte(f.Status)<<4
	if f.Reply {
		body[0] |= 0x80
	}
	for _, field := range []uint16{f.Number, f.First, f.Last} {
		body = binary.LittleEndian.AppendUint16(body, field)
	}
	body = append(body, f.Data...)
	body = binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body))

	out = append(out, flag)
	for _, b := range body {
		if b == flag || b == escape {
			out = append(out, escape, b^flip)
		} else {
			out = append(out, b)
		}
	}
	return append(out, flag)
}

// A Decoder finds frames in a stream. The zero value is ready.
type Decoder struct {
	body    []byte
	escaped bool
}

// Feed takes one byte. If that ends a frame, it returns the frame or reports it damaged.
func (d *Decoder) Feed(b byte) (frame *Frame, damaged bool) {
	if b != flag {
		if b != escape && len(d.body) < maxFrameBytes {
			if d.escaped {
				b ^= flip
			}
			d.body, d.escaped = append(d.body, b), false
		} else {
			d.escaped = true
		}
		return nil, false
	}

	body := d.body
	*d = Decoder{}
	end := len(body) - crcBytes
	if end < headerBytes || crc32.ChecksumIEEE(body[:end]) != binary.LittleEndian.Uint32(body[end:]) {
		return nil, len(body) > 0
	}
	field := func(at int) uint16 { return binary.LittleEndian.Uint16(body[at:]) }
	header := Header{Op(body[0] & 0x0f), Status(body[0] >> 4 & 7), body[0]&0x80 != 0, field(1), field(3), field(5)}
	return &Frame{header, body[headerBytes:end]}, false
}
