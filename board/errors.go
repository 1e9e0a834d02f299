package board

import (
	"errors"
	"fmt"

	"slxs/board/wire"
)

var (
	// ErrSilent means that nothing came back.
	ErrSilent = errors.New("no answer")
	// ErrStalled means that a board fell silent after it had answered. Such an error is ErrSilent too.
	ErrStalled = errors.New("the board has stopped responding")
	// ErrLate means that a greeting met only answers to earlier requests. Such an error is ErrSilent too.
	ErrLate = errors.New("only answers to earlier requests came back")
	// ErrNoise means that bytes came back, but no answer among them.
	ErrNoise = errors.New("the bytes received are not the SLXS protocol")
	// ErrRetries means that a board had answered, but the link then gave up repeating its requests.
	ErrRetries = errors.New("too many damaged frames")
	// ErrEcho means that the host's own frames came back.
	ErrEcho = errors.New("the line echoes what is sent")
	// ErrClosed means that the stream ended or failed.
	ErrClosed = errors.New("the connection was lost")
	// ErrReset means that the board started afresh, and lost its memory and state.
	ErrReset = errors.New("the board was reset in the middle of the command")
	// ErrBadInfo means that the board's greeting holds figures that no working board has.
	ErrBadInfo = errors.New("the board describes itself wrongly")
	// ErrProtocol means that the board answered, but not as the protocol says.
	ErrProtocol = errors.New("the board breaks the protocol")
	// ErrVerify means that memory did not hold what was written to it.
	ErrVerify = errors.New("the board's memory differs from what was written")
)

// A VersionError means that the board speaks another protocol than wire.Version.
type VersionError struct {
	Version int // the board's
}

func (e *VersionError) Error() string {
	return fmt.Sprintf("the board speaks protocol version %d, and this slxs speaks %d", e.Version, wire.Version)
}

// A ClosedError is ErrClosed, with the port that was lost.
type ClosedError struct {
	Port string // the Name in Options
	Err  error  // the stream's
}

func (e *ClosedError) Error() string { return fmt.Sprintf("%s: %v (%v)", e.Port, ErrClosed, e.Err) }

func (e *ClosedError) Unwrap() []error { return []error{ErrClosed, e.Err} }

func (l *link) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", l.Name, fmt.Errorf(format, args...))
}

// A breach is ErrProtocol, in words of its own.
type breach struct{ error }

func (breach) Is(target error) bool { return target == ErrProtocol }

func (l *link) breachf(format string, args ...any) error { return breach{l.errorf(format, args...)} }

// timedOut explains a time-out by what came in while the link waited.
func (l *link) timedOut() error {
	greeted := l.info.Version != 0
	switch {
	case greeted && l.seen.damage:
		return l.tooNoisy()
	case greeted:
		return l.errorf("%w for %v: %w", ErrSilent, l.Timeout, ErrStalled)
	case l.seen.echo:
		return l.errorf("%w", ErrEcho)
	case l.seen.reply:
		return l.errorf("%w: %w", ErrSilent, ErrLate)
	case l.seen.bytes:
		return l.errorf("%w", ErrNoise)
	}
	return l.errorf("%w", ErrSilent)
}

func (l *link) tooNoisy() error {
	if l.bridge.pace > 0 {
		return l.errorf("%w (%d retries), even at %d bytes a second", ErrRetries, l.stats.Retries, l.bridge.pace)
	}
	return l.errorf("%w (%d retries)", ErrRetries, l.stats.Retries)
}
