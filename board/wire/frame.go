// Package wire encodes the serial protocol of docs/reference/protocol.md. It does no I/O.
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

// The bytes that mark frames off. Inside a frame, flag and escape are sent as escape and then the byte xor flip.
const (
	flag   = 0x7e
	escape = 0x7d
	flip   = 0x20
)

// The offsets of a header's fields.
const (
	commandAt   = 0
	numberAt    = 1
	firstAt     = 3
	lastAt      = 5
	headerBytes = 7
)

// The parts of the command byte.
const (
	opMask      = 0x0f
	statusMask  = 0x70
	statusShift = 4
	replyBit    = 0x80
)

const (
	flagBytes = 2
	crcBytes  = 4
	// Overhead is the size of a frame with no data and no escapes.
	Overhead = flagBytes + headerBytes + crcBytes
	// maxFrameBytes holds a read of the whole memory.
	maxFrameBytes = 140_000
	// usedBit is set in every command number but the first after a reset.
	usedBit = 0x8000
)

var le = binary.LittleEndian

// NextNumber returns the number of the command after n. It is never 0, which marks a board fresh from reset.
func NextNumber(n uint16) uint16 { return (n + 1) | usedBit }

func (h Header) encode() []byte {
	data := make([]byte, headerBytes)
	data[commandAt] = byte(h.Op) | byte(h.Status)<<statusShift
	if h.Reply {
		data[commandAt] |= replyBit
	}
	le.PutUint16(data[numberAt:], h.Number)
	le.PutUint16(data[firstAt:], h.First)
	le.PutUint16(data[lastAt:], h.Last)
	return data
}

func decodeHeader(data []byte) Header {
	command := data[commandAt]
	return Header{
		Op:     Op(command & opMask),
		Status: Status((command & statusMask) >> statusShift),
		Reply:  command&replyBit != 0,
		Number: le.Uint16(data[numberAt:]),
		First:  le.Uint16(data[firstAt:]),
		Last:   le.Uint16(data[lastAt:]),
	}
}

// Append adds the frame's bytes on the wire to out.
func (f Frame) Append(out []byte) []byte {
	body := append(f.Header.encode(), f.Data...)
	body = le.AppendUint32(body, crc32.ChecksumIEEE(body))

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
	switch {
	case b == flag:
		return d.endFrame()
	case b == escape:
		d.escaped = true
	case len(d.body) < maxFrameBytes:
		if d.escaped {
			b ^= flip
		}
		d.body = append(d.body, b)
		d.escaped = false
	}
	return nil, false
}

func (d *Decoder) endFrame() (frame *Frame, damaged bool) {
	body := d.body
	*d = Decoder{}
	if len(body) == 0 {
		return nil, false // the gap between two frames
	}
	crcAt := len(body) - crcBytes
	if crcAt < headerBytes || crc32.ChecksumIEEE(body[:crcAt]) != le.Uint32(body[crcAt:]) {
		return nil, true
	}
	return &Frame{Header: decodeHeader(body), Data: body[headerBytes:crcAt]}, false
}
