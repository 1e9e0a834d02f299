package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/suite"
	"slxs/cmd/internal/target"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
)

// givenKey finds the cmdline.Givens in a command's context.
type givenKey struct{}

// An idleness is why some flags have no effect in a call.
type idleness struct {
	flags  string // with spaces between them
	reason string
}

// warnOfUnusedFlags names each flag and value that is given, and that the other flags leave without effect.
// What depends on the program is found when that is loaded.
func warnOfUnusedFlags(c *cli.Context, con *console.Console) {
	given := c.Context.Value(givenKey{}).(cmdline.Givens)
	for _, warning := range given.Dropped() {
		con.Warn(warning)
	}
	for _, idle := range idleFlags(c) {
		for flag := range strings.FieldsSeq(idle.flags) {
			if given.Has(flag) {
				con.Warn(fmt.Errorf("%s is not used %s", flag, idle.reason))
			}
		}
	}
}

func idleFlags(c *cli.Context) []idleness {
	const loading = "-D -u --input-format"
	var all []idleness
	when := func(holds bool, flags, reason string) {
		if holds {
			all = append(all, idleness{flags, reason})
		}
	}
	board, err := readBoard(c, noPort)
	simulated := err == nil && board.Simulated()
	const noRate = "by the simulated board, which has no serial rate"

	switch strings.TrimPrefix(c.Command.HelpName, "slxs ") {
	case "flash":
		when(!c.Bool("run"), "--max-cycles", "without --run")
	case "dump":
		when(true, "--set", "by dump, which takes only the number of rows from a program")
		when(c.NArg() == 0, loading, "without a program")
	case "board run":
		when(c.NArg() == 0 && !c.IsSet("print"), loading+" --force", "without a program")
	case "bitstream":
		when(!c.Bool("program"), "--port --timeout", "without --program")
	case "debug":
		when(simulated && !c.Bool("attach"), "--baud --timeout", "without a board; add --port")
	case "cosim":
		when(simulated, "--baud", noRate)
		when(c.NArg() == 0 && !load.Exists(load.DefaultDir), "--input-format", "by the built-in examples")
		beyond := cmdline.CountOf(c, "every") > cmdline.CountOf(c, "max-cycles")
		when(beyond, "--every", "since the run ends sooner, at --max-cycles")
	case "regress":
		when(simulated, "--baud", noRate)
		if err == nil && c.IsSet("only") {
			all = append(all, idleUnderOnly(c, board)...)
		}
	case "test", "guest run":
		onBoard := asksForBoard(c)
		namesPort := c.String("on") != "" && c.String("on") != string(job.OnBoard)
		when(!onBoard, "--baud --timeout", "without a board; add --on board")
		when(onBoard && simulated && !namesPort, "--baud", noRate)
	}
	return all
}

// idleUnderOnly is for a regression of which --only chooses a part.
func idleUnderOnly(c *cli.Context, board target.Choice) (all []idleness) {
	r := suite.Regression{
		Board:    board,
		Seed:     cmdline.CountOf(c, "seed"),
		Count:    int(cmdline.CountOf(c, "count")),
		Duration: cmdline.DurationOf(c, "duration"),
		Only:     c.StringSlice("only"),
	}
	if r.Count > 0 && c.IsSet("count") && !r.UsesCount() {
		all = append(all, idleness{"--count", "since --only chooses none of the random programs that it counts"})
	}
	// The command that repeats a failure names one test, and gives its run's seed with a count of 0.
	namesOneTest := len(r.Only) == 1 && strings.Contains(r.Only[0], "/") && !strings.ContainsAny(r.Only[0], "*?[")
	reproduces := namesOneTest && r.Count == 0
	if c.IsSet("seed") && !reproduces && !r.UsesSeed() {
		all = append(all, idleness{"--seed", "since it decides neither the tests that --only chooses nor a power-up"})
	}
	return all
}

// asksForBoard is for a command with --on.
func asksForBoard(c *cli.Context) bool {
	if place := job.Place(c.String("on")); place != "" {
		return place != job.InGo && place != job.OnReference
	}
	return c.IsSet("port") || c.IsSet("any-clocks") || slices.ContainsFunc(simulatedOnly, c.IsSet)
}
