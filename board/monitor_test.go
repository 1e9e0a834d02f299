package board_test

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/port"
	"slxs/board/wire"
	"slxs/rtl"
)

// A rawClient sends the monitor what package board never would.
type rawClient struct {
	t      *testing.T
	line   io.ReadWriteCloser
	number uint16
}

func newRawClient(t *testing.T, name string) *rawClient {
	line, err := port.Open(t.Context(), name, rtl.DefaultBaud)
	must(t, err)
	watchdog := time.AfterFunc(time.Minute, func() { line.Close() })
	t.Cleanup(func() {
		watchdog.Stop()
		line.Close()
	})
	return &rawClient{t: t, line: line}
}

// frame returns the bytes of the next command, and uses up its number.
func (c *rawClient) frame(op wire.Op, first, last uint16, data []byte) []byte {
	header := wire.Header{Op: op, Number: c.number, First: first, Last: last}
	c.number = wire.NextNumber(c.number)
	return wire.Frame{Header: header, Data: data}.Append(nil)
}

func (c *rawClient) write(parts ...[]byte) {
	c.t.Helper()
	_, err := c.line.Write(slices.Concat(parts...))
	must(c.t, err)
}

// expect sends bytes, and checks the next reply.
func (c *rawClient) expect(op wire.Op, status wire.Status, sent ...[]byte) *wire.Frame {
	c.t.Helper()
	c.write(sent...)
	var decoder wire.Decoder
	var frame *wire.Frame
	next := make([]byte, 1)
	for frame == nil {
		if _, err := io.ReadFull(c.line, next); err != nil {
			c.t.Fatalf("got no reply (%v), want op %d with status %d", err, op, status)
		}
		frame, _ = decoder.Feed(next[0])
	}
	if frame.Op != op || frame.Status != status {
		c.t.Fatalf("got %+v, want op %d with status %d", frame.Header, op, status)
	}
	return frame
}

func (c *rawClient) expectWords(first uint16, want ...slxs.Word) {
	c.t.Helper()
	got := make([]slxs.Word, len(want))
	last := first + uint16(len(want)) - 1
	reply := c.expect(wire.Read, wire.OK, c.frame(wire.Read, first, last, nil))
	wire.Unpack(got, reply.Data)
	if !slices.Equal(got, want) {
		c.t.Errorf("got %x, want %x", got, want)
	}
}

func words(w ...slxs.Word) []byte { return wire.Pack(w) }

func TestMonitorIgnoresRepeatedEarlyAndBrokenFrames(t *testing.T) {
	c := newRawClient(t, boardtest.Start(t, boardtest.Model(t)).Port())
	hello := wire.Frame{Header: wire.Header{Op: wire.Hello}}.Append(nil)
	fill := c.frame(wire.Fill, 0xffff, 2, words(7))
	c.expect(wire.Fill, wire.OK, fill)
	c.expect(wire.Write, wire.OK, c.frame(wire.Write, 0, 1, words(1, 2)))
	c.expect(wire.Hello, wire.OK, hello)
	c.expect(wire.Fill, wire.OutOfOrder, fill)

	// Each of these has the number that the board expects, or the one after it.
	next := func(ahead uint16, reply bool, data []byte) []byte {
		header := wire.Header{Op: wire.Fill, Reply: reply, Number: c.number + ahead, Last: 9}
		return wire.Frame{Header: header, Data: data}.Append(nil)
	}
	damaged := next(0, false, words(9))
	damaged[9] ^= 4
	short := binary.LittleEndian.AppendUint32([]byte{0x7e, 6}, crc32.ChecksumIEEE([]byte{6}))
	c.expect(wire.Fill, wire.OutOfOrder, damaged, next(0, true, words(9)), next(0, false, make([]byte, 5000)),
		short, []byte{0x7e, 0, 0, 0, 0, 0x7e}, next(1, false, words(9)))
	c.expectWords(0xffff, 7, 1, 2, 7)

	c.expect(15, wire.Malformed, c.frame(15, 0, 0, nil))
	c.expect(wire.Fill, wire.Malformed, c.frame(wire.Fill, 0, 9, []byte{1, 2}))
	c.expectWords(0, 1, 2)
}

// startEndless leaves the core running, as a killed client would.
func startEndless(c *rawClient) {
	image := boardtest.Assemble(c.t, boardtest.Endless).Image
	c.expect(wire.Write, wire.OK, c.frame(wire.Write, 0, uint16(len(image)-1), wire.Pack(image)))
	c.expect(wire.Run, wire.OK, c.frame(wire.Run, 0, 0, wire.EncodeCount(wire.MaxCount)))
}

func TestMonitorRefusesMemoryCommandsWhileRunning(t *testing.T) {
	c := newRawClient(t, boardtest.Start(t, boardtest.Model(t)).Port())
	startEndless(c)
	for _, op := range []wire.Op{wire.Set, wire.Write, wire.Fill, wire.Read, wire.Hash} {
		c.expect(op, wire.Running, c.frame(op, 0, 0, make([]byte, 22)))
	}
	secondRun := c.frame(wire.Run, 0, 1, wire.EncodeCount(0))
	state := wire.DecodeState(c.expect(wire.Run, wire.OK, secondRun).Data)
	if !state.Running {
		t.Errorf("after a second Run with limit 0, got %+v, want the core still running", state)
	}
	state = wire.DecodeState(c.expect(wire.Stop, wire.OK, c.frame(wire.Stop, 0, 1, nil)).Data)
	if state.Running || state.Halted || state.Clocks != 5*state.Cycles {
		t.Errorf("got %+v, want a stopped core, no halt, and 5 clocks a cycle", state)
	}
	c.expectWords(4, 0, slxs.Word(state.Cycles/2)&slxs.WordMask)
}

func TestCheckClocksLeavesACorrectRunOnTime(t *testing.T) {
	b := boardtest.Connect(t, boardtest.Start(t, boardtest.Model(t)).Port(), board.Options{})
	checks, err := b.CheckClocks(t.Context())
	must(t, err)
	if !checks {
		t.Fatal("the built-in board does not check each instruction's clocks")
	}
	must(t, b.Flash(t.Context(), boardtest.Assemble(t, boardtest.Endless).Image))
	for _, limit := range []uint64{0, 1, 2, 1000} {
		state, err := b.Run(t.Context(), limit, nil)
		must(t, err)
		if state.Mistimed || state.Cycles != limit {
			t.Errorf("got %+v, want %d cycles on time", state, limit)
		}
	}
}

func TestOnlyTheKeyShowsTheCheckOfClocks(t *testing.T) {
	c := newRawClient(t, boardtest.Start(t, boardtest.Model(t)).Port())
	key := wire.AppendKey(nil)
	late := wire.AppendKey(wire.EncodeState(wire.State{Cycles: 1, Clocks: 6}))
	c.expect(wire.Set, wire.OK, c.frame(wire.Set, 0, 0, late))
	flags := func(surplus []byte) byte {
		return c.expect(wire.Query, wire.OK, c.frame(wire.Query, 0, 0, surplus)).Data[0]
	}
	for _, surplus := range [][]byte{nil, key[:3], {1, 2, 3, 4}, wire.AppendKey(key), wire.AppendKey([]byte{0})} {
		if got := flags(surplus); got != 0 {
			t.Errorf("after the surplus %x: got the flags %04b, want none", surplus, got)
		}
	}
	if got := flags(key); got != 0b1100 {
		t.Errorf("after the key: got the flags %04b, want 1100", got)
	}
}
