package report

import (
	"os"
	"strings"

	"slxs/cmd/internal/verdict"
	"slxs/cmd/internal/wave"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/atomicfile"
)

type waveJSON struct {
	File       string   `json:"file"`
	SaveFile   string   `json:"save_file,omitempty"`
	First      uint64   `json:"first"`
	Last       uint64   `json:"last"`
	Repeats    bool     `json:"repeats"`
	FaultCycle uint64   `json:"fault_cycle,omitempty"`
	LeftOut    []string `json:"left_out,omitempty"`
}

// writeWave writes a waveform, if there is one, with its save file, and says what it shows.
func writeWave(con *console.Console, path string, w *verdict.Wave) (*waveJSON, error) {
	if w == nil {
		return nil, nil
	}
	out := &waveJSON{File: path, First: w.Cycles.First, Last: w.Cycles.Last, Repeats: w.Repeats, FaultCycle: w.Fault}
	if err := con.WriteOutput(path, w.VCD); err != nil {
		return nil, err
	}
	if w.Several {
		con.Notef("wrote the last runs up to the failure to %s, with no cycle numbers or reference", path)
	} else {
		con.Notef("wrote cycles %d to %d to %s", out.First, out.Last, path)
	}
	out.LeftOut = w.LeftOut
	if len(w.LeftOut) > 0 {
		con.Notef("too large to trace, and so left out: %s", strings.Join(w.LeftOut, ", "))
	}
	if isFile(path) {
		out.SaveFile = wave.SavePath(path)
		if err := con.WriteOutput(out.SaveFile, w.SaveFile(path)); err != nil {
			return nil, err
		}
		con.Notef("to see them, open %s in GTKWave", out.SaveFile)
	}
	switch {
	case w.Fault > 0:
		con.Notef("the waveform holds the fault, in cycle %d", w.Fault)
	case !w.Repeats:
		con.Notef("the traced run did not end as the first did, so no cycle of the waveform is marked as the fault")
	}
	if w.First == 0 && !w.Several {
		con.Notef("the trace shows no retire_o, so the waveform has no cycle numbers, reference or marker")
	}
	return out, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && atomicfile.Descriptor(path) == ""
}

// AddWave writes the waveform of the one program to path.
func (r *Cosim) AddWave(path string, w *verdict.Wave) (err error) {
	r.wave, err = writeWave(r.con, path, w)
	return err
}

// AddWave writes the waveform of the first failure to path.
func (r *Regression) AddWave(path string, w *verdict.Wave) (err error) {
	r.out.Wave, err = writeWave(r.con, path, w)
	return err
}
