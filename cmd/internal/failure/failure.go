// Package failure sorts errors by whose fault they are. The command turns each class into an exit code.
package failure

import "errors"

// A Class is a kind of error.
type Class int

const (
	// BadInput is the user's, and the class of any error that has no other.
	BadInput Class = iota
	// Check is a mismatch, a failed check or a leak.
	Check
	// Trouble is the port's, the board's or an outside tool's.
	Trouble
	// Limit is a run that did not end in time.
	Limit
)

type classified struct {
	error
	class Class
}

func (c *classified) Unwrap() error { return c.error }

// Of gives err this class, unless it is nil or has one already.
func (c Class) Of(err error) error {
	var earlier *classified
	if err == nil || errors.As(err, &earlier) {
		return err
	}
	return &classified{error: err, class: c}
}

// ClassOf returns the class that err was given.
func ClassOf(err error) Class {
	var found *classified
	if errors.As(err, &found) {
		return found.class
	}
	return BadInput
}
