package badline

import "time"

// BitsPerByte counts the start and stop bits.
const BitsPerByte = 10

// A Bridge is the queue of a USB bridge that drops what its UART has no room for.
type Bridge struct {
	Queue, Baud int

	empty time.Time // when the UART will have sent all that it holds
}

// Take returns as much of data as the queue has room for now.
func (b *Bridge) Take(data []byte) []byte {
	now := time.Now()
	if b.empty.Before(now) {
		b.empty = now
	}
	byteTime := BitsPerByte * time.Second / time.Duration(b.Baud)
	held := int(b.empty.Sub(now) / byteTime)
	data = data[:min(len(data), b.Queue-held)]
	b.empty = b.empty.Add(time.Duration(len(data)) * byteTime)
	return data
}
