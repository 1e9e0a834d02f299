package tvla

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"slxs"
	"slxs/internal/atomicfile"
	"slxs/internal/tool"
)

// The files that a test is saved in.
const (
	TracesFile  = "traces.npy"
	InputsFile  = "inputs.npy"
	GroupsFile  = "groups.npy"
	PictureFile = "t.svg"
)

// A Recorder keeps the runs on disk as they come, in any order, and then writes them as NumPy's arrays.
type Recorder struct {
	dir    string
	arrays [3]array
}

// An array has a row for each run.
type array struct {
	name, kind string
	itemBytes  int
	file       *os.File
	columns    atomic.Int64
}

// NewRecorder starts a record in a temporary folder. The caller closes it.
func NewRecorder() (_ *Recorder, err error) {
	r := &Recorder{arrays: [...]array{
		{name: TracesFile, kind: "<i2", itemBytes: 2}, // the type that SCALib takes
		{name: InputsFile, kind: "<u4", itemBytes: 4},
		{name: GroupsFile, kind: "<u2", itemBytes: 2},
	}}
	r.dir, err = tool.Workspace(nil)
	for i := 0; err == nil && i < len(r.arrays); i++ {
		r.arrays[i].file, err = os.Create(filepath.Join(r.dir, r.arrays[i].name))
	}
	return r, err
}

// Close removes the record.
func (r *Recorder) Close() {
	for i := range r.arrays {
		r.arrays[i].file.Close()
	}
	os.RemoveAll(r.dir)
}

func (r *Recorder) add(run int, g group, varied []slxs.Word, trace []uint32) error {
	for i, changes := range trace {
		trace[i] = min(changes, math.MaxInt16)
	}
	var inputs []uint32
	for _, word := range varied {
		inputs = append(inputs, uint32(word))
	}
	for i, row := range [...][]uint32{trace, inputs, {uint32(g)}} {
		if err := r.arrays[i].put(run, row); err != nil {
			return fmt.Errorf("cannot keep the traces: %w", err)
		}
	}
	return nil
}

func (a *array) put(run int, row []uint32) error {
	a.columns.Store(int64(len(row)))
	var data []byte
	for _, item := range row {
		data = binary.LittleEndian.AppendUint32(data, item)[:len(data)+a.itemBytes]
	}
	_, err := a.file.WriteAt(data, int64(run)*int64(len(data)))
	return err
}

// Save writes the arrays of a whole test, and its picture, into a folder.
func (r *Recorder) Save(dir, title string, result *Result) error {
	for i := range r.arrays {
		a := &r.arrays[i]
		shape := fmt.Sprintf("(%d, %d)", result.Traces, a.columns.Load())
		if a.name == GroupsFile {
			shape = fmt.Sprintf("(%d,)", result.Traces)
		}
		content := io.MultiReader(bytes.NewReader(npyHeader(a.kind, shape)), a.file)
		if err := atomicfile.Copy(filepath.Join(dir, a.name), content); err != nil {
			return err
		}
	}
	return atomicfile.Write(filepath.Join(dir, PictureFile), picture(title, result))
}

// npyHeader returns that of version 1.0 of the format, which pads it to a multiple of 64 bytes.
func npyHeader(kind, shape string) []byte {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	const lengthBytes = 2
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", kind, shape)
	padding := alignment - 1 - (len(magic)+lengthBytes+len(text))%alignment
	text += strings.Repeat(" ", padding) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
