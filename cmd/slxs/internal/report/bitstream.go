package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/programmer"
)

const hzPerMHz = 1e6

type bitstreamJSON struct {
	File       string  `json:"file"`
	LogicCells int     `json:"logic_cells"`
	BlockRAMs  int     `json:"block_rams"`
	SPRAMs     int     `json:"sprams"`
	FmaxMHz    float64 `json:"fmax_mhz"`
	ClockMHz   float64 `json:"clock_mhz"`
	Baud       int     `json:"baud"`
	Port       string  `json:"port,omitempty"`
	Verified   *bool   `json:"verified,omitempty"`
	Restarted  *bool   `json:"restarted,omitempty"`

	NetlistChecked        bool `json:"netlist_checked"`
	InstructionsPerSecond int  `json:"instructions_per_second,omitempty"`
}

var evidenceLines = map[programmer.Evidence]string{
	programmer.Verified:    "loaded the image, and verified the flash",
	programmer.Written:     "the programmer wrote the image, but did not read it back",
	programmer.Disputed:    "the programmer sent the whole image, but then reported an error",
	programmer.Unconfirmed: "the programmer did not confirm the write: what answers may be an older image",
}

// A Bitstream writes an image to its file, and shows what became of it.
type Bitstream struct {
	con *console.Console
	out bitstreamJSON
}

// NewBitstream returns a report. With no file, the image is named after its board.
func NewBitstream(con *console.Console, file string) *Bitstream {
	return &Bitstream{con: con, out: bitstreamJSON{File: file}}
}

// Built writes the image.
func (r *Bitstream) Built(image *job.Image) error {
	r.out = bitstreamJSON{
		File:           cmp.Or(r.out.File, "slxs-"+image.Board.Name+".bin"),
		LogicCells:     image.LogicCells.Used,
		BlockRAMs:      image.BlockRAMs.Used,
		SPRAMs:         image.SPRAMs.Used,
		FmaxMHz:        math.Floor(image.FmaxMHz*100) / 100,
		ClockMHz:       float64(image.ClockHz) / hzPerMHz,
		Baud:           image.Baud,
		NetlistChecked: image.NetlistChecked,
	}
	if image.ClocksPerCycle > 0 {
		r.out.InstructionsPerSecond = image.ClockHz / image.ClocksPerCycle
	}
	if err := r.con.WriteOutput(r.out.File, image.Data); err != nil {
		return err
	}
	r.con.Printf("wrote %s: %g MHz, %d baud", r.out.File, r.out.ClockMHz, r.out.Baud)
	r.con.Printf("  timing closes up to %.2f MHz", r.out.FmaxMHz)
	if image.ClocksPerCycle > 0 {
		r.con.Printf("  %.3g million instructions a second, at %d clocks each",
			float64(r.out.InstructionsPerSecond)/1e6, image.ClocksPerCycle)
	}
	cells := fmt.Sprintf("%d of %d logic cells, %d of %d block RAMs",
		image.LogicCells.Used, image.LogicCells.Available, image.BlockRAMs.Used, image.BlockRAMs.Available)
	if image.SPRAMs.Available > 0 {
		cells += fmt.Sprintf(", %d of %d SPRAMs", image.SPRAMs.Used, image.SPRAMs.Available)
	}
	r.con.Printf("  %s", cells)
	if image.NetlistChecked {
		r.con.Printf("  its netlist matched the reference on a short program")
	}
	return nil
}

// Failed returns the job's error. A fault of the netlist gets its reproducer.
func (r *Bitstream) Failed(err error) error {
	var fault *job.NetlistFault
	if !errors.As(err, &fault) {
		return err
	}
	p := fault.Program
	reproduce := fault.Reproduce(p.Name, load.Options{})
	return endedByFault(r.con, fault.Error(), p.Name, divergence(fault.Verdict, &p.Symbols, reproduce))
}

// Finish takes the answer of the core, or nil if the image was not loaded.
func (r *Bitstream) Finish(answer *job.Answer) {
	if answer != nil {
		verified := answer.Evidence == programmer.Verified
		r.out.Port, r.out.Verified, r.out.Restarted = answer.Port, &verified, &answer.Restarted
		r.con.Printf("%s", evidenceLines[answer.Evidence])
		r.con.Printf("the core answers on %s, at %g MHz", answer.Port, float64(answer.ClockHz)/hzPerMHz)
		switch {
		case !answer.Restarted:
			r.con.Printf("it has not restarted since its last command, so it may still run an older image: " +
				"cycle its power")
		case !verified:
			r.con.Printf("that is the image's clock; whether it is this very image is not known, " +
				"since an older one at that clock answers alike")
		}
	}
	r.con.PrintJSON(r.out)
}
