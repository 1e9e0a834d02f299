package target

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"slxs/board/bitstream"
	"slxs/board/virtual"
	"slxs/cmd/internal/notice"
	"slxs/rtl"
)

const hzPerMHz = 1e6

// NetlistAt spells Choice.Netlist for an image that has not its board's usual rates.
func NetlistAt(board string, clockHz, baud int) string {
	return fmt.Sprintf("%s:%s:%d", board, strconv.FormatFloat(float64(clockHz)/hzPerMHz, 'f', -1, 64), baud)
}

// chooseImage reads Choice.Netlist, which is BOARD or BOARD:MHZ:BAUD.
func chooseImage(spelling string, project *rtl.Project) (*bitstream.Options, error) {
	name, rates, hasRates := strings.Cut(spelling, ":")
	fpga, err := project.Board(name)
	if err != nil {
		return nil, err
	}
	image := &bitstream.Options{Board: fpga, Project: project}
	if !hasRates {
		return image, nil
	}
	const fastestMHz = 1000
	clock, baud, _ := strings.Cut(rates, ":")
	mhz, clockErr := strconv.ParseFloat(clock, 64)
	image.Baud, err = strconv.Atoi(baud)
	if clockErr != nil || err != nil || image.Baud <= 0 || !(mhz >= 1 && mhz <= fastestMHz) {
		return nil, fmt.Errorf("the netlist %q is neither BOARD nor BOARD:MHZ:BAUD, such as %s:24:115200",
			spelling, name)
	}
	image.ClockHz = int(math.Round(mhz * hzPerMHz))
	return image, image.Check()
}

// OfNetlist returns the target that simulates a netlist which is at hand. The choice must lead to the same one.
func OfNetlist(choice Choice, image bitstream.Options, netlist *rtl.Netlist, listener notice.Listener) *Target {
	return &Target{
		Choice:   choice,
		listener: listener,
		design:   virtual.Options{Project: image.Project, Netlist: netlist},
		image:    &image,
		messages: &messages{listener: listener},
	}
}
