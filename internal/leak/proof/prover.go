package proof

import (
	"slxs"
	"slxs/internal/leak/bounds"
	"slxs/refsim"
)

// A prover runs a program for all values of the secrets at once, beside the run with one of them.
// It stops at the first instruction after which they might not all be at the same place.
type prover struct {
	memory    memory
	history   history
	tightener tightener
	tables    tables
	// lastStore is the last that had a secret address.
	lastStore Doubt
	// doubt is why it stopped.
	doubt *Doubt
	// mayHaveJumped says whether the last instruction jumped for any secret.
	mayHaveJumped bool
	// stored is where its write may have landed.
	stored bounds.Reach
}

// Bounds on a stored value are not tightened below a byte's.
const smallEnough = 256

func newProver(program *slxs.Program, in *inputs, tables tables) *prover {
	p := &prover{tables: tables, tightener: newTightener(), lastStore: Doubt{Reason: WideStore}}
	for addr, word := range program.Image {
		p.memory.set(slxs.Addr(addr), fixed(word))
	}
	vary := func(word input, why blame) {
		p.memory.set(word.addr, p.memory.at(word.addr).or(value{set: bounds.OfBits(word.bits), blame: why}))
	}
	for _, word := range in.words {
		vary(word, blame{})
	}
	for _, word := range in.possibleCopies {
		doubt := &Doubt{Reason: PossibleCopy, Branch: &Finding{Origin: word.origin}}
		vary(word, blame{doubt: doubt, word: word.addr, hasWord: true})
	}
	return p
}

// running is false for nil too.
func (p *prover) running() bool { return p != nil && p.doubt == nil }

// knowsFixed reports whether the word is the same for all values of the secrets.
func (p *prover) knowsFixed(addr slxs.Addr) bool { return p.running() && p.get(addr).isFixed() }

func (p *prover) get(addr slxs.Addr) value {
	place := p.memory.at(addr)
	*place = p.history.identified(place.current())
	v := *place
	v.blame = v.blame.readAt(addr)
	return v
}

// follow does the instruction. The address is the trail by which a secret reached its b, if the tracker saw one.
func (p *prover) follow(e *refsim.Effect, cycle uint64, address *trail) {
	p.tightener.earn()
	fieldA, fieldB, fieldC, fieldD := p.get(e.PC), p.get(e.PC+1), p.get(e.PC+2), p.get(e.PC+3)
	b := p.load(fieldB, e.B)
	a, c := b, b
	if !fieldA.equals(fieldB) {
		a = p.load(fieldA, e.A)
	}
	if !fieldC.equals(fieldB) {
		c = p.load(fieldC, e.C)
	}

	diff := p.history.compute(subtract, b, a)
	result := p.history.compute(shift, p.history.compute(xor, diff, c), shiftFlag(fieldD))

	if what, why := parting(e.PC, diff, fieldD, result, b); what != "" {
		p.stop(Finding{PC: e.PC, What: what, Cycle: cycle, Count: 1}, why)
		return
	}
	_, p.mayHaveJumped = outcomes(diff)
	p.store(e, fieldB.current(), result, address)
}

// shiftFlag leaves out a fixed target, so that like instructions give like terms.
func shiftFlag(d value) value {
	if word, only := d.set.Only(); only {
		return fixed(word & slxs.TopBit)
	}
	return d
}

// outcomes allows both for any difference that varies, even within one sign. A store that can reach a word which
// a branch tests is then always named, also where it takes a wider secret to change the path.
func outcomes(diff value) (mayGoOn, mayJump bool) {
	word, only := diff.set.Only()
	return !only || word.Signed() > 0, !only || word.Signed() <= 0
}

// parting says how runs might part at an instruction, as Finding.What does, or "" if they cannot.
func parting(pc slxs.Addr, diff, d, result, old value) (what string, why blame) {
	mayGoOn, mayJump := outcomes(diff)
	target := d.set.Reach()
	switch {
	case !mayJump:
	case target.Count > 1:
		return "target", d.blame.or(diff.blame)
	case mayGoOn && target.First != pc+slxs.RowWords:
		return "outcome", diff.blame
	case target.First == pc && !result.equals(old) && !(result.isFixed() && old.isFixed()):
		return "halt", result.blame.or(old.blame)
	}
	return "", blame{}
}

func (p *prover) stop(branch Finding, why blame) {
	doubt := p.lastStore
	if why.doubt != nil {
		doubt = *why.doubt
		doubt.Word = why.word
	}
	if doubt.Branch != nil {
		branch.Origin = doubt.Branch.Origin
	}
	doubt.Branch = &branch
	p.doubt = &doubt
}

// reach bounds an operand. It takes more trouble if that might leave the table in which this run's lands.
func (p *prover) reach(field value, landed slxs.Addr) (reach bounds.Reach, inTable bool) {
	first, count := p.tables.around(landed)
	if reach = field.current().set.Reach(); !reach.Within(first, count) {
		reach = p.tightener.tightened(field).set.Reach()
	}
	return reach, reach.Within(first, count)
}

func (p *prover) load(field value, landed slxs.Addr) value {
	if field.isFixed() {
		return p.get(landed)
	}
	reach, _ := p.reach(field, landed)
	if reach.Count == 1 {
		return p.get(landed)
	}
	found := p.memory.anyWord(reach)
	loaded := &term{set: found.set, tight: true}
	if known := p.memory.constants(reach); known != nil {
		loaded.op, loaded.x, loaded.constants = lookUp, field, known
	}
	return p.history.record(loaded, field.blame.or(found.blame.readAt(landed)))
}

func (p *prover) store(e *refsim.Effect, field, v value, address *trail) {
	p.stored = field.set.Reach()
	if p.stored.Count == 1 {
		p.memory.set(e.B, v)
		return
	}
	reach, inTable := p.reach(field, e.B)
	p.stored = reach
	if v.set.Size() > smallEnough {
		v = p.tightener.tightened(v)
	}
	v.blame = field.blame.or(v.blame)
	if address != nil {
		p.lastStore = Doubt{Reason: WideStore, PC: e.PC, First: reach.First, Last: reach.Last(), Word: e.B}
		if !inTable {
			doubt := p.lastStore
			doubt.Branch = &Finding{Origin: address.origin()}
			v.blame = blame{doubt: &doubt}
		}
	}
	if addresses := choices(field); addresses != nil {
		for _, addr := range addresses {
			if reach.Has(addr) {
				p.memory.mayStoreAt(addr, v)
			}
		}
		return
	}
	p.memory.mayStore(reach, v)
}
