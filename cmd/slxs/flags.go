package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

const (
	defaultMaxCycles = 100_000_000
	// At this many cycles, a board's count of clocks has not yet wrapped.
	mostCycles = 1 << 45
)

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func jsonFlag() cli.Flag { return switchFlag("json", "print the result as one JSON object") }

func maxCyclesFlag() cli.Flag {
	return countFlag("max-cycles", "stop after `N` cycles", defaultMaxCycles, 0, mostCycles)
}

// A count is a decimal flag with a range. The library's own reads 010 as octal.
type count struct{ value, least, most uint64 }

func countFlag(name, usage string, value, least, most uint64) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &count{value, least, most}}
}

func countOf(c *cli.Context, name string) uint64 { return c.Generic(name).(*count).value }

func (n *count) Set(s string) error {
	value, err := strconv.ParseUint(strings.NewReplacer(",", "", "_", "").Replace(s), 10, 64)
	if err != nil || value < n.least || value > n.most {
		return fmt.Errorf("it must be a whole number from %d to %d", n.least, n.most)
	}
	n.value = value
	return nil
}

func (n *count) String() string {
	if n.value < n.least {
		return "" // no default
	}
	return strconv.FormatUint(n.value, 10)
}

// A duration is a flag such as 500ms. A bare number is in seconds.
type duration time.Duration

func (d *duration) Set(s string) error {
	value, err := time.ParseDuration(s)
	if err != nil {
		value, err = time.ParseDuration(s + "s")
	}
	if err != nil || value <= 0 {
		return errors.New("it must be a time such as 10s or 500ms")
	}
	*d = duration(value)
	return nil
}

func (d *duration) String() string { return time.Duration(*d).String() }
