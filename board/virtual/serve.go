package virtual

import (
	"context"
	"io"
	"net"
	"sync/atomic"
	"time"

	"slxs/board/port"
	"slxs/rtl"
)

// Serve offers the board's serial line on listener, to one client at a time, until ctx ends.
func (b *Board) Serve(ctx context.Context, listener net.Listener) error {
	defer listener.Close()
	line, err := port.Open(ctx, b.Port(), rtl.DefaultBaud)
	if err != nil {
		return err
	}
	defer line.Close()

	var client atomic.Pointer[net.Conn]
	go func() {
		buffer := make([]byte, 4096)
		for {
			n, err := line.Read(buffer)
			if err != nil {
				return
			}
			if conn := client.Load(); conn != nil {
				_, _ = (*conn).Write(buffer[:n]) // the reader of conn notices when it is gone
			}
		}
	}()

	turn := make(chan struct{}, 1)
	attend := func(conn net.Conn) {
		defer conn.Close()
		defer context.AfterFunc(ctx, func() { conn.Close() })()
		select {
		case turn <- struct{}{}:
		case <-time.After(500 * time.Millisecond): // time for a client that has just left to be noticed
			return
		}
		client.Store(&conn)
		_, _ = io.Copy(line, conn) // however it ends, the next client may come
		client.Store(nil)
		<-turn
	}
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go attend(conn)
		}
	}()
	return b.Wait(ctx)
}
