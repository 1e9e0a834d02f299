package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"
)

// reproduceCommand returns a cosim command for the same board and input that stops at the given cycle.
func reproduceCommand(c *cli.Context, program string, cycles uint64) string {
	if isFlag(program) {
		program = "./" + program
	}
	words := []string{"slxs", "cosim", program}
	if c.Bool("u") {
		words = append(words, "-u")
	}
	for _, assignment := range c.StringSlice("set") {
		words = append(words, "--set", assignment)
	}
	for _, name := range []string{"input-format", "port", "baud", "rtl", "netlist", "every"} {
		if c.IsSet(name) {
			words = append(words, "--"+name, c.String(name))
		}
	}
	words = append(words, "--max-cycles", fmt.Sprint(cycles))
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return strings.Join(words, " ")
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func shellQuote(word string) string {
	if shellSafe.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
