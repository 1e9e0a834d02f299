package regress

import (
	"math/rand/v2"
	"slices"

	"slxs"
	"slxs/board/internal/conformance"
)

// A stage lays out one scene: a block of data and code, which one Write loads, and what lies far from that.
type stage struct {
	scene
	*rand.Rand
	base  slxs.Addr
	block []slxs.Word
	// far is such that none of its neighbours lies in the block.
	far slxs.Addr
	// plain are the operands of the instructions that only take time.
	plain operands
}

func newStage(s scene, random *rand.Rand) *stage {
	const blocksAt, farAt, span = 0x1000, 0xc008, 0x2f00
	st := &stage{scene: s, Rand: random}
	st.base, st.far = slxs.Addr(blocksAt+st.IntN(span)), slxs.Addr(farAt+st.IntN(span))
	return st
}

func (st *stage) next() slxs.Addr { return st.base + slxs.Addr(len(st.block)) }

func (st *stage) data(value slxs.Word) slxs.Word {
	st.block = append(st.block, value)
	return slxs.Word(st.next() - 1)
}

// value returns a word for that operand, with which the branch is taken. No two versions are equal.
func (st *stage) value(op operand, version slxs.Word) slxs.Word {
	const versionShift, negative = 8, 0x1e000
	value := version<<versionShift | slxs.Word(1+st.IntN(1<<versionShift-1))
	if op == operandB {
		value |= negative
	}
	return value
}

// The versions of a word: as it is loaded, as the core writes it, and as the host does.
const (
	asLoaded slxs.Word = 1 << iota
	fromCore
	fromHost
)

func (st *stage) readsCode() bool { return st.read < firstOperand }

func (st *stage) op() operand { return operand(st.read - firstOperand) }

// movesPC reports whether the second run starts elsewhere than the first ended. A loyal Set leaves the PC at a
// reader of code, which is thus the last instruction that the core has fetched.
func (st *stage) movesPC() bool {
	return pauses[st.pause].sets && (st.company != loyal || !st.readsCode() || st.after > 1)
}

type instruction [instructionWords]slxs.Word

func instructionOf(ops operands, d slxs.Addr) instruction {
	return instruction{ops[operandA], ops[operandB], ops[operandC], slxs.Word(d)}
}

// A cast holds the words of a scene.
type cast struct {
	// reader reads the watched word, or holds it. other differs from it in each word, and is as good an instruction.
	reader, other instruction
	// The watched word is loaded as old, holds kept at the pause, and the host writes fresh.
	old, kept, fresh slxs.Word
	// last are the operands of the instruction that the first run looks at. They change nothing.
	last operands
}

// castWords loads the data. It leaves the targets open, and with them the watched word if that is code.
func (st *stage) castWords() (c cast) {
	var values operands
	for op := range operandCount {
		values[op] = st.value(op, asLoaded)
		c.reader[op] = st.data(values[op])
		st.plain[op] = st.data(st.value(op, fromCore))
		c.other[op] = st.plain[op]
		if int(op) == st.read {
			c.other[op] = st.data(st.value(op, fromHost))
		}
	}
	if !st.readsCode() {
		op := st.op()
		c.reader[op] = slxs.Word(st.far)
		c.old, c.kept, c.fresh = values[op], values[op], st.value(op, fromHost)
		switch {
		case st.written:
			c.kept = st.value(op, fromCore)
		case op == operandB:
			c.kept = (values[operandB] - values[operandA]) ^ values[operandC]
		}
	}
	if pauses[st.pause].halts || st.movesPC() {
		c.last = st.idleOperands(c.kept)
	}
	return c
}

// idleOperands returns operands of the scene's company with which an instruction jumps and changes nothing.
func (st *stage) idleOperands(kept slxs.Word) (ops operands) {
	watched := slxs.Word(st.far)
	isLoyal := st.company == loyal && !st.readsCode()
	switch {
	case st.company == allSame:
		return operands{watched, watched, watched} // script puts a word of code in its place
	case isLoyal && st.op() == operandC:
		return operands{st.data(kept), st.data(kept), watched}
	}
	values := operands{st.value(operandA, asLoaded), st.value(operandB, asLoaded)}
	if isLoyal {
		values[st.op()] = kept
	}
	values[operandC] = (values[operandB] - values[operandA]) ^ values[operandB]
	for op, value := range values {
		ops[op] = st.data(value)
	}
	if isLoyal {
		ops[st.op()] = watched
	}
	return ops
}

// filler returns the operands of an instruction that takes time, and leaves the watched word as it is.
func (st *stage) filler(beforePause bool) operands {
	ops := st.plain
	switch {
	case st.company == allSame:
		ops[operandA], ops[operandC] = ops[operandB], ops[operandB]
	case st.company == loyal && beforePause && !st.readsCode() && st.op() != operandB:
		ops[st.op()] = slxs.Word(st.far)
	}
	return ops
}

// route returns the addresses of the instructions in the order that they are met, from the first that touches the
// word to the reader. The one at index before ends the first run, and the second starts at index resume.
func (st *stage) route() (route []slxs.Addr, resume int) {
	resume = st.before
	if st.movesPC() {
		resume++
	}
	for i := range resume + st.after {
		route = append(route, st.next()+slxs.Addr(i*instructionWords))
	}
	reader := len(route) - 1
	if st.readsCode() && st.flip != 0 {
		route[reader] = st.far
	}
	readerIsHalt := pauses[st.pause].halts && reader == st.before
	if st.readsCode() && !st.written && !readerIsHalt {
		route[0] = route[reader]
	}
	return route, resume
}

// script returns what the host does.
func (st *stage) script() conformance.Script {
	p := pauses[st.pause]
	c := st.castWords()
	source := st.data(0) // of the core's write
	if !p.halts {
		// Now the fillers do not jump, and a core may fetch ahead.
		st.fallThrough()
	}
	route, resume := st.route()
	readerAt := route[len(route)-1]
	c.reader[3], c.other[3] = slxs.Word(route[1]), slxs.Word(st.base)
	watched := st.far
	if st.readsCode() {
		watched = readerAt + slxs.Addr(st.read)
		if st.company == allSame {
			c.last = operands{slxs.Word(watched), slxs.Word(watched), slxs.Word(watched)}
		}
	}

	code := map[slxs.Addr]instruction{}
	for i, pc := range route[:len(route)-1] {
		code[pc] = instructionOf(st.filler(i < st.before), route[i+1])
	}
	switch {
	case st.written:
		code[route[0]] = instruction{slxs.Word(watched), slxs.Word(watched), source, slxs.Word(route[1])}
	case !st.readsCode():
		code[route[0]] = instructionOf(operands(c.reader[:operandCount]), route[1])
	}
	code[readerAt] = c.reader
	lastAt := route[st.before]
	resumed := code[lastAt]
	switch {
	case p.halts:
		code[lastAt] = instructionOf(c.last, lastAt)
	case st.movesPC():
		code[lastAt] = instructionOf(c.last, st.base)
	}
	if st.readsCode() {
		c.kept, c.fresh = code[readerAt][st.read], c.other[st.read]
		if st.written {
			words := code[readerAt]
			words[st.read] = source
			code[readerAt] = words
		}
	}
	st.block[slxs.Addr(source)-st.base] = c.kept

	script := append(st.load(code, c.old), conformance.Set(route[0]))
	if p.halts {
		script = append(script, conformance.Run(uint64(st.before)+1))
	} else {
		script = append(script, conformance.Run(uint64(st.before)))
	}
	if st.written && st.fills {
		script = append(script, conformance.Read(watched)) // not always, since a Read might drain a buffer
	}
	if p.halts && !st.movesPC() {
		script = append(script, conformance.Write(lastAt, resumed[:]...))
	}
	script = append(script, st.hostWrite(watched^st.flip, readerAt, c))
	if p.sets {
		script = append(script, conformance.Set(route[resume]))
	}
	return append(script, conformance.Run(uint64(st.after)))
}

// fallThrough makes the fillers' differences positive, unless the route needs them to jump.
func (st *stage) fallThrough() {
	const positive = 0x0ffff
	if st.flip == 0 {
		st.plain[operandB] = st.data(st.value(operandB, asLoaded) & positive)
	}
}

// load returns the Writes of the block, with the code behind its data, and of what lies far from it.
func (st *stage) load(code map[slxs.Addr]instruction, old slxs.Word) (script conformance.Script) {
	for pc, words := range code {
		if pc == st.far {
			script = append(script, conformance.Write(pc, words[:]...))
			continue
		}
		offset := int(pc - st.base)
		st.block = append(st.block, make([]slxs.Word, max(0, offset+instructionWords-len(st.block)))...)
		copy(st.block[offset:], words[:])
	}
	if !st.readsCode() {
		script = append(script, conformance.Write(st.far, old))
	}
	return slices.Insert(script, 0, conformance.Write(st.base, st.block...))
}

func (st *stage) hostWrite(addr, readerAt slxs.Addr, c cast) conformance.Action {
	value := c.fresh
	if offset := addr - readerAt; offset < instructionWords {
		value = c.other[offset]
	}
	switch {
	case !st.fills:
		return conformance.Write(addr, value)
	case st.flip == 0 && !st.readsCode():
		return conformance.Fill(addr-1, addr+1, value) // the word is neither end of the range
	}
	return conformance.Fill(addr, addr, value)
}
