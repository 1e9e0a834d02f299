package assembler

import (
	"slxs"
	"slxs/internal/diag"
)

// No single name is too long. What is bounded is the time and memory that all of them take.
const (
	maxNameBytesMet  = 1 << 30  // counted at each declaration and use
	maxNameBytesKept = 64 << 20 // of variables, which each get an entry in the symbols
)

// maxTokens bounds the memory of the syntax tree. It is 16 for each word of memory.
const maxTokens = 1 << 20

const tooManyTokens = "the source has more than the limit of 1,048,576 names, numbers and signs"

// countTokens reports whether the file is short enough to parse.
func (p *parser) countTokens() bool {
	count := len(p.tokens) - 1 // without tokenEnd
	room := maxTokens - p.tokensRead
	if count > room {
		p.giveUp(p.pos(p.tokens[room]), tooManyTokens)
		return false
	}
	p.tokensRead += count
	return true
}

// countName gives up when long names have been looked up too often.
func (a *assembly) countName(s *scope, pos diag.Pos, name string) {
	a.nameBytesMet += len(name)
	if a.nameBytesMet > maxNameBytesMet {
		a.refuseNames(s, pos, "names and their uses", maxNameBytesMet)
	}
}

// checkDataSize gives up at a variable or list that is too costly to keep.
func (a *assembly) checkDataSize(s *scope, st *statement) {
	a.nameBytesKept += len(st.name)
	if a.nameBytesKept > maxNameBytesKept {
		a.refuseNames(s, st.pos, "names of variables", maxNameBytesKept)
	}
	if len(st.operands) > slxs.MemoryWords {
		a.giveUp(st.pos, "the program does not fit: this list is longer than memory, which has 65,536 words")
	}
}

// countQualifiedNames counts the name of a subroutine once for each of its own, which the symbols give in full.
func (a *assembly) countQualifiedNames(sub *subroutine) {
	for range sub.scope.names {
		a.nameBytesKept += len(sub.entry.name)
		if a.nameBytesKept > maxNameBytesKept {
			a.refuseNames(sub.scope, sub.entry.pos, "names in subroutines", maxNameBytesKept)
			return
		}
	}
}

func (a *assembly) refuseNames(s *scope, pos diag.Pos, what string, limit int) {
	pos, _ = a.userPlace(pos, s.call)
	a.giveUp(pos, "once expanded, the %s add up to more than the limit of %d MiB", what, limit>>20).
		Fix("shorten the names that are repeated")
}

// countStep gives up after too much work or too many errors, so that macros which multiply each other end quickly.
func (a *assembly) countStep(s *scope, pos diag.Pos) {
	a.steps++
	if a.steps > maxStatements {
		if s.call != nil {
			pos = outermost(s.call).pos
		}
		const message = "the program does not fit: it expands to more than the limit of %d statements and operands"
		a.giveUp(pos, message, maxStatements)
	}
	if a.errors.Full() {
		a.gaveUp = true
	}
}
