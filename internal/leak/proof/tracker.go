package proof

import (
	"slxs"
	"slxs/refsim"
)

var operandNames = [...]string{"a", "b", "c"}

// A tracker follows which words were computed from a secret, and by what trail. That finds every branch that
// depends on it, unless a store through a secret address can leave its table. The prover is for those.
type tracker struct {
	branches, addresses []*Finding
	machine             *refsim.Machine
	shadow
	tables tables
	// prover is nil where none is needed.
	prover *prover
	noted  map[findingKey]*Finding
	// outcomeIsSecret says whether the last instruction may jump for some secrets and not for others.
	outcomeIsSecret bool
}

// A findingKey tells findings apart: each instruction has one for its branch, and one for each address.
type findingKey struct {
	pc   slxs.Addr
	word int // of the instruction
}

const targetWord = 3

func newTracker(program *slxs.Program, in *inputs) *tracker {
	t := &tracker{machine: refsim.New(program.Image), tables: findTables(program), noted: map[findingKey]*Finding{}}
	for _, word := range in.words {
		t.set(word.addr, t.newSecret(&trail{Hop: Hop{Addr: word.origin}}))
	}
	return t
}

// follow notes what the instruction gives away, and passes secrecy on to the word that it writes.
func (t *tracker) follow(e *refsim.Effect) {
	fieldA, fieldB, fieldC, fieldD := t.get(e.PC), t.get(e.PC+1), t.get(e.PC+2), t.get(e.PC+3)
	for i, field := range [...]secrecy{fieldA, fieldB, fieldC} {
		if field.secret() {
			t.note(&t.addresses, findingKey{e.PC, i}, operandNames[i], field.trail)
		}
	}
	a, b, c := t.read(fieldA, e.A), t.read(fieldB, e.B), t.read(fieldC, e.C)

	var diff secrecy
	switch {
	case a.copyOf(b) || fieldA.copyOf(fieldB): // x - x
	case !a.secret() && e.MemA == 0:
		diff = b
	default:
		diff = t.newSecret(shortest(a.trail, b.trail))
	}

	var value secrecy
	switch {
	case diff.copyOf(c): // x ^ x
	case !diff.secret() && e.MemA == e.MemB:
		value = c
	case !c.secret() && e.MemC == 0:
		value = diff
	default:
		value = t.newSecret(shortest(diff.trail, c.trail))
	}
	if e.D&slxs.TopBit != 0 || fieldD.secret() {
		value = t.newSecret(shortest(value.trail, fieldD.trail))
	}

	t.outcomeIsSecret = diff.secret()
	t.checkBranch(e, diff, fieldD, value, b)

	// Which word was written is secret too, if the address was.
	if fieldB.secret() {
		value = t.newSecret(shortest(value.trail, fieldB.trail))
		t.smear(e.B, fieldB.trail.extend(Hop{PC: e.PC, Addr: e.B, Indirect: true}))
	}
	if from := value.trail; from != nil && from != t.get(e.B).trail {
		indirect := from == fieldA.trail || from == fieldB.trail || from == fieldC.trail || from == fieldD.trail
		value.trail = from.extend(Hop{PC: e.PC, Addr: e.B, Indirect: indirect})
	}
	t.set(e.B, value)
}

// read returns the secrecy of an operand's value. A secret address makes any word secret.
func (t *tracker) read(field secrecy, addr slxs.Addr) secrecy {
	if field.secret() {
		return t.newSecret(field.trail)
	}
	return t.get(addr)
}

func (t *tracker) checkBranch(e *refsim.Effect, diff, target, value, old secrecy) {
	note := func(what string, from *trail) { t.note(&t.branches, findingKey{e.PC, targetWord}, what, from) }
	switch {
	case target.secret() && (e.Jumps() || diff.secret()):
		note("target", target.trail)
	case diff.secret() && slxs.Addr(e.D) != e.PC+4:
		note("outcome", diff.trail)
	case e.Next == e.PC && (value.secret() || old.secret()) && !value.copyOf(old):
		note("halt", shortest(value.trail, old.trail))
	}
}

func (t *tracker) smear(addr slxs.Addr, from *trail) {
	if t.smears == nil {
		t.smears = &smears{tables: t.tables, spared: t.prover.knowsFixed}
	}
	t.smears.add(addr, from)
}

func (t *tracker) note(list *[]*Finding, key findingKey, what string, from *trail) {
	finding := t.noted[key]
	if finding == nil {
		origin, hops := from.hops()
		finding = &Finding{PC: key.pc, What: what, Cycle: t.machine.Cycles + 1, Origin: origin, Hops: hops}
		t.noted[key] = finding
		*list = append(*list, finding)
	}
	finding.Count++
}
