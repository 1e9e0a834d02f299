package tvla

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"

	"slxs"
	"slxs/board/virtual"
	"slxs/board/wire"
)

// The requests of rtl/power/bench/power.cpp.
const (
	powerUpRequest uint32 = iota
	runRequest
	restartSumsRequest
)

// A group is one of the two whose runs are compared.
type group uint32

const (
	fixed group = iota
	random
	// uncounted runs add to no sums.
	uncounted
)

// A signal is one that is measured. Bits is 0 for an array or a wide one, whose value cannot be probed.
type signal struct {
	name string
	bits int
}

// sumSignal stands last, for the changes of all the others.
const sumSignal = "sum"

// A bench is one process that runs the core. After an error, it gives zeros, and err keeps the first.
type bench struct {
	process  *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
	said     strings.Builder
	err      error

	signals []signal
	// held is the banks' memory, or nil if that is as they powered up.
	held *slxs.Memory
}

func startBench(ctx context.Context, model *virtual.Model) (*bench, error) {
	b := &bench{process: model.Command(ctx)}
	b.process.Stderr = &b.said
	var err error
	b.requests, err = b.process.StdinPipe()
	if err != nil {
		return nil, err
	}
	replies, err := b.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	b.replies = bufio.NewReaderSize(replies, 1<<16)
	if err := b.process.Start(); err != nil {
		return nil, fmt.Errorf("cannot start the simulated core: %w", err)
	}

	var count int
	_, b.err = fmt.Fscanln(b.replies, &count)
	for b.err == nil && len(b.signals) < count {
		var s signal
		_, b.err = fmt.Fscanln(b.replies, &s.bits, &s.name)
		b.signals = append(b.signals, s)
	}
	b.signals = append(b.signals, signal{name: sumSignal})
	if b.err != nil {
		return nil, b.close()
	}
	return b, nil
}

// close returns the bench's first error.
func (b *bench) close() error {
	b.requests.Close()
	ended := b.process.Wait()
	if b.err == nil {
		return nil
	}
	return fmt.Errorf("the simulated core ended (%v) %s", cmp.Or(ended, b.err), strings.TrimSpace(b.said.String()))
}

func (b *bench) send(words ...uint32) {
	if b.err == nil {
		b.err = binary.Write(b.requests, binary.NativeEndian, words)
	}
}

func receive[Number uint32 | uint64](b *bench, count uint32) []Number {
	numbers := make([]Number, count)
	if b.err == nil {
		b.err = binary.Read(b.replies, binary.NativeEndian, numbers)
	}
	return numbers
}

func (b *bench) receiveList() []uint32 { return receive[uint32](b, receive[uint32](b, 1)[0]) }

func appendList(request, list []uint32) []uint32 {
	return append(append(request, uint32(len(list))), list...)
}

func (b *bench) powerUp() {
	b.send(powerUpRequest)
	b.held = nil
}

// A measurement is what a run gave.
type measurement struct {
	// right means that each retirement, and each word written, is the reference's.
	right bool
	// ends holds the measured clocks up to the end of each measured cycle.
	ends []uint32
	// trace is the sum of the changes in each clock, if it was asked for.
	trace []uint32
	// probed holds, for each clock that was asked for, the signals that have bits before it, and then in it.
	probed []uint32
}

// measure does a run, and adds it to its group's sums.
func (b *bench) measure(r *rehearsal, g group, withTrace bool, probes []uint32) measurement {
	var stale, written []uint32
	for addr, word := range &r.start.Mem {
		if b.held == nil || b.held[addr] != word {
			stale = append(stale, uint32(addr), uint32(word))
		}
	}
	for row, isWritten := range &r.end.Written {
		for addr := row * slxs.RowWords; isWritten && addr < (row+1)*slxs.RowWords; addr++ {
			written = append(written, uint32(addr))
		}
	}
	cycles := uint32(r.end.Cycles - r.start.Cycles)
	request := appendList(appendList([]uint32{runRequest, uint32(g)}, stale), written)
	request = append(request, uint32(r.start.PC), uint32(r.first-r.start.Cycles), cycles, 0)
	if withTrace {
		request[len(request)-1] = 1
	}
	b.send(appendList(request, probes)...)

	head := receive[uint32](b, 4)
	hung, retired, signature := head[0] != 0, head[1], wire.Digest(head[3])<<32|wire.Digest(head[2])
	m := measurement{ends: b.receiveList(), trace: b.receiveList(), probed: b.receiveList()}
	isWord := func(addr, word uint32) bool { return r.end.Mem[addr] == slxs.Word(word) }
	stored := slices.EqualFunc(written, b.receiveList(), isWord)
	m.right = !hung && retired == cycles && signature == r.end.Signature && stored
	if b.held == nil {
		b.held = new(slxs.Memory)
	}
	*b.held = r.end.Mem
	return m
}

// restartSums adds the sums so far to total, and starts new ones for that many clocks.
func (b *bench) restartSums(clocks int, total *sums) {
	b.send(restartSumsRequest, uint32(clocks))
	for g := range uncounted {
		plain := b.receiveList()
		total.add(g, plain, receive[uint64](b, uint32(len(plain))))
	}
}
