package debug

import (
	"context"
	"regexp"
	"strings"
)

type command struct {
	names           []string
	arguments, help string
	run             func(s *Session, ctx context.Context, argument string) error
}

// A group is the commands under one heading of the help.
type group struct {
	heading  string
	commands []command
}

func groups() []group {
	return []group{
		{"Stopping", stoppingCommands()},
		{"Going forwards", forwardCommands()},
		{"Going back", backwardCommands()},
		{"Looking and changing", stateCommands()},
		{"The session", sessionCommands()},
	}
}

func commands() (all []command) {
	for _, g := range groups() {
		all = append(all, g.commands...)
	}
	return all
}

func stoppingCommands() []command {
	return []command{
		{
			names:     []string{"break", "b"},
			arguments: "[PLACE]",
			help:      "stop at a label, LINE, FILE:LINE or *ADDRESS",
			run:       breaker(false),
		},
		{
			names:     []string{"tbreak", "tb"},
			arguments: "[PLACE]",
			help:      "break, but only once",
			run:       breaker(true),
		},
		{
			names:     []string{"watch"},
			arguments: "WORDS...",
			help:      "stop when a variable, list, label(n) or *ADDRESS changes",
			run:       watcher(onChange),
		},
		{
			names:     []string{"rwatch"},
			arguments: "WORDS...",
			help:      "stop when one of the words is read",
			run:       watcher(onRead),
		},
		{
			names:     []string{"awatch"},
			arguments: "WORDS...",
			help:      "stop when one is read or written",
			run:       watcher(onRead | onWrite),
		},
		{
			names:     []string{"condition"},
			arguments: "N [TEST]",
			help:      "stop at N only if, say, n == 3; as \"break ... if\" does",
			run:       (*Session).setCondition,
		},
		{
			names:     []string{"ignore"},
			arguments: "N COUNT",
			help:      "pass the next COUNT hits of N",
			run:       (*Session).ignore,
		},
		{
			names:     []string{"delete", "d"},
			arguments: "[N...]",
			help:      "remove those breakpoints and watchpoints, or all",
			run:       (*Session).delete,
		},
		{
			names: []string{"info", "i"},
			help:  "list the breakpoints and watchpoints",
			run:   (*Session).info,
		},
	}
}

func forwardCommands() []command {
	return []command{
		{
			names:     []string{"step", "s", "stepi", "si"},
			arguments: "[N]",
			help:      "run N instructions",
			run:       (*Session).step,
		},
		{
			names:     []string{"next", "n", "nexti", "ni"},
			arguments: "[N]",
			help:      "step, but over a whole call of a macro or subroutine",
			run:       (*Session).next,
		},
		{
			names: []string{"finish", "fin"},
			help:  "run to the end of this subroutine or macro call",
			run:   (*Session).finish,
		},
		{
			names: []string{"continue", "c", "cont"},
			help:  "run to a breakpoint, a watched change or the halt",
			run:   (*Session).resume,
		},
	}
}

func backwardCommands() []command {
	return []command{
		{
			names:     []string{"reverse-step", "rs", "reverse-stepi", "rsi", "back"},
			arguments: "[N]",
			help:      "step backwards",
			run:       (*Session).reverseStep,
		},
		{
			names:     []string{"reverse-next", "rn"},
			arguments: "[N]",
			help:      "step backwards, over a whole call",
			run:       (*Session).reverseNext,
		},
		{
			names: []string{"reverse-continue", "rc"},
			help:  "continue backwards",
			run:   (*Session).reverseResume,
		},
		{
			names:     []string{"goto"},
			arguments: "CYCLE",
			help:      "go to that cycle, either way, past any breakpoint",
			run:       (*Session).goTo,
		},
		{
			names: []string{"run", "r"},
			help:  "continue from the start",
			run:   (*Session).restart,
		},
	}
}

func stateCommands() []command {
	return []command{
		{
			names:     []string{"print", "p", "x"},
			arguments: "WORDS...",
			help:      "show words, constants, pc or cycle; t=u32 joins words",
			run:       (*Session).print,
		},
		{
			names:     []string{"display"},
			arguments: "[WORDS...]",
			help:      "print at every stop",
			run:       (*Session).display,
		},
		{
			names:     []string{"undisplay"},
			arguments: "[N...]",
			help:      "remove those displays, or all",
			run:       (*Session).undisplay,
		},
		{
			names:     []string{"set"},
			arguments: "WORDS = VALUES",
			help:      "change memory, or the pc",
			run:       (*Session).set,
		},
		{
			names:     []string{"list", "l", "disassemble"},
			arguments: "[PLACE]",
			help:      "show the instructions; * marks a rewritten operand",
			run:       (*Session).list,
		},
		{
			names: []string{"where", "frame", "bt"},
			help:  "show the next instruction",
			run:   func(s *Session, ctx context.Context, _ string) error { return s.where(ctx) },
		},
	}
}

func sessionCommands() []command {
	return []command{
		{
			names: []string{"help", "h"},
			help:  "show this list",
			run:   (*Session).help,
		},
		{
			names: []string{"quit", "q", "exit"},
			help:  "leave",
			run:   func(*Session, context.Context, string) error { return ErrQuit },
		},
	}
}

func (s *Session) help(context.Context, string) error {
	for _, g := range groups() {
		s.printf("%s:", g.heading)
		for _, c := range g.commands {
			s.printf("  %-21s %s", c.usage(), c.help)
		}
	}
	return nil
}

// usage gives the name, its short form and the arguments.
func (c command) usage() string {
	shown := c.names[:min(2, len(c.names))]
	return strings.Join(shown, ", ") + " " + c.arguments
}

// hashes matches a '#' with the word that it belongs to, or else alone.
var hashes = regexp.MustCompile(`\b[A-Za-z_]\w*#\d+\b` + // a variable of a block, as in "v#2"
	`|\bfile\w*:\S+` + // the file of a set
	`|[^\s#]+#[^\s#]*\.\w+:\d+` + // FILE:LINE
	`|#`)

// withoutComment cuts line at the first '#' that is no part of a name.
func withoutComment(line string) string {
	for _, match := range hashes.FindAllStringIndex(line, -1) {
		if start := match[0]; line[start] == '#' {
			return line[:start]
		}
	}
	return line
}
