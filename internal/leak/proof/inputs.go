package proof

import (
	"slices"
	"strings"

	"slxs"
	"slxs/refsim"
)

// An input is a word that starts with a secret value.
type input struct {
	addr slxs.Addr
	// origin is the word of a secret that it is, or is a copy of.
	origin slxs.Addr
	bits   int
}

// inputs are where the secrets are before a run.
type inputs struct {
	// words has the secrets' own and their copies. A copy varies by itself, which covers both ways to change a
	// secret: in the source, where the copy follows, and in the image, where it does not.
	words          []input
	copies         []slxs.Copy
	possibleCopies []input
}

func findInputs(program *slxs.Program, options Options) *inputs {
	in := new(inputs)
	bitsAt := map[slxs.Addr]int{}
	for _, secret := range options.Secrets {
		bits := secret.Bits
		if bits < 1 || bits > slxs.WordBits {
			bits = slxs.WordBits
		}
		first, count := secret.Words()
		for i := range count {
			addr := first + slxs.Addr(i)
			bitsAt[addr] = max(bitsAt[addr], bits)
			in.words = append(in.words, input{addr: addr, origin: addr, bits: bits})
		}
	}
	if program.Copies == nil {
		in.findPossibleCopies(program.Names, program.Image.Memory(), bitsAt)
		if options.Stored != nil {
			in.findPossibleCopies(program.Names, options.Stored.Memory(), bitsAt)
		}
		return in
	}
	in.copies = program.CopiedFrom(func(addr slxs.Addr) bool { return bitsAt[addr] > 0 })
	for _, c := range in.copies {
		in.words = append(in.words, input{addr: c.Addr, origin: c.From, bits: bitsAt[c.From]})
	}
	return in
}

// findPossibleCopies adds the words of the user's variables and lists that start with the value of a secret word.
func (in *inputs) findPossibleCopies(names []slxs.Symbol, memory *slxs.Memory, bitsAt map[slxs.Addr]int) {
	widestWith := map[slxs.Word]input{}
	for _, word := range in.words {
		if start := memory[word.addr]; word.bits > widestWith[start].bits {
			widestWith[start] = word
		}
	}
	for _, symbol := range names {
		if symbol.Kind == slxs.Label || strings.HasPrefix(symbol.Name, "_") {
			continue
		}
		first, count := symbol.Words()
		for i := range count {
			addr := first + slxs.Addr(i)
			if word, same := widestWith[memory[addr]]; same && bitsAt[addr] == 0 {
				word.addr = addr
				in.possibleCopies = append(in.possibleCopies, word)
			}
		}
	}
}

// A readLog notes which words were read while they had their first value.
type readLog struct {
	overwritten, read [slxs.MemoryWords]bool
}

// follow leaves out operands that cancel. A store through a secret address might as well have missed its word.
func (l *readLog) follow(e *refsim.Effect, secretStore bool) {
	for i := range slxs.Addr(slxs.RowWords) {
		l.note(e.PC + i)
	}
	clears := e.B == e.C && e.MemA == 0 && slxs.Addr(e.D) == e.PC+slxs.RowWords // x ^= x
	switch {
	case e.A == e.B && e.B == e.C && e.D&slxs.TopBit == 0: // x = x
		return
	case e.A == e.B:
		l.note(e.C)
	case clears:
		l.note(e.A)
	default:
		l.note(e.A)
		l.note(e.B)
		l.note(e.C)
	}
	if !secretStore {
		l.overwritten[e.B] = true
	}
}

func (l *readLog) note(addr slxs.Addr) {
	if !l.overwritten[addr] {
		l.read[addr] = true
	}
}

// unread returns a doubt for each secret of which no word was read, nor a copy of one.
// Secrets from one constant have to be named together, so a read of one counts for all.
func (l *readLog) unread(secrets []Secret, in *inputs, related kin) (doubts []Doubt) {
	read := l.read
	for _, c := range in.copies {
		read[c.From] = read[c.From] || read[c.Addr]
	}
	readInputs := map[slxs.Addr]bool{}
	for _, word := range in.words {
		if read[word.addr] {
			related.addSources(readInputs, word.addr)
		}
	}
	for _, secret := range secrets {
		first, count := secret.Words()
		if !slices.Contains(read[first:][:count], true) && !related.anyOf(secret, readInputs) {
			doubts = append(doubts, Doubt{Reason: Unread, Secret: secret.Name})
		}
	}
	return doubts
}
