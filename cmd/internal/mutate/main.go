// Mutate plants faults in the Verilog with Yosys, and counts how many the hardware regression and the
// bit-timing tests catch. "make mutate" runs it from the top of the checkout.
// docs/project/verification.md has the method.
// With -planted, the faults are instead the mistakes of a fast core's designer, from faults.go.
// With -prove, it is "slxs prove" that must catch them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"

	"slxs/rtl"
)

type options struct {
	part  string
	count int
	seed  int
	only  string
	prove bool

	planted string
	sample  bool
}

func main() {
	var o options
	flag.StringVar(&o.part, "part", "core", "core, monitor or uart")
	flag.IntVar(&o.count, "count", 200, "how many mutants")
	flag.IntVar(&o.seed, "seed", 1, "which mutants")
	flag.StringVar(&o.only, "only", "", "of those, try only these `numbers`, such as 3,17")
	flag.BoolVar(&o.prove, "prove", false, "test the proof on mutants of slxs_core, whatever -part is")
	flag.StringVar(&o.planted, "planted", "", "try the planted faults that match this `pattern`, in place of mutants")
	flag.BoolVar(&o.sample, "sample", false, "try only one variant of each planted fault")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := run(ctx, o); err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options) error {
	if o.planted != "" {
		return runPlanted(ctx, o.planted, o.sample)
	}
	p, known := parts[o.part]
	if !known || o.count < 1 {
		return errors.New("-part must be core, monitor or uart, and -count at least 1")
	}
	if o.prove {
		p = part{modules: []string{"slxs_core"}, divider: simulatedDivider}
	}
	d, err := elaborate(ctx, rtl.Embedded(), p.divider)
	if err != nil {
		return err
	}
	defer d.remove()
	mutants, err := d.list(ctx, p.modules, o.count, o.seed)
	if err != nil {
		return err
	}
	mutants, err = choose(mutants, o.only)
	if err != nil {
		return err
	}
	if o.prove {
		return testTheProof(ctx, os.Stdout, d, mutants)
	}
	for _, meet := range p.stages {
		if err := meet(ctx, d, survivors(mutants)); err != nil {
			return err
		}
	}
	return score(os.Stdout, o.part, p.floor, mutants)
}

// choose returns the mutants that a list of numbers names, or all for an empty one.
func choose(mutants []*mutant, list string) (chosen []*mutant, err error) {
	if list == "" {
		return mutants, nil
	}
	named := map[int]bool{}
	for field := range strings.SplitSeq(list, ",") {
		number, err := strconv.Atoi(field)
		if err != nil || number < 1 || number > len(mutants) || named[number] {
			return nil, fmt.Errorf("-only takes different numbers from 1 to %d, not %q", len(mutants), field)
		}
		named[number] = true
		chosen = append(chosen, mutants[number-1])
	}
	return chosen, nil
}

// A stage gives a verdict to those of the mutants that it can.
type stage func(context.Context, *design, []*mutant) error

// A part is the modules whose mutants are scored together.
type part struct {
	modules []string
	divider int // clocks in a bit on the line
	// stages go from cheap to dear, and each meets the survivors of the last.
	stages []stage
	floor  int // the least score, in percent
}

const (
	simulatedDivider = 4
	boardsDivider    = 30 // 1,000,000 baud at 30 MHz
)

var parts = map[string]part{
	"core": {
		modules: []string{"slxs_core", "slxs_banks", "slxs_bank"},
		divider: simulatedDivider,
		stages:  []stage{meetOnly("directed/"), meetAll("fixtures/", "power/", "memory/"), setAsideEquivalent},
		floor:   98,
	},
	"monitor": {
		modules: []string{
			"slxs_monitor", "slxs_tracker", "slxs_digest", "slxs_frame_rx", "slxs_frame_tx", "slxs_crc32",
		},
		divider: simulatedDivider,
		stages:  []stage{meetOnly("directed/banks"), meetAll("protocol/", "power/"), setAsideEquivalent},
		floor:   95,
	},
	"uart": {
		modules: []string{"slxs_uart_rx", "slxs_uart_tx"},
		divider: boardsDivider,
		// At this divider the regression is slower than the proof.
		stages: []stage{meetBenches, setAsideEquivalent, meetAll("power/", "protocol/")},
		floor:  95,
	},
}

// score lists the mutants that were not caught, and fails if too few were.
func score(out io.Writer, name string, floor int, mutants []*mutant) error {
	counts := map[verdict]int{}
	for _, m := range mutants {
		counts[m.verdict]++
		switch m.verdict {
		case equivalent:
			fmt.Fprintln(out, "equivalent", m)
		case survived:
			fmt.Fprintln(out, "survivor", m)
		}
	}
	scored := counts[caught] + counts[survived]
	if scored == 0 {
		return fmt.Errorf("every mutant is equivalent, so the %s has no score", name)
	}
	fmt.Fprintf(out, "%s: %d of %d caught (%.1f%%); %d more proven equivalent\n",
		name, counts[caught], scored, 100*float64(counts[caught])/float64(scored), counts[equivalent])
	if 100*counts[caught] < floor*scored {
		return fmt.Errorf("the %s's score is below %d%%", name, floor)
	}
	return nil
}
