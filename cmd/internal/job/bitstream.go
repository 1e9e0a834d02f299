package job

import (
	"cmp"
	"context"
	"os"

	"slxs/board/bitstream"
	"slxs/board/port"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/internal/tool"
	"slxs/rtl"
)

// Bitstream builds an FPGA image, and may load it.
type Bitstream struct {
	Board string
	RTL   string
	// Defines are Verilog macros, each NAME or NAME=VALUE.
	Defines []string
	// ClockHz, if 0, is the default rate, or a lower one where the design needs that.
	ClockHz int
	// Link gives the image its serial rate, and says where the core will answer.
	Link    target.Link
	Program bool
	// NoCheck leaves out the co-simulation of the netlist, which any design but the built-in one gets.
	NoCheck bool
	// Built takes the image, before it is loaded. Its error ends the job.
	Built func(*Image) error
}

// An Image is a bitstream for a board.
type Image struct {
	*bitstream.Image
	Board rtl.Board
	Baud  int
	Data  []byte
	// NetlistChecked says that its cells matched the reference on a short program.
	NetlistChecked bool
}

// Do returns no Answer unless it was asked to program.
func (j Bitstream) Do(ctx context.Context, listener notice.Listener) (*Answer, error) {
	options, err := j.check(ctx, listener)
	if err != nil {
		return nil, err
	}
	image := &Image{Board: options.Board, Baud: options.Baud}
	image.Image, image.NetlistChecked, err = j.buildChecked(ctx, options, listener)
	if err == nil {
		image.Data, err = os.ReadFile(image.Path)
	}
	if err != nil {
		return nil, failure.Trouble.Of(err)
	}
	if err := j.Built(image); err != nil || !j.Program {
		return nil, err
	}
	answer, err := j.program(ctx, image, listener)
	return answer, failure.Trouble.Of(err)
}

// check finds what it can before the slow part.
func (j Bitstream) check(ctx context.Context, listener notice.Listener) (options bitstream.Options, err error) {
	options = bitstream.Options{ClockHz: j.ClockHz, AllowSlower: j.ClockHz == 0, Step: listener.Step}
	options.Project, err = rtl.LoadProject(j.RTL, j.Defines...)
	if err != nil {
		return options, err
	}
	warn(listener, options.Project.Warnings)
	options.Board, err = options.Project.Board(j.Board)
	if err != nil {
		return options, err
	}
	options.Baud = cmp.Or(j.Link.Baud, options.Board.Baud)
	if err := port.CheckBaud(options.Board.USB, options.Baud); err != nil {
		return options, err
	}
	if err := options.Check(); err != nil || !j.Program {
		return options, err
	}
	if err := port.Check(j.Link.Port); err != nil {
		return options, err
	}
	if err := tool.Need(options.Board.Programmer[0]); err != nil {
		return options, failure.Trouble.Of(err)
	}
	_, err = j.chooseDevice(ctx, options.Board)
	return options, failure.Trouble.Of(err)
}
