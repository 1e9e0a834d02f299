package proof

import (
	"slxs"
	"slxs/refsim"
)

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
