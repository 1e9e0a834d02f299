//go:build unix

package main

import (
	"encoding/binary"
	"strconv"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/board/port"
	"slxs/board/wire"
	"slxs/internal/testkit/badline"
	"slxs/rtl"
)

// interpose puts a line in front of $PORT, and sets $PORT to its near end.
func interpose(ts *testscript.TestScript, line badline.Line) {
	t := testOf(ts)
	stream, err := port.Open(t.Context(), ts.Getenv("PORT"), rtl.DefaultBaud)
	ts.Check(err)
	ts.Setenv("PORT", badline.NewProxy(t, stream, line).Port)
}

func bridge(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) > 0 {
		ts.Fatalf("usage: bridge")
	}
	queue := badline.Bridge{Queue: 32, Baud: 115_200}
	interpose(ts, badline.Line{ToBoard: func(_ *badline.Proxy, data []byte) []byte { return queue.Take(data) }})
}

func reportClock(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: clock HZ")
	}
	hz, err := strconv.ParseUint(args[0], 10, 32)
	ts.Check(err)
	const clockAt = wire.InfoBytes - 4
	var decoder wire.Decoder
	interpose(ts, badline.Line{ToHost: func(_ *badline.Proxy, data []byte) (out []byte) {
		for _, b := range data {
			frame, _ := decoder.Feed(b)
			if frame == nil {
				continue
			}
			if frame.Op == wire.Hello {
				binary.LittleEndian.PutUint32(frame.Data[clockAt:], uint32(hz))
			}
			out = frame.Append(out)
		}
		return out
	}})
}
