//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

var (
	fence = regexp.MustCompile("(?ms)^```(\\w*) ?(\\S*)\n(.*?)^```")
	// usesBoard matches the commands that start the simulated board.
	usesBoard = regexp.MustCompile(`slxs (cosim|regress|tvla|board serve)\b|--on board|--rtl|^go run`)
)

// slowMark follows "console" on a block that takes too long for "make test".
const slowMark = "slow"

var runSlow = flag.Bool("slow", false, "also run the manual's console blocks that are marked slow")

// hardwarePort is how the pages name a board's port.
const hardwarePort = "/dev/ttyUSB1"

// TestDocs reads the fenced blocks of each page. One with a file's name is saved as that file.
// A console block is run, and must print what it shows; "..." stands for any text.
// Each of its commands must succeed, unless "$ echo $?" follows and shows the exit code.
// If it names hardwarePort, a served simulated board stands in for that, until the block ends.
// A block marked slow runs only with -slow, so no later block may depend on it.
// An sh block needs hardware or takes long, so its commands are only checked to exist.
func TestDocs(t *testing.T) {
	for _, page := range append(manualPages(t), "README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(filepath.Join(root, page))
			if err != nil {
				t.Fatal(err)
			}
			checkBlocks(t, string(text))
		})
	}
}

func checkBlocks(t *testing.T, page string) {
	dir := folderBesideClone(t)
	for _, block := range fence.FindAllStringSubmatch(page, -1) {
		kind, label, body := block[1], block[2], block[3]
		switch {
		case kind == "console" && label == slowMark:
			if *runSlow {
				runTranscript(t, dir, body)
			}
		case label != "":
			if err := os.WriteFile(filepath.Join(dir, label), []byte(body), 0o666); err != nil {
				t.Fatal(err)
			}
		case kind == "console":
			runTranscript(t, dir, body)
		case kind == "sh":
			checkCommands(t, body)
		}
	}
}

// folderBesideClone makes an empty folder, from which ../slxs leads to this repository.
func folderBesideClone(t *testing.T) string {
	clone, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	parent := t.TempDir()
	if err := os.Symlink(clone, filepath.Join(parent, "slxs")); err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(parent, "work")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	return dir
}

func runTranscript(t *testing.T, dir, transcript string) {
	if strings.Contains(transcript, hardwarePort) {
		port, stop := startServedBoard(t, dir, nil)
		defer stop()
		transcript = strings.ReplaceAll(transcript, hardwarePort, port)
	}
	for _, turn := range parseTranscript(transcript) {
		if usesBoard.MatchString(turn.command) {
			tooltest.Need(t, "verilator")
		}
		if err := turn.check(t, dir); err != nil {
			t.Errorf("$ %s\n%v", turn.command, err)
		}
	}
}
