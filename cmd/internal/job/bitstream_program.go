package job

import (
	"context"
	"fmt"

	"slxs/cmd/internal/notice"
	"slxs/internal/programmer"
	"slxs/internal/programmer/usb"
)

// An Answer is a core that spoke after the programmer ran.
type Answer struct {
	Port     string
	ClockHz  int
	Evidence programmer.Evidence
}

func (j Bitstream) program(ctx context.Context, image *Image, listener notice.Listener) (*Answer, error) {
	// Devices may have come and gone during the build.
	target, err := programmer.Choose(ctx, usb.Find, image.Board, j.Link.Port)
	if err != nil {
		return nil, err
	}
	evidence, err := target.Write(ctx, image.Path)
	if target.Device != nil && target.SharesChannel() {
		_ = target.Device.Reattach() // if the port stays away, we ask for a replug
	}
	if err != nil {
		return nil, err
	}
	wait := arrival{target: target, find: usb.Find, port: j.Link.Port, timeout: j.Link.Timeout, listener: listener}
	b, err := wait.connect(ctx, image.Baud)
	switch {
	case ctx.Err() != nil && err != nil:
		return nil, ctx.Err()
	case err != nil && evidence == programmer.Unconfirmed:
		return nil, fmt.Errorf("%s did not confirm the write, and the core does not answer\n%w",
			image.Board.Programmer[0], err)
	case err != nil:
		return nil, fmt.Errorf("the image is loaded, but the core does not answer\n%w", err)
	}
	defer b.Close()
	if b.Info().ClockHz != image.ClockHz {
		listener.Warn(fmt.Errorf("%s reports a clock of %d Hz, and the image has %d Hz: it runs another image",
			b.Name(), b.Info().ClockHz, image.ClockHz))
	}
	return &Answer{Port: b.Name(), ClockHz: b.Info().ClockHz, Evidence: evidence}, nil
}
