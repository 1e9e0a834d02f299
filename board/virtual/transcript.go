package virtual

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"slxs/board"
)

// A Failure is the design's own verdict: a failed assertion, $error, $fatal, $stop or $finish.
// A file that $readmemh cannot find is one too.
type Failure struct {
	// Text is what the design said.
	Text string
	// File and Line are the place in the Verilog. File is "" if that is not known.
	File string
	Line int
	// When names the cycle, or says as much as is known of it.
	When string
	// Cycle is the one in which the core was running, counted from 1. It is 0 if there is none, or it is not known.
	Cycle uint64
}

func (f *Failure) Error() string {
	message := strings.TrimSpace("the design failed "+f.When) + ": " + f.Text
	if f.File == "" {
		return message
	}
	return fmt.Sprintf("%s:%d: %s", f.File, f.Line, message)
}

const (
	// The harness prints these two.
	settledMark = "%slxs: reset has taken hold"
	stoppedMark = "%slxs: stopped "

	timeStamp = `\[ *\d[^\[\]]*\]` // a pattern, since $timeformat may add spaces and a unit

	longestFailure = 1 << 16 // bytes
)

// Verilator prints a complaint, which may take several lines, and then the place at which it stops.
var (
	complaintLine = regexp.MustCompile(timeStamp + ` %(?:Error|Fatal): (.+?):(\d+): (?:Assertion failed in \S+: )?(.*)`)
	stopLine      = regexp.MustCompile(`(?:%Error:|-) (.+?):(\d+): Verilog (\$stop|\$finish)$`)
	abortLine     = regexp.MustCompile(`%Error: (?:(.+?):(\d+): )?(.*)`)
	missingLine   = regexp.MustCompile(`%Warning: (?:(.*):0: )?\$readmem file not found`)
)

// A transcript sorts the lines that a model prints into messages and a failure.
type transcript struct {
	root string // the folder that relative paths start from
	say  func(line string)
	halt func()

	complaint *Failure // under way
	stop      *Failure // the first since reset took hold
	lastError *Failure // Verilator's own, which counts if the model then stops
	failure   *Failure
	lastLine  string
}

func (t *transcript) add(line string) {
	if t.failure != nil {
		return
	}
	mayBeVerilators := strings.Contains(line, "%") || strings.HasSuffix(line, "$finish")
	if mayBeVerilators && t.interpret(line) {
		return
	}
	t.addText(line)
}

func (t *transcript) addText(line string) {
	if t.complaint == nil {
		t.lastLine = line
		t.say(line)
	} else if len(t.complaint.Text) < longestFailure {
		t.complaint.Text += "\n" + line
	}
}

// interpret reports whether the line was about a failure.
func (t *transcript) interpret(line string) bool {
	if before, found := strings.CutSuffix(line, settledMark); found {
		t.forgive()
		t.addUnfinished(before)
		return true
	}
	if before, when, found := strings.Cut(line, stoppedMark); found {
		t.addUnfinished(before)
		t.failure = cmp.Or(t.stop, t.complaint, t.lastError, &Failure{Text: "it gave no reason"})
		t.failure.When = when
		if number, found := strings.CutPrefix(when, "in cycle "); found {
			t.failure.Cycle, _ = strconv.ParseUint(number, 10, 64) // a harness of the user's may say anything
		}
		return true
	}
	if match := t.find(complaintLine, "] %", line); match != nil {
		t.complaint = t.placed(match)
		return true
	}
	if match := t.find(stopLine, "Verilog $", line); match != nil {
		t.stopAt(t.placed(match))
		return true
	}
	if match := t.find(missingLine, "$readmem", line); match != nil {
		t.failure = &Failure{Text: "$readmemh or $readmemb cannot open " + strconv.Quote(t.path(match[1]))}
		t.halt()
		return true
	}
	if strings.Contains(line, "%Error: ") {
		t.lastError = t.placed(abortLine.FindStringSubmatch(line))
	}
	return false
}

// forgive forgets what failed while the registers were random, and says so.
func (t *transcript) forgive() {
	if t.stop != nil {
		t.say(fmt.Sprintf("%s:%d: ignored, as reset had not taken hold: %s", t.stop.File, t.stop.Line, t.stop.Text))
	}
	t.complaint, t.stop, t.lastError = nil, nil, nil
}

// find matches the end of a line. Looking for the clue first keeps a flood cheap.
func (t *transcript) find(pattern *regexp.Regexp, clue, line string) []string {
	if !strings.Contains(line, clue) {
		return nil
	}
	match := pattern.FindStringSubmatch(line)
	if match != nil {
		t.addUnfinished(line[:strings.Index(line, match[0])])
	}
	return match
}

// addUnfinished takes what a $write left at the start of a line.
func (t *transcript) addUnfinished(text string) {
	if text != "" {
		t.addText(text)
	}
}

func (t *transcript) stopAt(stop *Failure) {
	if t.complaint == nil {
		stop.Text = "it called " + stop.Text
	} else {
		stop.Text = cmp.Or(strings.TrimSpace(t.complaint.Text), "an assertion, $error or $fatal with no text")
	}
	t.stop = cmp.Or(t.stop, stop)
	t.complaint = nil
}

// placed makes a failure of a match of file, line and text.
func (t *transcript) placed(match []string) *Failure {
	line, _ := strconv.Atoi(match[2]) // digits, or nothing
	return &Failure{File: t.path(match[1]), Line: line, Text: match[3]}
}

func (t *transcript) path(name string) string {
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(t.root, name)
}

const (
	longestLine = 1 << 15
	// keptOfLongLine is not passed on with the rest, since a failure's report may have begun in it.
	keptOfLongLine = 1 << 12
	// linePatience is how long the text of a $write waits for the end of its line.
	linePatience = 500 * time.Millisecond
)

// readLines passes on each line from a pipe as it comes, until the pipe ends.
func readLines(pipe *os.File, take func(line string)) {
	buffer := make([]byte, 1<<16)
	unfinished := ""
	for {
		n, err := pipe.Read(buffer)
		lines := strings.Split(unfinished+string(buffer[:n]), "\n")
		unfinished = lines[len(lines)-1]
		for _, line := range lines[:len(lines)-1] {
			take(line)
		}
		if len(unfinished) > longestLine {
			cut := len(unfinished) - keptOfLongLine
			take(unfinished[:cut])
			unfinished = unfinished[cut:]
		}
		if err != nil && unfinished != "" {
			take(unfinished)
			unfinished = ""
		}
		if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
			return
		}
		var deadline time.Time
		if unfinished != "" {
			deadline = time.Now().Add(linePatience)
		}
		_ = pipe.SetReadDeadline(deadline) // without one, the text waits for its line
	}
}

// unanswered is what the harness says under Power.MustAnswer.
const unanswered = "it left a request unanswered"

// Is makes a request that got no answer board.ErrSilent.
func (f *Failure) Is(target error) bool {
	return target == board.ErrSilent && f.File == "" && f.Text == unanswered
}
