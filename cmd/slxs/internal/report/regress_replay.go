package report

import (
	"fmt"
	"strings"

	"slxs/cmd/internal/suite"
)

// powerReplay returns the line that repeats a failure of the regression which no program shows by itself.
func powerReplay(run suite.Regression, name string) string {
	line := regressLine(run)
	line.add("--seed", fmt.Sprint(run.Seed), "--count", "0")
	isTest := !strings.HasPrefix(name, "board/")
	if isTest {
		line.add("--only", name)
	}
	return line.String()
}

// testReplay returns the line that runs one test again, if --seed and --count play no part in it.
func testReplay(run suite.Regression, name string) string {
	line := regressLine(run)
	line.add("--only", name)
	return line.String()
}

func regressLine(run suite.Regression) *commandLine {
	line := &commandLine{words: []string{"slxs", "regress"}}
	line.board(run.Board)
	if run.AnyClocks {
		line.add("--any-clocks")
	}
	return line
}
