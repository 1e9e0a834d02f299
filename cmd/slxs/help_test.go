package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/original"
	"slxs/internal/testkit/tooltest"
)

// root is the top folder of the repository.
const root = "../.."

// checkCommands checks that the make targets, slxs commands and flags in a shell script exist. It runs none of them.
func checkCommands(t *testing.T, script string) {
	for line := range strings.Lines(script) {
		line, _, _ = strings.Cut(line, "#")
		switch words := strings.Fields(line); {
		case len(words) > 1 && words[0] == "make":
			tooltest.Run(t, root, "make", append([]string{"-n"}, words[1:]...)...)
		case len(words) > 1 && words[0] == "slxs":
			if _, err := cmdline.FlagsFirst(newApp(nil), words[1:]); err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	}
}

// everyCommand maps names such as "board run" to commands.
func everyCommand() map[string]*cli.Command {
	all := map[string]*cli.Command{}
	for _, command := range commands() {
		all[command.Name] = command
		for _, sub := range command.Subcommands {
			all[command.Name+" "+sub.Name] = sub
		}
	}
	return all
}

func exampleOf(command *cli.Command) string {
	_, example, _ := strings.Cut(command.Description, "Example:\n")
	return example
}

func helpOf(t *testing.T, name string) string {
	return tooltest.Run(t, root, "slxs", append(strings.Fields(name), "--help")...)
}

// unwrapped puts text on one line, with one space between words.
func unwrapped(text string) string { return strings.Join(strings.Fields(text), " ") }

func checkWidth(t *testing.T, name, screen string) {
	const width = 100
	for line := range strings.SplitSeq(screen, "\n") {
		if len(line) > width {
			t.Errorf("%s: got %d columns, want at most %d: %s", name, len(line), width, line)
		}
	}
}

func TestEveryCommandHasAnExampleAndIsInTheManual(t *testing.T) {
	manual, _ := os.ReadFile(root + "/docs/reference/commands.md")
	for name, command := range everyCommand() {
		example := exampleOf(command)
		if !strings.Contains(example, "slxs "+name) || !strings.Contains(string(manual), "`"+name) {
			t.Errorf("%s lacks an example, or its row in commands.md", name)
		}
		checkCommands(t, example)
	}
}

func TestTopHelpHasCommandsFirstAndOldFlagsLast(t *testing.T) {
	help := helpOf(t, "")
	checkWidth(t, "slxs", help)
	commandList, _, _ := strings.Cut(help, gettingStarted)
	for _, command := range commands() {
		_, group, _ := strings.Cut(commandList, "\n"+command.Category+":\n")
		group, _, _ = strings.Cut(group, "\n\n")
		if command.Category == "" || !strings.Contains(group, "  "+command.Name+"  ") {
			t.Errorf("want %s under a heading, got:\n%s", command.Name, commandList)
		}
	}
	if strings.Contains(commandList, " -") || !strings.HasSuffix(help, original.Help+"\n") {
		t.Errorf("want no flag before the commands, and the 2016 flags last, got:\n%s", help)
	}
}

func TestEveryHelpFitsAndListsEachFlagOnce(t *testing.T) {
	for name, command := range everyCommand() {
		help := helpOf(t, name)
		checkWidth(t, name, help)
		if strings.Contains(help, "[ -") || strings.Contains(help, "`") || strings.Contains(help, "\n:\n") {
			t.Errorf("%s: got a doubled flag, a backquote or an empty heading:\n%s", name, help)
		}
		for _, flag := range command.Flags {
			value := ` \S+`
			if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
				value = ""
			}
			row := regexp.MustCompile(`(?m)^  (-\w, )?--?` + flag.Names()[0] + value + `  +\w`)
			if rows := row.FindAllString(help, -1); len(rows) != 1 {
				t.Errorf("%s: got %q, want one row that matches %s", name, rows, row)
			}
		}
	}
}

func TestDebuggersHelpFits(t *testing.T) {
	help := tooltest.Run(t, root, "sh", "-c", "echo help | slxs debug gcd")
	if !strings.Contains(help, "reverse-step") {
		t.Fatalf("got %q, want the list of commands", help)
	}
	checkWidth(t, "debug", help)
}

func TestHelpGivesTheDefaultsOfTheSimulatedBoard(t *testing.T) {
	for name, command := range everyCommand() {
		has := func(flag string) bool {
			return slices.ContainsFunc(command.Flags, func(f cli.Flag) bool { return f.Names()[0] == flag })
		}
		var wanted []string
		switch {
		case !has("port"):
			continue
		case has("power-seed"):
			wanted = []string{"(default: 4s, or 30s for the simulated board)", "the simulated board ignores it"}
		case name == "bitstream":
			wanted = []string{"(default: 10s, or 60s if", "or else the board's own)"}
		default:
			wanted = []string{"(default: 4s)"}
		}
		help := unwrapped(helpOf(t, name))
		for _, want := range append(wanted, "(default: $SLXS_PORT, or else", "(default: $SLXS_BAUD, or else") {
			if !strings.Contains(help, want) {
				t.Errorf("%s: want %q in: %s", name, want, help)
			}
		}
	}
}
