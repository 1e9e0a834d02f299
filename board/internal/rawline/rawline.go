// Package rawline describes the bytes under a board's connection, as Board.Borrow lends them out.
package rawline

import (
	"context"
	"time"
)

// A Line carries bytes as they are, and repairs nothing.
type Line interface {
	Send(data []byte)
	// Receive returns the next bytes, or none if limit passes first.
	Receive(ctx context.Context, limit time.Duration) ([]byte, error)
	// Timeout is how long the user will wait for the board.
	Timeout() time.Duration
	// Return gives the line back to its board.
	Return()
}
