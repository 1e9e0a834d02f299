package job

import (
	"context"
	"fmt"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/internal/text"
)

// More than one fixed word in this many must differ for a board to count as holding another program.
const otherProgramShare = 4

// A ChangedCodeError is a board whose code is not the program's, so that the program's names may not fit it.
type ChangedCodeError struct {
	Port, Program string
	// Changed counts those of the Fixed words that differ, and First names one.
	Changed, Fixed int
	First          string
}

// otherProgram reports whether so much differs that a patch does not explain it.
func (e *ChangedCodeError) otherProgram() bool { return e.Changed*otherProgramShare > e.Fixed }

func (e *ChangedCodeError) Error() string {
	evidence := fmt.Sprintf("it differs in %s of fixed code, out of %d, first at %s",
		text.Count(e.Changed, "word"), e.Fixed, e.First)
	if e.otherProgram() {
		return fmt.Sprintf("%s does not seem to hold %s: %s", e.Port, e.Program, evidence)
	}
	return fmt.Sprintf("%s may hold another version of %s: %s", e.Port, e.Program, evidence)
}

// An OtherProgramError is the refusal that follows a ChangedCodeError.
type OtherProgramError struct{ *ChangedCodeError }

// fixedWords returns the addresses that a run should leave as they were loaded: instructions, literals and
// the pointers of lists, except those that an instruction or the user writes to.
func fixedWords(p *load.Program) []int {
	image := p.Image.Memory()
	var fixed, written [slxs.MemoryWords]bool
	for _, span := range p.Spans {
		for offset := range span.Words {
			addr := span.Addr + slxs.Addr(offset)
			isPointer := span.Kind == slxs.List && offset == 0
			fixed[addr] = isPointer || span.Kind == slxs.Instruction || span.Kind == slxs.Literal
			const destinationField = 1
			if span.Kind == slxs.Instruction && offset%slxs.RowWords == destinationField {
				written[slxs.Addr(image[addr])] = true
			}
		}
	}
	for _, r := range rangesOf(p.Assigned) {
		for addr := r.Start; addr < r.End; addr++ {
			written[addr] = true
		}
	}
	var addrs []int
	for addr := range fixed {
		if fixed[addr] && !written[addr] {
			addrs = append(addrs, addr)
		}
	}
	return addrs
}

// covering returns few ranges that hold the addresses, which are in order.
func covering(addrs []int) (ranges []board.Range) {
	const gapWorthAFrame = 16
	for _, addr := range addrs {
		ranges = board.AppendRange(ranges, board.Range{Start: addr, End: addr + 1}, gapWorthAFrame)
	}
	return ranges
}

// checkIdentity refuses a board that holds another program, unless force is set. It warns of any other change to
// the fixed words, and returns their number.
func checkIdentity(
	ctx context.Context, b *board.Board, p *load.Program, force bool, listener notice.Listener,
) (changed int, err error) {
	fixed := fixedWords(p)
	held := new(slxs.Memory)
	if err := b.Read(ctx, held, covering(fixed)...); err != nil {
		return 0, err
	}
	image := p.Image.Memory()
	differing := slices.DeleteFunc(slices.Clone(fixed), func(addr int) bool { return held[addr] == image[addr] })
	if len(differing) == 0 {
		return 0, nil
	}
	change := &ChangedCodeError{
		Port:    b.Name(),
		Program: p.Name,
		Changed: len(differing),
		Fixed:   len(fixed),
		First:   p.WordName(slxs.Addr(differing[0])),
	}
	if change.otherProgram() && !force {
		return change.Changed, failure.Check.Of(&OtherProgramError{change})
	}
	listener.Warn(change)
	return change.Changed, nil
}
