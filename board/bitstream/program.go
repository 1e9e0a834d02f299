package bitstream

import (
	"context"

	"slxs/board/port"
	"slxs/internal/programmer"
	"slxs/internal/programmer/usb"
	"slxs/rtl"
)

// Program writes an image to the board's flash with its usual programmer. It fails if the programmer reports
// a failure, whatever its exit code, and it refuses if several devices could be the board.
//
// plugged says whether the system lists the board's serial chip. iceprog gives one
// message for an absent device and a denied one, and that tells them apart.
//
// Deprecated: Run "slxs bitstream --program", which can choose among several boards and waits for the core to answer.
func Program(ctx context.Context, board rtl.Board, image *Image, plugged bool) error {
	kind := programmer.Board{Name: board.Name, USB: board.USB, Channel: board.Channel, Programmer: board.Programmer}
	target, err := programmer.Choose(ctx, findDevices, kind, "")
	if err != nil {
		return err
	}
	if plugged && target.Device == nil {
		target.Device = &usb.Device{}
	}
	_, err = target.Write(ctx, image.Path)
	return err
}

func findDevices(ctx context.Context, ids string) ([]usb.Device, error) {
	var ports []usb.Port
	for _, p := range port.List() {
		ports = append(ports, usb.Port{Name: p.Name, USB: p.USB, Serial: p.Serial})
	}
	return usb.Find(ctx, ids, ports)
}
