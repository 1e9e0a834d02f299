package wave

import "errors"

// Capture is never reached on Windows, which has no simulated board.
func Capture(string, int, func() error) (*Trace, error) { return nil, errors.ErrUnsupported }
