package hint

import (
	"errors"
	"slices"
	"strings"

	"slxs/board"
	"slxs/board/virtual"
)

// servedPrefixes start the names of sockets, and of the pseudo-terminals of Linux and macOS.
var servedPrefixes = []string{"tcp://", "rfc2217://", "/dev/pts/", "/dev/ttys"}

// isServed reports whether a program offers the port, so that it has no cable of its own.
func isServed(name string) bool {
	return slices.ContainsFunc(servedPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// forBoard covers the link to a board, and the simulated board.
func forBoard(err error) string {
	const loadNewImage = `load a new image with "slxs bitstream --program"`
	var otherVersion *board.VersionError
	var closed *board.ClosedError
	switch {
	case errors.As(err, &otherVersion):
		return "; use a matching slxs, or " + loadNewImage
	case errors.Is(err, board.ErrBadInfo):
		return "; " + loadNewImage
	case errors.Is(err, board.ErrReset):
		return "; check its power and cable, and run the command again"
	case errors.Is(err, board.ErrRetries):
		return "; try a shorter cable, no hub, or an image with a lower baud rate"
	case errors.Is(err, board.ErrStalled):
		return "; check its cable and power, and run the command again"
	case errors.As(err, &closed) && isServed(closed.Port):
		return `; if "slxs board serve" or another program offers this port, its output may say why`
	case errors.Is(err, board.ErrClosed):
		return "; if the board was unplugged, plug it in and run the command again"
	case errors.Is(err, virtual.ErrUnsupportedOS):
		return `; use a real board with --port, or run "slxs board serve --listen 5555" under WSL ` +
			"and pass --port tcp://localhost:5555"
	}
	return ""
}
