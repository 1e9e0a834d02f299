// Package batch runs one program on many inputs. Each case gives what a fresh load would, without the cost of one.
//
// On the reference, a case only undoes the writes of the one before. On a board, the program is flashed once,
// and the host keeps track of what each case leaves behind:
//
//   - A trace is a case's run on the reference, from a fresh load: the words that it needs, the words that it
//     writes, and the state at its end.
//   - The mirror is what a right board's memory now holds. A case is sent only the needed words that differ from
//     it, and the loaded value of any output that already holds its answer.
//   - An attempt is one run of a case on the board. Its state and outputs are checked against the trace.
//   - A round is up to 64 attempts in flight together. After each attempt the board hashes the watched ranges,
//     which hold all that the round needs or writes, so that no case can spoil another unseen. After the last it
//     hashes the whole memory, and only then is a case settled, which means that its result is final.
//   - A case runs alone, in a round of its own that waits for each answer, if it is too long for the board to
//     answer in time, or has lost too many answers.
//
// A case that goes wrong is co-simulated from a fresh load, which finds the cycle. It has failed even if that
// goes right. The other cases of its round are attempted again.
package batch

import (
	"fmt"
	"iter"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/verdict"
)

// An Input replaces words of the image, from Addr on.
type Input struct {
	Addr  slxs.Addr
	Words []slxs.Word
	// Filler means that a board is sent only those of the words that the run uses.
	Filler bool
}

// A Case is one run of the program. It must not change until its result is reported.
type Case struct {
	// Inputs apply in order.
	Inputs []Input
	// Outputs are the parts of memory wanted at the end.
	Outputs []board.Range
	// LengthAt shortens some of them, by their index: the word at that address says how much is wanted.
	// The reference's word counts, so a board's should be an output too.
	LengthAt map[int]slxs.Addr
}

// A Result is how a case ended.
type Result struct {
	// Case has its Outputs shortened.
	Case Case
	// Outputs holds the words of each of the case's Outputs. With a Fault, all but Case is the reference's.
	Outputs [][]slxs.Word
	Cycles  uint64
	// Halted is false if the run reached MaxCycles.
	Halted bool
	// Fault is set if the board failed. The Memory of its Result may be nil.
	Fault *verdict.Verdict
	// NeedsEarlier means that the case passes by itself from power-up, so its Fault needs the cases before it.
	NeedsEarlier bool
	// NotRun means that the board broke down in an earlier case.
	NotRun bool
	// TotalClocksOnly means that the board could not check each instruction's clocks.
	TotalClocksOnly bool
}

// A Batch is a program and its cases.
type Batch struct {
	Image slxs.Image
	// Cases is read once, a bounded way ahead of Report. Its first error ends the batch, after the earlier results.
	Cases iter.Seq2[Case, error]
	// Report hears of each case once, in order. An error ends the batch.
	Report func(Result) error
	// MaxCycles is where to stop a case that has not halted.
	MaxCycles uint64
	// AnyClocks lets an instruction take any number of clocks on a board.
	AnyClocks bool
}

// Image returns what a fresh load of the case holds, given the program's image.
func (c Case) Image(program slxs.Image) slxs.Image {
	words := len(program)
	for _, input := range c.Inputs {
		words = max(words, int(input.Addr)+len(input.Words))
	}
	rows := (words + slxs.RowWords - 1) / slxs.RowWords
	image := make(slxs.Image, rows*slxs.RowWords)
	copy(image, program)
	for _, input := range c.Inputs {
		copy(image[input.Addr:], input.Words)
	}
	return image
}

// shortened applies LengthAt, given the memory at the end of the run.
func (c Case) shortened(memory *slxs.Memory) Case {
	c.Outputs = slices.Clone(c.Outputs)
	for i, addr := range c.LengthAt {
		r := &c.Outputs[i]
		r.End = min(r.End, r.Start+int(memory[addr]))
	}
	return c
}

func (c Case) check() error {
	for _, input := range c.Inputs {
		if int(input.Addr)+len(input.Words) > slxs.MemoryWords {
			return fmt.Errorf("an input of %d words at 0x%04x does not fit in memory", len(input.Words), input.Addr)
		}
	}
	for _, r := range c.Outputs {
		if r.Start < 0 || r.End < r.Start || r.End > slxs.MemoryWords {
			return fmt.Errorf("the output from %d up to %d is not a part of memory", r.Start, r.End)
		}
	}
	return nil
}
