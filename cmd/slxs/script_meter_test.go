//go:build unix

// The scripts in testdata/metered check counts of bytes, and have three more commands:
//
//	meter               put a meter in front of $PORT, and set $PORT to the meter's
//	untimed COMMAND...  run the command, and take the bytes of probes and polls off the count that it prints
//	spends MOST COMMAND...  run a command that prints JSON, and fail if it counts more bytes than that, less those
//
// The host sends those by the wall clock, so a busy computer adds any number of them.

package main

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/board/wire"
	"slxs/internal/testkit/badline"
	"slxs/internal/text"
)

var wireBytes = regexp.MustCompile(`([\d,]+) bytes on the wire`)

func TestMeteredScripts(t *testing.T) {
	params := scriptsIn("testdata/metered")
	params.Cmds["meter"] = meter
	params.Cmds["untimed"] = untimed
	params.Cmds["spends"] = spends
	setUp := params.Setup
	params.Setup = func(env *testscript.Env) error {
		env.Values[timedKey{}] = new(atomic.Int64)
		return setUp(env)
	}
	testscript.Run(t, params)
}

// timedKey finds a script's count of the bytes of probes and polls.
type timedKey struct{}

func timedBytes(ts *testscript.TestScript) *atomic.Int64 { return ts.Value(timedKey{}).(*atomic.Int64) }

func countTimed(count *atomic.Int64) badline.Filter {
	var decoder wire.Decoder
	return func(_ *badline.Proxy, data []byte) []byte {
		for _, b := range data {
			frame, _ := decoder.Feed(b)
			if frame != nil && (frame.Op == wire.Hello || frame.Op == wire.Query) {
				count.Add(int64(len(frame.Append(nil))))
			}
		}
		return data
	}
}

func meter(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) > 0 {
		ts.Fatalf("usage: meter")
	}
	interpose(ts, badline.Line{ToBoard: countTimed(timedBytes(ts)), ToHost: countTimed(timedBytes(ts))})
}

func untimed(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: untimed COMMAND...")
	}
	timedBytes(ts).Store(0)
	ts.Check(ts.Exec(args[0], args[1:]...))
	printed := ts.ReadFile("stdout")
	match := wireBytes.FindStringSubmatch(printed)
	if match == nil {
		ts.Fatalf("want a count of bytes, got %q", printed)
	}
	all, err := strconv.ParseInt(strings.ReplaceAll(match[1], ",", ""), 10, 64)
	ts.Check(err)
	rest := text.Count(all-timedBytes(ts).Load(), "byte")
	fmt.Fprint(ts.Stdout(), strings.Replace(printed, match[1]+" bytes", rest, 1))
}

func spends(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: spends MOST COMMAND...")
	}
	most, err := strconv.ParseInt(args[0], 10, 64)
	ts.Check(err)
	timedBytes(ts).Store(0)
	ts.Check(ts.Exec(args[1], args[2:]...))
	var traffic struct {
		Sent     int64 `json:"bytes_sent"`
		Received int64 `json:"bytes_received"`
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &traffic))
	spent := traffic.Sent + traffic.Received - timedBytes(ts).Load()
	ts.Logf("%d bytes", spent)
	if spent <= 0 || spent > most {
		ts.Fatalf("spent %d bytes, want 1 to %d", spent, most)
	}
}
