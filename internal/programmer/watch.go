package programmer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"slxs/internal/text"
	"slxs/internal/tool"
)

// Patience is the longest that a programmer may go without printing anything new, unless its Target says otherwise.
const Patience = 30 * time.Second

const (
	// One that keeps printing is stopped after this many times its patience, or this much output.
	longestRun = 30
	mostOutput = 16 << 20

	ticksOfPatience = 30
	recentLines     = 8 // a line that repeats one of these is no progress
	mostShownLines  = 200
	mostColumns     = 200
	percentsPerLine = 10
)

var (
	errStopped = errors.New("so it was stopped")

	escapeSequence = regexp.MustCompile(`\x1b(\[[0-9;?]*[A-Za-z]|\][^\a\x1b\n]*(\a|\x1b\\))`)
	percentage     = regexp.MustCompile(`(\d+)(\.\d+)? ?%`)
)

// A transcript takes a programmer's output, shows it line by line, and notes whether there is anything new in it.
type transcript struct {
	say func(line string)

	mu       sync.Mutex
	all      []byte
	lineAt   int // where the line starts that has not ended yet
	checked  int // the length of all when progress was last looked for
	recent   []string
	fresh    bool // a new line has come since then
	shown    int
	lastStep int // of the progress bar, as last shown; -1 after other words
}

func (t *transcript) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, b := range data[:min(len(data), mostOutput-len(t.all))] {
		t.all = append(t.all, b)
		if b == '\n' || b == '\r' {
			t.endLine()
		}
	}
	return len(data), nil
}

func (t *transcript) endLine() {
	line := plainLine(string(t.all[t.lineAt:]))
	t.lineAt = len(t.all)
	if line == "" || slices.Contains(t.recent, line) {
		return
	}
	t.recent = append(t.recent[max(0, len(t.recent)-recentLines+1):], line)
	t.fresh = true
	t.show(line)
}

// plainLine makes a programmer's words safe for a terminal.
func plainLine(line string) string {
	words := strings.Fields(escapeSequence.ReplaceAllString(line, ""))
	return text.Printable(text.Clip(strings.Join(words, " "), mostColumns))
}

// show keeps one state of a progress bar for each step.
func (t *transcript) show(line string) {
	step := -1
	if match := percentage.FindStringSubmatch(line); match != nil {
		percent, _ := strconv.Atoi(match[1]) // too many digits give the largest number
		step = percent / percentsPerLine
	}
	if step >= 0 && step == t.lastStep {
		return
	}
	t.lastStep = step
	t.shown++
	switch {
	case t.shown <= mostShownLines:
		t.say(line)
	case t.shown == mostShownLines+1:
		t.say("(the rest is not shown)")
	}
}

// progressed reports whether anything new has come since the last call.
func (t *transcript) progressed() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	grew := len(t.all) > t.checked
	t.checked = len(t.all)
	if !grew {
		t.endLine() // words with no line end must not stay hidden
	}
	// A line that grows, as a row of dots does, is progress. The start of a repeated one is not.
	unended := plainLine(string(t.all[t.lineAt:]))
	isRepeat := slices.ContainsFunc(t.recent, func(line string) bool { return strings.HasPrefix(line, unended) })
	progressed := t.fresh || grew && unended != "" && !isRepeat
	t.fresh = false
	return progressed
}

// finish returns the whole output, without its colours.
func (t *transcript) finish() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.endLine()
	return strings.TrimSpace(escapeSequence.ReplaceAllString(string(t.all), ""))
}

// watch runs the programmer, shows what it prints, and stops it if it gets nowhere. That error is errStopped.
func (t Target) watch(ctx context.Context, arguments []string) (string, error) {
	running, stop := context.WithCancelCause(ctx)
	words := &transcript{say: t.say, lastStep: -1}
	var guard sync.WaitGroup
	guard.Go(func() { stop(awaitStall(running, words, cmp.Or(t.Patience, Patience))) })
	err := tool.Stream(running, words, "", t.Board.Programmer[0], arguments...)
	stop(nil)
	guard.Wait()
	if cause := context.Cause(running); err != nil && errors.Is(cause, errStopped) {
		err = cause
	}
	return words.finish(), err
}

// awaitStall returns nil if ctx ends first. It counts ticks, so a stop of our own process uses up only one.
func awaitStall(ctx context.Context, words *transcript, patience time.Duration) error {
	idle := 0
	for range longestRun * ticksOfPatience {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(patience / ticksOfPatience):
		}
		idle++
		if words.progressed() {
			idle = 0
		}
		if idle == ticksOfPatience {
			return fmt.Errorf("made no progress for %g s, %w", patience.Seconds(), errStopped)
		}
	}
	return fmt.Errorf("did not end within %g s, %w", (longestRun * patience).Seconds(), errStopped)
}

func (t Target) say(line string) {
	if t.Say != nil {
		t.Say(line)
	}
}
