package port

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"slxs/board"
	"slxs/rtl"
)

// Auto is the name that asks Connect to find the board.
const Auto = "auto"

// Connect opens a port, or finds one if name is Auto, and greets the board there.
// A baud of 0 is the rate of the known board with the port's USB ids, or else rtl.DefaultBaud.
// If no board answers, the error gives the likely cause, and any other baud rate that does answer.
func Connect(ctx context.Context, name string, baud int, options board.Options) (*board.Board, error) {
	options.Timeout = cmp.Or(options.Timeout, board.DefaultTimeout)
	connect := func(name string) (*board.Board, error) {
		openAt := func(ctx context.Context, rate int) (io.ReadWriteCloser, error) {
			return open(ctx, name, rate, options.Timeout)
		}
		if baud == 0 {
			return connectWith(ctx, openAt, name, ownRate(name, List(), rtl.Boards()), options)
		}
		return connectWith(ctx, openAt, name, baud, options)
	}
	if name != Auto {
		return connect(name)
	}
	return choose(List(), connect)
}

// choose probes the candidates, all at once, and returns the only one that answers.
func choose(ports []Info, connect func(name string) (*board.Board, error)) (*board.Board, error) {
	candidates := slices.DeleteFunc(slices.Clone(ports), func(p Info) bool { return !p.Candidate })
	if len(candidates) == 0 {
		return nil, failure(NoCandidate, "", "no port has the USB ids of a known board; %s",
			plugInAdvice(ports, runtime.GOOS))
	}
	boards := make([]*board.Board, len(candidates))
	failures := make([]error, len(candidates))
	var probes sync.WaitGroup
	for i, p := range candidates {
		probes.Go(func() { boards[i], failures[i] = connect(p.Name) })
	}
	probes.Wait()

	boards = slices.DeleteFunc(boards, func(b *board.Board) bool { return b == nil })
	switch len(boards) {
	case 0:
		return nil, errors.Join(failures...)
	case 1:
		return boards[0], nil
	}
	var names []string
	for _, b := range boards {
		names = append(names, b.Name())
		b.Close()
	}
	return nil, failure(SeveralBoards, "", "several boards answer (%s)", strings.Join(names, ", "))
}

// An opener opens one port at any rate.
type opener func(ctx context.Context, rate int) (io.ReadWriteCloser, error)

func connectWith(ctx context.Context, open opener, name string, baud int, options board.Options) (*board.Board, error) {
	options.Name = name
	s := search{open: open, baud: baud, options: options}
	b, err := s.greet(ctx, baud, options.Timeout)
	switch {
	case errors.Is(err, board.ErrEcho):
		return nil, fmt.Errorf("%w; check that RX is not wired to TX, and that this is the board's port", err)
	case err != nil && isRaw(name):
		return nil, explainNetwork(err, name)
	case !isUnanswered(err):
		return b, err
	}
	return s.tryOtherRates(ctx, err)
}

// explainSilence adds the likely reason why no board answers on a port.
func explainSilence(err error, name string, ports []Info) error {
	for _, p := range ports {
		if p.Name != name || !p.Programming {
			continue
		}
		if p.USB != "" && !strings.HasPrefix(p.USB, ftdiVendor) {
			return failure(ProgrammingChannel, name, "%w\nThis port of the board does not lead to the UART.", err)
		}
		return failure(ProgrammingChannel, name, "%w\nThis is the programming channel of a two-channel chip.", err)
	}
	if clients := Rivals(name); len(clients) > 0 {
		rival := strings.Join(clients, " and ") + " has the port open too, and may be taking the answers. Close it."
		return fmt.Errorf("%w\n%s", err, rival)
	}
	return failure(NoBoard, name, "%w", err)
}

// An Error is a failure to reach a board that another choice of port or rate may cure.
type Error struct {
	Cause Cause
	Port  string // "" if none was chosen
	Baud  int    // for WrongBaud, the rate at which the board answers
	Err   error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// A Cause is the kind of an Error.
type Cause int

const (
	NoCandidate        Cause = iota + 1 // Auto found no port of a known board
	SeveralBoards                       // Auto found more than one board
	Unusable                            // the name is no serial device that can be opened
	BadSettings                         // the device cannot be set up at that rate
	Unreachable                         // a TCP address takes no connection
	WrongBaud                           // the board answers at another rate
	ProgrammingChannel                  // the port does not lead to the UART
	NoBoard                             // no board answers at any usual rate, for no known reason
)

func failure(cause Cause, port, format string, args ...any) *Error {
	return &Error{Cause: cause, Port: port, Err: fmt.Errorf(format, args...)}
}
