package proof

import (
	"context"

	"slxs"
	"slxs/internal/leak/marks"
	"slxs/refsim"
)

// A run takes the machine through a program with the tracker beside it, and the prover if there is one.
type run struct {
	*tracker
	reads   readLog
	symbols *slxs.Symbols
	marks   *marks.Follower
	passed  map[slxs.Mark]bool
	// lacksProver means that the run was given up at a store through a secret address. Bounds are costly and
	// most programs have no such store, so the first run goes without.
	lacksProver bool
}

func newRun(program *slxs.Program, in *inputs, withProver bool) *run {
	r := &run{tracker: newTracker(program, in), symbols: &program.Symbols, passed: map[slxs.Mark]bool{}}
	r.marks = marks.NewFollower(r.symbols)
	if withProver {
		r.prover = newProver(program, in, r.tables)
	}
	return r
}

func (r *run) finish(ctx context.Context, limit uint64) error {
	for r.step(limit) {
		if r.machine.Cycles%(1<<12) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// step follows one instruction, and reports whether the run goes on.
func (r *run) step(limit uint64) bool {
	e := r.machine.Peek()
	if !e.Halts() && r.machine.Cycles == limit {
		return false
	}
	storeAddress := r.get(e.PC + 1)
	if storeAddress.secret() && r.prover == nil && len(r.branches) == 0 {
		r.lacksProver = true
		return false
	}
	r.reads.follow(&e, storeAddress.secret())
	r.follow(&e)
	if r.prover.running() {
		r.prover.follow(&e, r.machine.Cycles+1, storeAddress.trail)
	}
	_, running := r.machine.Step()
	if running && len(r.symbols.MarkSites) > 0 {
		r.declassify(&e)
		r.noteRewrittenTargets(&e)
	}
	return running
}

func (r *run) result(secrets []Secret, in *inputs) *Result {
	result := &Result{Copies: in.copies, Passed: r.passed, Report: Report{
		Branches:  r.branches,
		Addresses: r.addresses,
		Cycles:    r.machine.Cycles,
		Halted:    r.machine.Halted(),
	}}
	if doubt := r.proversDoubt(); doubt != nil {
		result.Doubts = append(result.Doubts, *doubt)
	}
	if !result.Halted {
		result.Doubts = append(result.Doubts, Doubt{Reason: CycleLimit, PC: r.machine.PC})
	}
	related := newKin(r.symbols)
	result.Doubts = append(result.Doubts, r.reads.unread(secrets, in, related)...)
	result.Doubts = append(result.Doubts, related.doubts(secrets, in)...)

	switch {
	case len(result.Branches) > 0:
		result.Verdict = Leak
	case len(result.Doubts) > 0:
		result.Verdict = Unproven
	default:
		result.Verdict = Proven
	}
	return result
}

// proversDoubt returns why the prover stopped, unless a branch that is reported anyway came no later.
func (r *run) proversDoubt() *Doubt {
	if r.prover == nil || r.prover.doubt == nil {
		return nil
	}
	if len(r.branches) > 0 && r.branches[0].Cycle <= r.prover.doubt.Branch.Cycle {
		return nil
	}
	return r.prover.doubt
}

// declassify makes public the words of the marks that a step has passed. They keep the values of this run,
// so the rest of the proof is about the secrets that give the same. Copies of them stay secret.
func (r *run) declassify(e *refsim.Effect) {
	for _, mark := range r.marksPassedByAll(e, r.outcomeIsSecret) {
		r.passed[mark] = true
		for i := range mark.Words {
			r.set(mark.Addr+slxs.Addr(i), secrecy{})
		}
	}
	if !r.prover.running() {
		return
	}
	for _, mark := range r.marksPassedByAll(e, r.prover.mayHaveJumped) {
		for i := range mark.Words {
			addr := mark.Addr + slxs.Addr(i)
			r.prover.memory.set(addr, fixed(r.machine.Mem[addr]))
		}
	}
}

// noteRewrittenTargets covers the write of this run, and those of the runs with other secrets.
func (r *run) noteRewrittenTargets(e *refsim.Effect) {
	r.marks.Follow(e)
	if r.prover.running() && r.prover.stored.Count > 1 {
		r.marks.MayHaveWritten(r.prover.stored.Has)
	}
}

// marksPassedByAll leaves out the marks that other secrets may skip, by a jump to the next row.
// Such a jump is no branch, as the path is the same either way.
func (r *run) marksPassedByAll(e *refsim.Effect, othersMayJump bool) []slxs.Mark {
	jumped := e.Jumps() || othersMayJump && slxs.Addr(e.D) == e.Next
	return r.marks.Passed(e, jumped)
}
