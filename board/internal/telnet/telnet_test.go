package telnet

import (
	"bytes"
	"io"
	"net"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

// A script is a server that says its lines, and then lets the deadline pass.
type script struct {
	net.Conn
	lines io.Reader
	heard bytes.Buffer
}

func (s *script) SetDeadline(time.Time) error      { return nil }
func (s *script) SetReadDeadline(time.Time) error  { return nil }
func (s *script) SetWriteDeadline(time.Time) error { return nil }

func (s *script) Write(p []byte) (int, error) { return s.heard.Write(p) }

func (s *script) Read(p []byte) (int, error) {
	n, err := s.lines.Read(p)
	if err != nil {
		return 0, os.ErrDeadlineExceeded
	}
	return n, nil
}

func serve(lines ...[]byte) *script { return &script{lines: bytes.NewReader(slices.Concat(lines...))} }

var (
	agreement = []byte{iac, do, comPort, iac, do, binaryMode, iac, will, binaryMode}
	at9600    = order(setRate+replyOffset, 0, 0, 0x25, 0x80)
)

func TestStartSetsUpThePort(t *testing.T) {
	const echo = 1
	server := serve([]byte{iac, will, echo}, agreement, at9600)
	if _, err := Start(server, 9600, time.Second); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"no echo":         "\xff\xfe\x01",
		"9600 baud":       ",\x01\x00\x00\x25\x80\xff\xf0",
		"8 data bits":     ",\x02\x08\xff\xf0",
		"no parity":       ",\x03\x01\xff\xf0",
		"1 stop bit":      ",\x04\x01\xff\xf0",
		"no flow control": ",\x05\x01\xff\xf0",
		"DTR off":         ",\x05\x09\xff\xf0",
		"RTS off":         ",\x05\x0c\xff\xf0",
	} {
		if !strings.Contains(server.heard.String(), want) {
			t.Error("it did not ask for", name)
		}
	}
}

func TestStartRefuses(t *testing.T) {
	for want, server := range map[string]*script{
		"binary mode":           serve([]byte{iac, do, comPort, iac, dont, binaryMode}),
		"does not confirm 9600": serve(agreement),
		"it reports 1200":       serve(agreement, order(setRate+replyOffset, 0, 0, 0x04, 0xb0)),
		"refuses 8 data bits":   serve(agreement, order(setDataBits+replyOffset, 7), at9600),
	} {
		if _, err := Start(server, 9600, time.Second); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestDecodeWhereverReadsAreCut(t *testing.T) {
	payload := []byte{iac, iac, subBegin, '\r', 0, '\n', iac}
	input := slices.Concat(escape(payload), order(setRate, 0, iac, subEnd, 0), []byte{iac, do, 1}, escape(payload))
	want := []command{{subBegin, comPort, []byte{setRate, 0, iac, subEnd, 0}}, {do, 1, nil}}
	for size := 1; size <= len(input); size++ {
		var d decoder
		var data []byte
		var commands []command
		for chunk := range slices.Chunk(input, size) {
			moreData, moreCommands, err := d.decode(chunk)
			if err != nil {
				t.Fatal(err)
			}
			data, commands = append(data, moreData...), append(commands, moreCommands...)
		}
		if !bytes.Equal(data, bytes.Repeat(payload, 2)) || !reflect.DeepEqual(commands, want) {
			t.Errorf("reads of %d bytes give %v and %v", size, data, commands)
		}
	}
}

func TestEndlessSubnegotiation(t *testing.T) {
	input := append([]byte{iac, subBegin}, make([]byte, longestSubnegotiation+1)...)
	if _, _, err := new(decoder).decode(input); err == nil {
		t.Error("it was accepted")
	}
}
