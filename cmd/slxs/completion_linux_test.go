package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// completions maps what is typed before Tab to the line after it. Each has one match or none.
var completions = map[string]string{
	"cosi":                            "cosim",
	"--v":                             "--version",
	"board ver":                       "board verify",
	"guest r":                         "guest run",
	"completion z":                    "completion zsh",
	"flash gcd --po":                  "flash gcd --port",
	"guest run x --max":               "guest run x --max-steps",
	"board run --res":                 "board run --restart",
	"cosim chac":                      "cosim chacha20",
	"asm sie":                         "asm sieve",
	"board read --force gc":           "board read --force gcd",
	"examples slxs/bi":                "examples slxs/bits",
	"bitstream --board upd":           "bitstream --board upduino",
	"bitstream --board=upd":           "bitstream --board=upduino",
	"cosim gcd --netlist pic":         "cosim gcd --netlist pico-ice",
	"asm gcd --format me":             "asm gcd --format memh",
	"flash --port au":                 "flash --port auto",
	"run min":                         "run mine.slxs",
	"run folder/in":                   "run folder/inner.slxs",
	"run two":                         "run two words.slxs",
	"guest asm min":                   "guest asm mine.slxs",
	"test gcd --vectors cosi":         "test gcd --vectors cosine.csv",
	"test gcd --vectors=cosi":         "test gcd --vectors=cosine.csv",
	"-i min":                          "-i mine.slxs",
	"run --max-cycles chac":           "run --max-cycles chac",
	"run --dump out.txt --trace chac": "run --dump out.txt --trace chacha20",
}

func TestTabInEachShell(t *testing.T) {
	const showInSh = `show() { echo "got""<$*>"; }`
	for _, shell := range []struct {
		name, show string
		args       []string
	}{
		{name: "bash", show: showInSh},
		{name: "zsh", show: "bindkey -e; " + showInSh, args: []string{"--no-globalrcs"}},
		{name: "fish", show: `function show; echo "got""<$argv>"; end`},
	} {
		t.Run(shell.name, func(t *testing.T) {
			t.Parallel()
			tooltest.Need(t, shell.name)
			s := startWithCompletion(t, shell.name, shell.args)
			s.press(shell.show + "; show ready\r")
			s.expect("got<ready>")
			// A shell takes keys in order, so nothing here depends on how long Tab takes.
			const toLineStart = "\x01"
			for typed, want := range completions {
				s.press("slxs " + typed + "\t" + toLineStart + "show \r")
				s.expect("got<slxs ")
				if got := s.readUntil(">"); got != want {
					t.Errorf("%s<Tab>: got %q, want %q", typed, got, want)
				}
			}
			s.press("exit\r")
			s.expectExit(0)
		})
	}
}

// startWithCompletion follows the manual in a new home folder, and then starts the shell there.
func startWithCompletion(t *testing.T, shell string, args []string) *screen {
	home := tooltest.Workspace(t, map[string][]byte{
		"mine.slxs":         nil,
		"two words.slxs":    nil,
		"cosine.csv":        nil, // must not get in the way of the command cosim
		"folder/inner.slxs": nil,
		// Without this folder, fish reads every manual page in the background.
		".local/share/fish/generated_completions/none": nil,
		".cache/fish/generated_completions/none":       nil,
	})
	inHome := func(args ...string) *exec.Cmd {
		command := exec.CommandContext(t.Context(), shell, args...)
		command.Dir = home
		command.Env = []string{"HOME=" + home, "PATH=" + os.Getenv("PATH"), "TERM=dumb"}
		return command
	}
	if output, err := inHome("-c", installLine(t, shell)).CombinedOutput(); err != nil {
		t.Fatalf("installing: %v\n%s", err, output)
	}
	return showOnTerminal(t, inHome(append(args, "-i")...))
}

// installLine returns the help's line for a shell, which the manual must have too.
func installLine(t *testing.T, shell string) string {
	manual, err := os.ReadFile(root + "/docs/reference/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(exampleOf(completionCommand())) {
		line = strings.TrimSpace(line)
		if strings.Contains(line, "completion "+shell) && strings.Contains(string(manual), line) {
			return line
		}
	}
	t.Fatalf("the help and commands.md share no line that installs the completion for %s", shell)
	return ""
}
