//go:build unix

// The scripts in testdata/bridged have one more command:
//
//	bridge  put a USB bridge with a queue of 32 bytes in front of $PORT, and set $PORT to the bridge's

package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/board/port"
	"slxs/internal/testkit/badline"
	"slxs/rtl"
)

func TestBridgedScripts(t *testing.T) {
	params := scriptsIn("testdata/bridged")
	params.Cmds["bridge"] = bridge
	testscript.Run(t, params)
}

func bridge(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) > 0 {
		ts.Fatalf("usage: bridge")
	}
	t := testOf(ts)
	stream, err := port.Open(t.Context(), ts.Getenv("PORT"), rtl.DefaultBaud)
	ts.Check(err)
	queue := badline.Bridge{Queue: 32, Baud: 115_200}
	drop := func(_ *badline.Proxy, data []byte) []byte { return queue.Take(data) }
	ts.Setenv("PORT", badline.NewProxy(t, stream, badline.Line{ToBoard: drop}).Port)
}
