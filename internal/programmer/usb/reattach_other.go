//go:build !linux

package usb

import "errors"

// Reattach is possible only on Linux.
func (Device) Reattach() error { return errors.ErrUnsupported }
