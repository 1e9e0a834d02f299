// Package marks tells which marks of _DECLASSIFY a run passes.
//
// The symbols say where among the marks each jump of the source lands. That holds only until the program rewrites
// the jump's target, even with the same address, and only a run shows every such write.
package marks

import (
	"cmp"
	"slices"

	"slxs"
	"slxs/refsim"
)

const targetWord = 3

// A Follower goes along with one run.
type Follower struct {
	symbols *slxs.Symbols
	// targets has the target word of each jump that passes more marks than a computed one would.
	targets map[slxs.Addr]bool
	// rewritten has those of them that were last written by something other than a _CALL.
	rewritten map[slxs.Addr]bool
}

// NewFollower returns one for the start of a run.
func NewFollower(symbols *slxs.Symbols) *Follower {
	f := &Follower{symbols: symbols, targets: map[slxs.Addr]bool{}, rewritten: map[slxs.Addr]bool{}}
	for _, site := range symbols.MarkSites {
		for _, jump := range site.Jumps {
			if jump.Skips < site.ComputedSkips {
				f.targets[jump.From+targetWord] = true
			}
		}
	}
	return f
}

// Restart makes it ready for another run.
func (f *Follower) Restart() { clear(f.rewritten) }

// Follow notes the write of an instruction. It is called after Passed, since an instruction jumps to the target
// that it had before its own write.
func (f *Follower) Follow(e *refsim.Effect) {
	if len(f.targets) > 0 && f.targets[e.B] {
		f.rewritten[e.B] = !f.isCall(e)
	}
}

// MayHaveWritten notes a store that lands on other words in other runs.
func (f *Follower) MayHaveWritten(inReach func(slxs.Addr) bool) {
	for target := range f.targets {
		if inReach(target) {
			f.rewritten[target] = true
		}
	}
}

func (f *Follower) isCall(e *refsim.Effect) bool {
	subroutine, found := f.symbols.SubroutineAt(e.B)
	return found && slices.Contains(subroutine.Calls, e.PC)
}

// Passed returns the marks between an instruction and the next one. They take effect after the first has written
// its word. Whether it jumped matters even if the next is in the following row.
func (f *Follower) Passed(e *refsim.Effect, jumped bool) []slxs.Mark {
	i, found := slices.BinarySearchFunc(f.symbols.MarkSites, e.Next, compareSite)
	if !found {
		return nil
	}
	site := &f.symbols.MarkSites[i]
	if !jumped {
		return site.Marks
	}
	i, found = slices.BinarySearchFunc(site.Jumps, e.PC, compareJump)
	if !found || f.rewritten[e.PC+targetWord] {
		return site.Marks[site.ComputedSkips:]
	}
	return site.Marks[site.Jumps[i].Skips:]
}

func compareSite(site slxs.MarkSite, pc slxs.Addr) int   { return cmp.Compare(site.PC, pc) }
func compareJump(jump slxs.MarkJump, from slxs.Addr) int { return cmp.Compare(jump.From, from) }
