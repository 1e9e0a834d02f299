package rtl

import (
	"strings"
	"sync"
)

// DefaultBaud is the serial rate of an image, unless it is built for another.
const DefaultBaud = 1_000_000

// A Board is an FPGA board. Its top is boards/NAME.v, its pins are in boards/NAME.pcf, and the rest is
// in boards/NAME.json.
type Board struct {
	Name            string
	Device, Package string // as nextpnr-ice40 names them
	InputHz         int    // of the oscillator that feeds the PLL
	USB             string // vendor:product of its serial chip
	Channel         int    // the chip's channel that reaches the FPGA's UART
	// Programmer is the command that loads an image, whose file name goes last.
	Programmer []string
	// Baud is the serial rate of its image, unless that is built for another.
	Baud int
	// NoPLL says that the top takes no PLL settings, and runs the system at InputHz.
	NoPLL bool
}

// Top returns the name of the board's top module. A Verilog name has no hyphen.
func (b Board) Top() string { return strings.ReplaceAll(b.Name, "-", "_") }

var builtIn = sync.OnceValue(Embedded)

// Boards returns the built-in boards, in the order of their names.
func Boards() []Board {
	var boards []Board
	for _, name := range builtIn().boardNames() {
		board, err := builtIn().describe("", name)
		if err != nil {
			panic(err) // the files are part of the binary
		}
		boards = append(boards, board)
	}
	return boards
}

// FindBoard returns the built-in board of that name.
//
// Deprecated: Use [Project.Board], which also finds a project's own boards. LoadProject("") is the built-in project.
func FindBoard(name string) (Board, error) { return builtIn().findBoard("", name) }

// BoardNames lists the built-in boards for a message.
func BoardNames() string { return strings.Join(builtIn().boardNames(), ", ") }

// A Netlist is a board's top after synthesis, ready to simulate.
type Netlist struct {
	Verilog []byte // module netlist, with the pins of slxs_system
	Cells   []byte // the models of the FPGA's cells
	Divider int    // clocks in a bit on the serial line
}
