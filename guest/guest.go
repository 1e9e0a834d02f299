// Package guest runs the programs of small 8-bit machines: in Go, or on an
// interpreter written in SLXS, with the same result. Packages slede8 and fortis are the machines.
package guest

import (
	"context"
	"embed"
	"fmt"
	"io"
	"slices"
	"sync"

	"slxs"
	"slxs/assembler"
	"slxs/internal/text"
)

// The limits, which are the same wherever a guest runs.
const (
	MaxInput  = 16384 // bytes
	MaxOutput = 16384 // bytes
	MaxSteps  = 2_000_000_000
)

// MemoryBytes is the size of a guest's memory.
const MemoryBytes = 4096

// A Machine is a kind of guest.
type Machine interface {
	// Name is that of its package.
	Name() string
	// Assemble translates source. The error lists every problem found.
	Assemble(name string, source []byte) (*Program, error)
	// Load reads a binary.
	Load(name string, binary []byte) (*Program, error)
	// Start returns a processor that is about to run p.
	Start(p *Program) Processor
	// Workload returns a program that uses every instruction, and its input.
	Workload() (p *Program, input []byte, err error)
}

// A Processor is a guest machine in Go.
type Processor interface {
	// PC returns the address of the next instruction.
	PC() int
	// Step executes that instruction.
	Step(*Devices) Status
}

// A Program is a guest's binary, taken apart.
type Program struct {
	Machine Machine
	Binary  []byte
	Memory  []byte // what it loads at address 0
	ROM     []int  // its jump targets, if the machine keeps them apart
	// Lines gives the source at each address, if there is source.
	Lines map[int]slxs.Line
}

// A Status says how a step or a run ended. The interpreters use the same numbers.
type Status int

// Those after StepLimit are run-time errors.
const (
	Running Status = iota
	Halted
	StepLimit
	NoInput
	OutputFull
	BadInstruction
	StackEmpty
	StackFull
	DivisionByZero
)

var statusNames = [...]string{
	Running:        "running",
	Halted:         "halted",
	StepLimit:      "step limit reached",
	NoInput:        "no input left",
	OutputFull:     fmt.Sprintf("output past the limit of %d bytes", MaxOutput),
	BadInstruction: "invalid instruction",
	StackEmpty:     "return with an empty stack",
	StackFull:      "call with a full stack",
	DivisionByZero: "division by zero",
}

func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return fmt.Sprint("status ", int(s))
	}
	return statusNames[s]
}

// A Result is the end of a run.
type Result struct {
	Status Status
	// Addr is that of the instruction that halted or failed, or that the limit held back.
	Addr int
	// Steps counts the instructions begun, so one that halts or fails is among them.
	Steps  uint64
	Output []byte
}

// Devices are a guest's input and output.
type Devices struct {
	input  io.ByteReader
	read   int
	echo   io.Writer
	output []byte
}

// Input takes the next byte into a register.
func (d *Devices) Input(register *byte) Status {
	d.read++
	if d.read > MaxInput {
		return NoInput
	}
	b, err := d.input.ReadByte()
	if err != nil {
		return NoInput
	}
	*register = b
	return Running
}

// Output adds a byte to the output.
func (d *Devices) Output(b byte) Status {
	if len(d.output) == MaxOutput {
		return OutputFull
	}
	d.output = append(d.output, b)
	_, _ = d.echo.Write([]byte{b}) // the Result has it all the same
	return Running
}

// Run runs p in Go. echo gets each byte of output as it comes. It fails only if ctx ends.
func Run(ctx context.Context, p *Program, input io.ByteReader, echo io.Writer, maxSteps uint64) (r Result, err error) {
	processor := p.Machine.Start(p)
	devices := &Devices{input: input, echo: echo}
	for r.Status == Running {
		if r.Steps%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
		r.Addr = processor.PC()
		if r.Steps == maxSteps {
			r.Status = StepLimit
			break
		}
		r.Steps++
		r.Status = processor.Step(devices)
	}
	r.Output = devices.output
	return r, ctx.Err()
}

//go:embed runtime.slxs */interpreter.slxs
var interpreters embed.FS

// These agree with runtime.slxs.
const (
	stepsPerLap = 0x8000
	outputStart = slxs.MemoryWords - MaxOutput
)

// mostCyclesPerStep is well above what the slowest instruction of any interpreter takes.
const mostCyclesPerStep = 500

// A Hosted is a guest program inside its machine's SLXS interpreter, ready to run anywhere.
type Hosted struct {
	slxs.Program
	maxSteps uint64
}

var assembled sync.Map // from a machine's name to its *slxs.Program

func interpreter(machine string) (*slxs.Program, error) {
	if program, ok := assembled.Load(machine); ok {
		return program.(*slxs.Program), nil
	}
	name := machine + "/interpreter.slxs"
	source, err := interpreters.ReadFile(name)
	if err != nil {
		return nil, err
	}
	result, err := assembler.Assemble(name, source, assembler.Options{Includes: interpreters})
	if err != nil {
		return nil, err
	}
	assembled.Store(machine, &result.Program)
	return &result.Program, nil
}

// Host puts p and its input into the image of the interpreter.
func Host(p *Program, input []byte, maxSteps uint64) (*Hosted, error) {
	if len(input) > MaxInput || maxSteps > MaxSteps {
		return nil, fmt.Errorf("a guest takes at most %s of input, and %s",
			text.Count(MaxInput, "byte"), text.Count(MaxSteps, "step"))
	}
	empty, err := interpreter(p.Machine.Name())
	if err != nil {
		return nil, err
	}
	h := &Hosted{
		Program:  slxs.Program{Image: slices.Clone(empty.Image), Symbols: empty.Symbols},
		maxSteps: maxSteps,
	}
	store(h, "ram", p.Memory...)
	store(h, "rom", p.ROM...)
	store(h, "stepsLeft", int(maxSteps%stepsPerLap)+1)
	store(h, "lapsLeft", int(maxSteps/stepsPerLap)+1)
	store(h, "inputNext", len(h.Image))
	store(h, "inputLeft", len(input))
	for _, b := range input {
		h.Image = append(h.Image, slxs.Word(b))
	}
	for len(h.Image)%slxs.RowWords != 0 { // an image is whole rows
		h.Image = append(h.Image, 0)
	}
	return h, nil
}

func store[T byte | int](h *Hosted, name string, values ...T) {
	symbol, _ := h.Find(name)
	first, _ := symbol.Words()
	for i, value := range values {
		h.Image[int(first)+i] = slxs.Word(value)
	}
}

// MaxCycles returns a limit that the interpreter stays within.
func (h *Hosted) MaxCycles() uint64 { return (h.maxSteps + 1) * mostCyclesPerStep }

// Result reads the guest's result from the memory after the halt.
func (h *Hosted) Result(memory *slxs.Memory) Result {
	word := func(name string) uint64 {
		symbol, _ := h.Find(name)
		return uint64(memory[symbol.Addr])
	}
	r := Result{Status: Status(word("status")), Addr: int(word("where")), Steps: h.maxSteps}
	if r.Status != StepLimit {
		// Both counters hold one more than is left.
		unused := (word("stepsLeft") - 1) + (word("lapsLeft")-1)*stepsPerLap
		r.Steps -= unused
	}
	for addr := uint64(outputStart); addr < min(word("outputNext"), slxs.MemoryWords); addr++ {
		r.Output = append(r.Output, byte(memory[addr]))
	}
	return r
}
