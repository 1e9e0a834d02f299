// Package regress is the hardware regression: fixtures, directed tests, memory tests, hazards,
// random programs and streams, each co-simulated, with functional coverage.
package regress

import (
	"fmt"
	"iter"
	"slices"

	"slxs"
	"slxs/fixtures"
)

// DefaultCount is how many random programs a run has, unless it asks for more or fewer.
const DefaultCount = 100

// A Test is one program to co-simulate.
type Test struct {
	// Name is "group/name".
	Name string
	// Program makes the program, which must halt.
	Program func() (*slxs.Program, error)
	// Check, if set, judges the board's memory after the halt.
	Check func(*slxs.Program, *slxs.Memory) error
	// AnyClocks lets an instruction take any number of clocks.
	AnyClocks bool

	parts     []Test    // it runs these on one board, and has no Program
	dialogue  *dialogue // it runs this, and its Program is empty
	fromReset bool      // it checks the state after a reset, and runs with no Flash
	hashOnly  bool      // the image is too sparse to be worth reading back
	loadOnly  bool      // it is data, and does not run
	every     uint64    // stop and resume the core this often
	limit     uint64    // if not 0, the program does not halt, and runs for this many cycles
	keepWhole bool      // a failure is not shrunk
}

// Suite returns Tests as a slice.
func Suite(seed uint64, count int, workloads ...Test) []Test {
	return slices.Collect(Tests(seed, count, workloads...))
}

// Tests yields the tests, short ones first, and makes each of the count random ones only when it is asked for.
// The workloads come before those. The protocol tests come last, since a board that fails one may need a reset.
func Tests(seed uint64, count int, workloads ...Test) iter.Seq[Test] {
	interrupted := Random(0, 0, randomCycles)
	interrupted.Name = "directed/stop-and-resume"
	interrupted.every = 29

	first := append(directed(), interrupted)
	for _, fixture := range fixtures.All() {
		first = append(first, Test{Name: "fixtures/" + fixture.Name, Program: fixture.Assemble, Check: fixture.Check})
	}
	first = slices.Concat(first, memoryTests(), workloads)
	last := hazardTests()
	for index := 1; index <= defaultStreams; index++ {
		last = append(last, Stream(seed, index, streamCycles))
	}
	last = slices.Concat(last, hostTests(), protocolTests())
	return func(yield func(Test) bool) {
		for _, test := range first {
			if !yield(test) {
				return
			}
		}
		for index := 1; index <= count; index++ {
			if !yield(Random(seed, index, defaultRandomCycles)) {
				return
			}
		}
		slices.Values(last)(yield)
	}
}

// Random returns a seed's random program of that index, which runs for about the given cycles.
func Random(seed uint64, index int, cycles uint64) Test {
	return Test{
		Name:     fmt.Sprintf("random/%d-%d", seed, index),
		Program:  func() (*slxs.Program, error) { return randomProgram(seed, index, cycles), nil },
		hashOnly: true,
	}
}

// Shard returns part index, from 1, of total parts. Together the parts hold each test once.
func Shard(tests []Test, index, total int) (part []Test) {
	for i := index - 1; i < len(tests); i += total {
		part = append(part, tests[i])
	}
	return part
}

// IsProgram reports whether the test loads one program, and sends only requests that have an answer.
func (t Test) IsProgram() bool { return t.Program != nil && t.dialogue == nil }
