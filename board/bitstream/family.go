package bitstream

// mapping makes the LUTs with classic ABC. Since 0.36 Yosys would use ABC9, which costs this design 5 MHz, and no
// option turns that off in every version. A $scopeinfo cell only records names, and older nextpnr refuses it.
// The other deleted cells are for simulation. Any pass before ABC, even an idle one, can change the LUTs.
const mapping = "synth_ice40 -spram -top %[1]s -run :map_luts; abc -dress -lut 4; " +
	"synth_ice40 -top %[1]s -run map_luts:; delete t:$scopeinfo t:$print t:$check t:$cover; write_json %[2]s"
