package tvla

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"slxs"
	"slxs/internal/expected"
	"slxs/internal/text"
	"slxs/internal/value"
	"slxs/refsim"
)

// An Input is a variable or a list, and the bits of each of its words that are drawn at random.
type Input struct {
	slxs.Symbol
	Bits int
}

// A Share splits an input in two: Mask gets random bits, and the input its value xor those.
type Share struct {
	Input
	Mask slxs.Symbol
}

// An Experiment says what each run starts with, and which part of it is measured.
type Experiment struct {
	Program *slxs.Program
	Vary    []Input
	Shares  []Share
	Random  []Input
	// From and To, if set, are the labels at which the measured part starts, and before which it ends.
	From, To  *slxs.Symbol
	MaxCycles uint64
	Seed      uint64
}

// The streams of random numbers. Each run has its own, so that it does not matter which process makes it.
const (
	groupStream = iota
	variedStream
	maskStream
	randomStream
)

func (e *Experiment) source(stream byte, run int) *rand.Rand {
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[:], e.Seed)
	binary.LittleEndian.PutUint64(seed[8:], uint64(run))
	seed[16] = stream
	return rand.New(rand.NewChaCha8(seed))
}

// groupOf gives each pair of runs one of each group, in the order of a coin toss.
func (e *Experiment) groupOf(run int) group {
	return group(e.source(groupStream, run/2).IntN(2) ^ run%2)
}

// A draw names the runs from whose streams the inputs come.
type draw struct {
	group                 group
	varied, masks, others int
}

func (e *Experiment) drawOf(run int) draw { return draw{e.groupOf(run), run, run, run} }

func fill(memory *slxs.Memory, symbol slxs.Symbol, bits int, source *rand.Rand) {
	words := symbol.In(memory)
	for i := range words {
		words[i] = slxs.Word(source.Uint32()) & (1<<bits - 1)
	}
}

// load gives a memory a run's inputs. It returns the varied words, as they are before they are shared.
func (e *Experiment) load(memory *slxs.Memory, d draw) (varied []slxs.Word) {
	clear(memory[copy(memory[:], e.Program.Image):])
	source := e.source(variedStream, d.varied)
	for _, input := range e.Vary {
		if d.group == random {
			fill(memory, input.Symbol, input.Bits, source)
		}
		varied = append(varied, input.In(memory)...)
	}
	source = e.source(randomStream, d.others)
	for _, input := range e.Random {
		fill(memory, input.Symbol, input.Bits, source)
	}
	source = e.source(maskStream, d.masks)
	for _, share := range e.Shares {
		fill(memory, share.Mask, share.Bits, source)
	}
	for _, share := range e.Shares {
		words := share.In(memory)
		for i, mask := range share.Mask.In(memory) {
			words[i] ^= mask
		}
	}
	return varied
}

// withZeros returns the program with 0 in each varied word.
func (e *Experiment) withZeros() *slxs.Program {
	memory := e.Program.Image.Memory()
	for _, input := range e.Vary {
		clear(input.In(memory))
	}
	zeroed := *e.Program
	zeroed.Image = memory[:len(e.Program.Image)]
	return &zeroed
}

// runUp is how many cycles before the measured part the core starts, so that it holds what it would hold there.
const runUp = 64

// A rehearsal is a run on the reference.
type rehearsal struct {
	// start is where the core takes over, and end where the measured part ends. Only end has a signature.
	start refsim.Machine
	end   expected.Machine
	// first is the number of cycles before the measured part.
	first  uint64
	varied []slxs.Word
}

func (r *rehearsal) cycles() uint64 { return r.end.Cycles - r.first }

// A MissedError is a run that did not come to the start or the end of the measured part.
type MissedError struct {
	// Label is "" for the halt.
	Label  string
	Halted bool
	Cycles uint64
}

func (e *MissedError) Error() string {
	cycles := text.Count(e.Cycles, "cycle")
	if e.Halted {
		return fmt.Sprintf("a run halts after %s, and has not come to %s", cycles, e.Label)
	}
	return fmt.Sprintf("a run does not come to %s within %s", cmp.Or(e.Label, "its halt"), cycles)
}

// rehearse runs the reference into r, which is large, and so is used again.
func (e *Experiment) rehearse(r *rehearsal, d draw) error {
	r.start.PC, r.start.Cycles, r.first = 0, 0, 0
	r.varied = e.load(&r.start.Mem, d)
	if e.From != nil {
		r.end.Machine = r.start
		if err := e.runTo(&r.end, e.From); err != nil {
			return err
		}
		r.first = r.end.Cycles
		for r.start.Cycles+runUp < r.first {
			r.start.Step()
		}
	}
	r.end.Machine, r.end.Signature = r.start, 0
	clear(r.end.Written[:])
	// One cycle at least is measured, so a loop's label can be both ends.
	for running := true; running && r.end.Cycles <= r.first; {
		_, running = r.end.Step()
	}
	return e.runTo(&r.end, e.To)
}

// runTo runs until the machine stands at a label or, if that is nil, at its halt.
func (e *Experiment) runTo(m *expected.Machine, label *slxs.Symbol) error {
	for label == nil || m.PC != label.Addr {
		running := m.Cycles < e.MaxCycles
		if running {
			_, running = m.Step()
		}
		switch {
		case running:
		case label != nil:
			return &MissedError{Label: label.Name, Halted: m.Halted(), Cycles: m.Cycles}
		case m.Halted():
			return nil
		default:
			return &MissedError{Cycles: m.Cycles}
		}
	}
	return nil
}

// measured yields the instructions of the measured part, with their cycles, counted from 1.
func (r *rehearsal) measured() iter.Seq2[uint64, refsim.Effect] {
	return func(yield func(uint64, refsim.Effect) bool) {
		m := r.start
		for m.Cycles < r.end.Cycles {
			effect, _ := m.Step()
			if m.Cycles > r.first && !yield(m.Cycles, effect) {
				return
			}
		}
	}
}

func (r *rehearsal) effects() (all []refsim.Effect) {
	for _, effect := range r.measured() {
		all = append(all, effect)
	}
	return all
}

// ErrUnread means that a test could not have found anything.
var ErrUnread = errors.New("the measured part reads nothing that depends on")

// Whether an input's masks count as a part of it. A part that reads only those may still leak, through a neighbour
// in memory or what a register held before. So it is tested, but it cannot be called clean.
const withMasks, withoutMasks = true, false

// checkRead refuses a varied input on which no instruction of the measured part depends.
func (e *Experiment) checkRead(masksCount bool) error {
	const tries = 32
	var r rehearsal
	for _, input := range e.Vary {
		alone := *e
		alone.Vary = []Input{input}
		isOfOther := func(s Share) bool { return !value.Overlap(s.Symbol, input.Symbol) }
		alone.Shares = slices.DeleteFunc(slices.Clone(e.Shares), isOfOther)
		isRead := false
		for try := 0; try < tries && !isRead; try++ {
			var both [uncounted][]refsim.Effect
			for g := range uncounted {
				d := draw{group: g, varied: try, masks: try, others: try}
				if masksCount && g == random {
					d.masks += tries
				}
				if err := alone.rehearse(&r, d); err != nil {
					return err
				}
				both[g] = r.effects()
			}
			isRead = !slices.Equal(both[fixed], both[random])
		}
		if !isRead {
			return fmt.Errorf("%w %s, so the test could find no leak of it", ErrUnread, input.Name)
		}
	}
	return nil
}
