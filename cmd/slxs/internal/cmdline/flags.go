package cmdline

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/verdict"
	"slxs/internal/text"
)

const (
	// DefaultMaxCycles is where a run stops, unless a flag says otherwise.
	DefaultMaxCycles = verdict.DefaultMaxCycles
	// MostCycles is the highest limit. Within it, a board's count of clocks does not wrap.
	MostCycles = 1 << 45
)

// Switch returns a flag with no value.
func Switch(name, usage string) *cli.BoolFlag {
	return &cli.BoolFlag{Name: name, Usage: usage}
}

// A Count is the value of a decimal flag with a range. The library's own reads 010 as octal.
// A Value below Least means that there is no default.
type Count struct{ Value, Least, Most uint64 }

// CountFlag returns a flag that takes a count.
func CountFlag(name, usage string, count Count) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &count}
}

// CountOf returns the value of a CountFlag.
func CountOf(c *cli.Context, name string) uint64 { return c.Generic(name).(*Count).Value }

// Set implements flag.Value.
func (n *Count) Set(s string) (err error) {
	n.Value, err = text.ParseCount(s, n.Least, n.Most)
	return err
}

func (n *Count) String() string {
	if n.Value < n.Least {
		return ""
	}
	return strconv.FormatUint(n.Value, 10)
}

type duration time.Duration

// DurationFlag returns a flag that takes a time such as 500ms. A bare number is in seconds.
func DurationFlag(name, usage, shownDefault string) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: new(duration), DefaultText: shownDefault}
}

// DurationOf returns the value of a DurationFlag, or 0 if it is not given.
func DurationOf(c *cli.Context, name string) time.Duration {
	if !c.IsSet(name) {
		return 0
	}
	return time.Duration(*c.Generic(name).(*duration))
}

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

// SplitNames splits the values of a flag at commas.
func SplitNames(values []string) []string {
	var names []string
	for _, value := range values {
		for part := range strings.SplitSeq(value, ",") {
			if name := strings.TrimSpace(part); name != "" {
				names = append(names, name)
			}
		}
	}
	return names
}
