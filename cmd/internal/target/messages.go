package target

import (
	"sync"

	"slxs/cmd/internal/notice"
)

const (
	mostMessageLines = 1000
	mostMessageBytes = 1 << 17
)

// messages passes on what the design prints, up to a limit that all of a target's boards share.
type messages struct {
	listener notice.Listener

	mu           sync.Mutex
	lines, bytes int
	cut          bool
}

func (m *messages) say(line string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.cut {
		return
	}
	m.lines++
	m.bytes += len(line)
	m.cut = m.lines > mostMessageLines || m.bytes > mostMessageBytes
	if m.cut {
		line = "the design prints too much, so the rest is cut; a failure will still be reported"
	}
	m.listener.Step(line)
}

// Say shows a line that the simulated design printed.
func (t *Target) Say(line string) { t.messages.say(line) }
