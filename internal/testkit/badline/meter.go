// Package badline gives tests a slow or noisy line to a board, and counts what crosses one.
package badline

import (
	"io"
	"sync/atomic"

	"slxs/board/wire"
)

// A Meter counts the bytes of a connection's frames, in both directions. It leaves out Hello and Query,
// since the host sends more of those when the computer is busy.
type Meter struct {
	stream         io.ReadWriteCloser
	sent, received wire.Decoder
	bytes          atomic.Int64
}

// NewMeter returns a Meter that passes all on to stream.
func NewMeter(stream io.ReadWriteCloser) *Meter { return &Meter{stream: stream} }

// Cost returns the bytes that work puts on the line.
func (m *Meter) Cost(work func()) int {
	before := m.bytes.Load()
	work()
	return int(m.bytes.Load() - before)
}

func (m *Meter) Read(p []byte) (int, error) {
	n, err := m.stream.Read(p)
	m.count(&m.received, p[:n])
	return n, err
}

// Write counts first, so that no answer overtakes the count of its request.
func (m *Meter) Write(p []byte) (int, error) {
	m.count(&m.sent, p)
	return m.stream.Write(p)
}

func (m *Meter) Close() error { return m.stream.Close() }

func (m *Meter) count(decoder *wire.Decoder, data []byte) {
	for _, b := range data {
		frame, _ := decoder.Feed(b)
		if frame != nil && frame.Op != wire.Hello && frame.Op != wire.Query {
			m.bytes.Add(int64(len(frame.Append(nil))))
		}
	}
}
