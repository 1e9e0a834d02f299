package bitstream

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"slxs/internal/cache"
)

const synthesised = "synthesised.json"

// mapping makes the LUTs with classic ABC. Since 0.36 Yosys would use ABC9, which costs this design 5 MHz, and no
// option turns that off in every version. A $scopeinfo cell only records names, and older nextpnr refuses it.
// The other deleted cells are for simulation. Any pass before ABC, even an idle one, can change the LUTs.
const mapping = "synth_ice40 -spram -top %[1]s -run :map_luts; abc -dress -lut 4; " +
	"synth_ice40 -top %[1]s -run map_luts:; delete t:$scopeinfo t:$print t:$check t:$cover; write_json %[2]s"

// synthesise returns the design's cells. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context) ([]byte, error) {
	top := d.Board.Top()
	script := fmt.Sprintf("chparam -set CLOCK_HZ %d -set BAUD %d ", d.clock.hz, d.Baud)
	if !d.Board.NoPLL {
		script += fmt.Sprintf("-set DIVF %d -set DIVQ %d ", d.clock.divf, d.clock.divq)
	}
	script += `$abstract\` + top + "; "
	script += fmt.Sprintf(mapping, top, synthesised)

	p := d.Project
	s, err := newSynthesis(p, "boards/slxs_shell.v", "boards/"+d.Board.Name+".v")
	if err != nil {
		return nil, err
	}
	s.inputs = cache.Inputs{} // the key covers all that has been copied so far
	layout := s.places.Layout([]string{p.Root}, p.Files, p.IncludeDirs, p.LibraryFiles, p.LibraryDirs)
	settings := fmt.Sprintf("%v %q", s.sources, p.LibraryExtensions)
	key := cache.Key("synthesis", s.files, layout, settings, script, d.versions["yosys"])
	dir, err := cache.Tracked(ctx, key, s.places, func(into string) (cache.Inputs, error) {
		d.Step("synthesising with Yosys")
		err := s.run(ctx, script, into)
		if errors.Is(err, cache.ErrInputsUnknown) {
			d.Step(fmt.Sprint("the design will be synthesised anew each time: ", err))
		}
		return s.inputs, err
	})
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, synthesised))
}
