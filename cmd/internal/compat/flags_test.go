package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These read the help of every release, whose layouts differ.
var (
	groupHelp   = regexp.MustCompile(`\nCOMMANDS:\n| COMMAND \[arguments\]`)
	commandLine = regexp.MustCompile(`(?m)^ {2,3}(\w+)  `)
	flagLine    = regexp.MustCompile(`(?m)^ {2,3}(-\S+(?: \S+)*)(?:  |$)`)
	flagName    = regexp.MustCompile(`(?:^| )(--?[\w-]+)`)
	flagValue   = regexp.MustCompile(` [^ \[-]`)
)

// releasedUses lists a command, its flags and those of its subcommands, from the released help. Each is the start
// of a command line.
func releasedUses(u user, command string) []string {
	help := u.expect(0, command+" --help").stdout
	var uses []string
	if start := groupHelp.FindStringIndex(help); start != nil {
		for _, match := range commandLine.FindAllStringSubmatch(help[start[1]:], -1) {
			uses = append(uses, releasedUses(u, command+" "+match[1])...)
		}
		return uses
	}
	uses = append(uses, command)
	for _, line := range flagLine.FindAllStringSubmatch(help, -1) {
		for _, match := range flagName.FindAllStringSubmatch(line[1], -1) {
			name := match[1]
			if name == "--help" || name == "-h" {
				continue
			}
			if flagValue.MatchString(line[1]) {
				name += " --value" // If the flag no longer takes a value, this is refused as a flag.
			}
			uses = append(uses, command+" "+name)
		}
	}
	slices.Sort(uses)
	return slices.Compact(uses)
}

// accepts tells whether the start of a command line is understood, without running it: a flag that does not exist
// comes next, and has to be the first thing refused. Another stops a command that takes that one for a value.
func accepts(u user, use string) (outcome, bool) {
	got := u.run(use+" --zzzz --yyyy", "")
	complaint, _, _ := strings.Cut(got.stderr, "\n")
	return got, got.exit == 2 && strings.Contains(complaint, "zzzz")
}

func TestCommandsAndFlags(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		u := newUser(t, current)
		uses := releasedUses(u.as(released), "")
		samples := []string{" completion", " asm -u", " run -p --value", " board serve --listen --value"}
		if released.has(secondRelease) {
			samples = append(samples, " test --vectors --value", " board run --restart", " guest run --input --value")
		}
		for _, sample := range samples {
			if !slices.Contains(uses, sample) {
				t.Fatalf("want %q among the released uses, got %q", sample, uses)
			}
		}
		for _, use := range uses {
			if got, ok := accepts(u, use); !ok {
				t.Errorf("want only --zzzz refused, got %v", got)
			}
			if !strings.Contains(use, "-") {
				u.expect(0, use+" --help")
				u.expect(0, use+" -h")
				u.expect(0, "help "+use)
			}
		}
		t.Logf("%d commands and flags", len(uses))
	})
}

func TestLostCommandOrFlagIsSeen(t *testing.T) {
	begin(t)
	u := newUser(t, current)
	lost := []string{"lost", "board lost", "asm --lost", "asm -Q", "asm --listing --value", "asm --output"}
	for _, use := range lost {
		if got, ok := accepts(u, use); ok {
			t.Errorf("want %q taken for lost, got %v", use, got)
		}
	}
}

// The flags of the 2016 tool stand before any command, so they are run.
func TestFlagsWithoutCommand(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		lines := []string{"-i p.slxs -f -s -p a -u", "--input p.slxs --intel_hex --simulator", "-fs -i p.slxs"}
		for _, line := range lines {
			before, after := newUser(t, released), newUser(t, current)
			for _, u := range []user{before, after} {
				u.write("p.slxs", read(t, released.path("fixtures/gcd.slxs")))
				u.expect(0, line)
			}
			for _, name := range changedFiles(before, after, "output_files", wordFiles) {
				t.Errorf("slxs %s: want the released %s, got other bytes", line, name)
			}
		}
		for _, line := range []string{"--help", "-h", "help", "--version", "-v"} {
			newUser(t, current).expect(0, line, "slxs")
		}
	})
}
