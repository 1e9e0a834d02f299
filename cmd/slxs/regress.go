package main

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/board/regress"
)

func (con *console) regressCommand() *cli.Command {
	return &cli.Command{
		Name:  "regress",
		Usage: "run the hardware regression: examples, directed tests and random programs",
		Description: "A failure exits with 1, and leaves a file that cosim replays.\n\n" +
			"Example:\n  slxs regress --rtl my-rtl --shard 1/4 --junit report.xml",
		Flags: slices.Concat(portFlags("default: a simulated board on each core"), []cli.Flag{
			rtlFlag(),
			countFlag("seed", "make the random programs from seed `N`", 1, 0, math.MaxUint64),
			countFlag("count", "run `N` random programs", regress.DefaultCount, 0, 1_000_000),
			&cli.StringFlag{Name: "shard", Value: "1/1", Usage: "run only part `I/N` of the tests, I from 1"},
			&cli.StringFlag{Name: "junit", Usage: "write a JUnit report to `FILE`"},
			&cli.StringFlag{Name: "save", Value: "regress-failures", Usage: "save failing programs in `DIR`"},
			jsonFlag(),
		}),
		Action: con.regress,
	}
}

func parseShard(shard string) (index, total int, err error) {
	first, second, _ := strings.Cut(shard, "/")
	i, indexErr := strconv.ParseUint(first, 10, 24)
	n, totalErr := strconv.ParseUint(second, 10, 24)
	if indexErr != nil || totalErr != nil || i < 1 || i > n {
		return 0, 0, fmt.Errorf("--shard %q: write I/N, with I from 1 to N, such as 2/4", shard)
	}
	return int(i), int(n), nil
}

func (con *console) regress(c *cli.Context) error {
	if _, err := arguments(c, 0, 0); err != nil {
		return err
	}
	index, total, err := parseShard(c.String("shard"))
	if err != nil {
		return err
	}
	t, err := con.target(c, "")
	if err != nil {
		return err
	}
	t.options.Progress = nil // the bar counts tests
	t.announce()
	boards := 1
	if t.simulated() {
		if _, err := t.build(c.Context); err != nil {
			return err
		}
		boards = runtime.GOMAXPROCS(0)
	}

	workloads, err := guestWorkloads(c)
	if err != nil {
		return err
	}
	tests := regress.Shard(regress.Suite(countOf(c, "seed"), int(countOf(c, "count")), workloads...), index, total)
	if len(tests) == 0 {
		con.notef("slxs: warning: shard %d of %d holds no test; raise --count, or use fewer shards", index, total)
	}
	tally := newTally(con, c, len(tests))
	err = runTests(c.Context, t, min(boards, len(tests)), tests, tally.add)
	return tally.finish(err)
}
