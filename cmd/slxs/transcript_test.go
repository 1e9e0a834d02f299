//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
	"slxs/internal/tool"
)

// A turn is a command in a console block, and what the page says of it.
type turn struct {
	command  string
	output   string
	exitCode string
}

func parseTranscript(transcript string) []turn {
	var turns []turn
	for _, text := range strings.Split("\n"+transcript, "\n$ ")[1:] {
		command, output, _ := strings.Cut(text, "\n")
		output = strings.TrimRight(output, "\n")
		if command == "echo $?" && len(turns) > 0 {
			turns[len(turns)-1].exitCode = output
			continue
		}
		turns = append(turns, turn{command: command, output: output, exitCode: "0"})
	}
	return turns
}

// recordExitCodes is a bash script that runs its second argument. To the file that the first names, it writes
// a line of exit codes for each pipeline that fails, and then one for the last pipeline.
const recordExitCodes = `set -o pipefail
trap 'echo "${PIPESTATUS[*]}" >> "$1"' ERR
eval "$2"'
echo "${PIPESTATUS[*]}" >> "$1"'`

// buildNote is printed only when the cache is cold.
var buildNote = regexp.MustCompile(`(?m)^building the simulated (board|core).*\n`)

func (turn turn) check(t *testing.T, dir string) error {
	tooltest.Need(t, "bash")
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	record := filepath.Join(t.TempDir(), "exit-codes")
	output, err := tool.Run(ctx, dir, "bash", "-c", recordExitCodes, "bash", record, turn.command)
	if err != nil {
		return err
	}
	codes, err := os.ReadFile(record)
	if err != nil {
		return err
	}
	return errors.Join(turn.checkOutput(output), turn.checkExitCodes(string(codes)))
}

func (turn turn) checkOutput(output string) error {
	output = buildNote.ReplaceAllString(output, "")
	pattern := strings.ReplaceAll(regexp.QuoteMeta(turn.output), `\.\.\.`, ".*")
	if !regexp.MustCompile(`(?s)^` + pattern + `\n*$`).MatchString(output) {
		return fmt.Errorf("got:\n%s\nwant:\n%s", output, turn.output)
	}
	return nil
}

func (turn turn) checkExitCodes(record string) error {
	const brokenPipe = "141" // 128 + SIGPIPE
	cutShort := strings.Contains(turn.command, "| head")
	pipelines := strings.Split(strings.TrimSpace(record), "\n")
	if n := len(pipelines); n > 1 && pipelines[n-1] == pipelines[n-2] {
		pipelines = pipelines[:n-1] // a last pipeline that fails is recorded twice
	}
	for i, pipeline := range pipelines {
		codes := strings.Fields(pipeline)
		for j, code := range codes {
			endsPipeline := j == len(codes)-1
			endsLine := endsPipeline && i == len(pipelines)-1
			excused := code == brokenPipe && cutShort && !endsPipeline
			if endsLine && code != turn.exitCode {
				return fmt.Errorf(`got exit code %s, want %s; "$ echo $?" shows a failure`, code, turn.exitCode)
			}
			if !endsLine && code != "0" && !excused {
				return fmt.Errorf("got exit code %s before the line's last command, want 0", code)
			}
		}
	}
	return nil
}

func TestTranscriptsCanFail(t *testing.T) {
	for transcript, want := range map[string]string{
		"$ echo one two\none ...":      "",
		"$ false\n$ echo $?\n1\n":      "",
		"$ yes | head -1\ny":           "",
		"$ echo one\ntwo":              "got:\none\n\nwant:\ntwo",
		"$ false":                      "got exit code 1, want 0",
		"$ false && true":              "got exit code 1, want 0",
		"$ true\n$ echo $?\n1":         "got exit code 0, want 1",
		"$ false; true":                "got exit code 1 before",
		"$ false; false\n$ echo $?\n1": "got exit code 1 before",
		"$ false | head -1":            "got exit code 1 before",
		"$ false | yes | head -1\ny":   "got exit code 1 before",
	} {
		err := parseTranscript(transcript)[0].check(t, t.TempDir())
		if want == "" && err != nil {
			t.Errorf("%q: got %v, want no error", transcript, err)
		}
		if want != "" && !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want an error with %q", transcript, err, want)
		}
	}
}
