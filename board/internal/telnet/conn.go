// Package telnet is a client for serial ports shared over telnet (RFC 854, 856 and 2217).
package telnet

import (
	"bytes"
	"fmt"
	"net"
	"slices"
	"time"
)

// Options.
const (
	binaryMode      = 0
	suppressGoAhead = 3
	comPort         = 44
)

// A request is an option in one direction: will for what we do, do for what the server does.
type request struct{ verb, option byte }

var requests = []request{
	{will, comPort}, {will, binaryMode}, {do, binaryMode}, {will, suppressGoAhead}, {do, suppressGoAhead},
}

// A Conn carries a serial port's bytes. One goroutine may read while another writes.
type Conn struct {
	socket   net.Conn
	decoder  decoder
	buffer   [4096]byte
	unread   []byte
	isTelnet bool
	agreed   map[request]bool // holds the requests that have an answer
	settings map[byte][]byte  // what the server last reported

	timeout, roundTrip time.Duration // of the set-up
}

// RoundTrip returns how long the server took over its last answer in Start.
func (c *Conn) RoundTrip() time.Duration { return c.roundTrip }

func (c *Conn) Read(p []byte) (int, error) {
	for len(c.unread) == 0 {
		if err := c.receive(); err != nil {
			return 0, err
		}
	}
	n := copy(p, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}

func (c *Conn) Write(p []byte) (int, error) {
	if _, err := c.socket.Write(escape(p)); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Close ends the connection, and any read or write under way.
func (c *Conn) Close() error { return c.socket.Close() }

func escape(data []byte) []byte {
	return bytes.ReplaceAll(data, []byte{iac}, []byte{iac, iac})
}

// receive reads from the server once, keeps the data and answers the commands.
func (c *Conn) receive() error {
	n, err := c.socket.Read(c.buffer[:])
	if n == 0 {
		return err
	}
	data, commands, err := c.decoder.decode(c.buffer[:n])
	if err != nil {
		return err
	}
	c.unread = append(c.unread, data...)
	for _, received := range commands {
		c.obey(received)
	}
	return nil
}

func (c *Conn) obey(received command) {
	if received.verb == subBegin {
		if received.option == comPort && len(received.payload) > 0 {
			c.settings[received.payload[0]-replyOffset] = received.payload[1:]
		}
		return
	}
	c.isTelnet = true
	subject, refusal := request{will, received.option}, byte(wont)
	if received.verb == will || received.verb == wont {
		subject, refusal = request{do, received.option}, dont
	}
	inFavour := received.verb == will || received.verb == do
	if slices.Contains(requests, subject) {
		c.agreed[subject] = inFavour
	} else if inFavour {
		// If this fails so will the next read, after the server's last words.
		_, _ = c.socket.Write([]byte{iac, refusal, received.option})
	}
}

// Commands.
const (
	subEnd   = 240
	subBegin = 250
	will     = 251
	wont     = 252
	do       = 253
	dont     = 254
	iac      = 255 // starts a command; doubled, it is a data byte
)

const longestSubnegotiation = 1024

// A command is a request about an option, or with the verb subBegin, a message that belongs to one.
type command struct {
	verb, option byte
	payload      []byte
}

type state int

const (
	inData state = iota
	afterIAC
	afterVerb
	inSub
	afterSubIAC
)

// A decoder parts data from commands, wherever the reads are cut.
type decoder struct {
	state state
	verb  byte
	sub   []byte
}

func (d *decoder) decode(input []byte) (data []byte, commands []command, err error) {
	for _, b := range input {
		switch {
		case d.state == inData && b == iac:
			d.state = afterIAC
		case d.state == inData, d.state == afterIAC && b == iac:
			data = append(data, b)
			d.state = inData
		case d.state == afterIAC && isVerb(b):
			d.verb, d.state = b, afterVerb
		case d.state == afterIAC && b == subBegin:
			d.sub, d.state = nil, inSub
		case d.state == afterVerb:
			commands = append(commands, command{verb: d.verb, option: b})
			d.state = inData
		case d.state == inSub && b == iac:
			d.state = afterSubIAC
		case d.state == inSub, d.state == afterSubIAC && b == iac:
			if len(d.sub) == longestSubnegotiation {
				return nil, nil, fmt.Errorf("the server sent a telnet message of over %d bytes", longestSubnegotiation)
			}
			d.sub, d.state = append(d.sub, b), inSub
		case d.state == afterSubIAC && b == subEnd && len(d.sub) > 0:
			commands = append(commands, command{verb: subBegin, option: d.sub[0], payload: d.sub[1:]})
			d.state = inData
		default: // a command that means nothing to a serial port
			d.state = inData
		}
	}
	return data, commands, nil
}

func isVerb(b byte) bool { return b >= will && b <= dont }

// IsGreeting reports whether a server's first bytes are a telnet request about an assigned option.
func IsGreeting(first []byte) bool {
	const lastOption = 49
	return len(first) >= 3 && first[0] == iac && isVerb(first[1]) && first[2] <= lastOption
}
