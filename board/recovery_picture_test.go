//go:build unix

package board_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"sync"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/internal/testkit/badline"
)

// A tap notes the frames of one direction, from the first Write on, as arrows of a Mermaid sequence diagram.
type tap struct {
	lose    int // which of those frames it drops, counted from 1
	decoder wire.Decoder
	mutex   sync.Mutex
	arrows  []string
}

func (tap *tap) filter(_ *badline.Proxy, data []byte) (out []byte) {
	for _, b := range data {
		frame, _ := tap.decoder.Feed(b)
		if frame != nil && tap.passes(frame) {
			out = frame.Append(out)
		}
	}
	return out
}

func (tap *tap) passes(frame *wire.Frame) bool {
	tap.mutex.Lock()
	defer tap.mutex.Unlock()
	if len(tap.arrows) == 0 && frame.Op != wire.Write {
		return true
	}
	lost := len(tap.arrows)+1 == tap.lose
	tap.arrows = append(tap.arrows, arrow(frame, lost))
	return !lost
}

// seen leaves out repeats, since a stalled machine can make the host say Hello again.
func (tap *tap) seen() []string {
	tap.mutex.Lock()
	defer tap.mutex.Unlock()
	return slices.Compact(slices.Clone(tap.arrows))
}

func arrow(frame *wire.Frame, lost bool) string {
	switch {
	case frame.Op == wire.Hello && frame.Reply:
		return fmt.Sprintf("Board-->>Host: that nonce, and expects %#x", frame.Number)
	case frame.Op == wire.Hello:
		return "Host->>Board: Hello, with a new nonce"
	case frame.Reply:
		return fmt.Sprintf("Board-->>Host: number %#x, status %d", frame.Number, frame.Status)
	case lost:
		return fmt.Sprintf("Host-xBoard: number %#x, Write at %#x (lost)", frame.Number, frame.First)
	}
	return fmt.Sprintf("Host->>Board: number %#x, Write at %#x", frame.Number, frame.First)
}

func TestRecoveryPictureShowsTheRealFrames(t *testing.T) {
	requests, replies := &tap{lose: 2}, &tap{}
	simulated := boardtest.Start(t, boardtest.Model(t))
	proxy := boardtest.NewProxy(t, simulated.Port(), badline.Line{ToBoard: requests.filter, ToHost: replies.filter})
	b := boardtest.Connect(t, proxy.Port, board.Options{Steady: true, Timeout: time.Minute})
	_, err := b.Stop(t.Context()) // uses up number 0
	must(t, err)
	ranges := []board.Range{{Start: 0x10, End: 0x11}, {Start: 0x20, End: 0x21}, {Start: 0x30, End: 0x31}}
	must(t, b.Write(t.Context(), new(slxs.Memory), ranges...))

	page, err := os.ReadFile("../docs/reference/protocol.md")
	must(t, err)
	for sender, tap := range map[string]*tap{"Host": requests, "Board": replies} {
		drawn := regexp.MustCompile(sender+`-+(>>|x)[^\r\n]*`).FindAllString(string(page), -1)
		if seen := tap.seen(); !slices.Equal(drawn, seen) {
			t.Errorf("the picture shows\n%q\nbut the line carried\n%q", drawn, seen)
		}
	}
}
