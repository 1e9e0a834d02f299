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
	"time"

	"slxs/board"
	"slxs/board/internal/telnet"
	"slxs/rtl"
)

// Auto is the name that asks Connect to find the board.
const Auto = "auto"

// Connect opens a port, or finds one if name is Auto, and greets the board there.
// A baud of 0 is the rate of the known board with the port's USB ids, or else rtl.DefaultBaud.
// A pace of 0 in the options is that board's too.
// If no board answers, the error gives the likely cause, and any other baud rate that does answer.
func Connect(ctx context.Context, name string, baud int, options board.Options) (*board.Board, error) {
	options.Timeout = cmp.Or(options.Timeout, board.DefaultTimeout)
	connect := func(name string) (*board.Board, error) {
		openAt := func(ctx context.Context, rate int) (io.ReadWriteCloser, error) {
			return open(ctx, name, rate, options.Timeout)
		}
		ports, boards := List(), rtl.Boards()
		own := options // several ports may be probed at once
		own.Pace = cmp.Or(options.Pace, boardOn(name, ports, boards).Pace)
		return connectWith(ctx, openAt, name, cmp.Or(baud, ownRate(name, ports, boards)), own)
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

var (
	// The rates of the known boards.
	likelyRates = []int{1_000_000, 115_200}
	usualRates  = slices.Concat(likelyRates, []int{3_000_000, 2_000_000, 921_600, 500_000, 460_800, 230_400})
)

const (
	quickTrial = 150 * time.Millisecond
	// Through a distant server each trial takes three round trips.
	longestSearch = 10 * time.Second
)

// A search greets a board at the rate asked for, and looks for the cause if none answers.
//
// A trial is a greeting at another rate. The first pass gives each rate a quick one, which finds a board at once
// unless a busy computer or server holds its answer back. So a second, patient pass follows. It covers the likely
// rates, and the others too once a late answer has shown that a board is there.
type search struct {
	open    opener
	baud    int // the rate asked for
	options board.Options

	heardLate bool          // an answer came after its greeting had ended
	lastWait  time.Duration // for the answer to the last greeting
}

// greet opens the port at a rate, and waits for an answer for at most patience.
func (s *search) greet(ctx context.Context, rate int, patience time.Duration) (*board.Board, error) {
	stream, err := s.open(ctx, rate)
	if err != nil {
		return nil, err
	}
	options := s.options
	options.Greeting = patience
	if server, ok := stream.(*telnet.Conn); ok {
		options.Greeting += server.RoundTrip() // or no answer could arrive within a quick trial
	}
	start := time.Now()
	b, err := board.Connect(ctx, stream, options)
	s.lastWait = time.Since(start)
	return b, err
}

// tryOtherRates looks for the cause of silence, the error of the greeting at the rate asked for.
func (s *search) tryOtherRates(ctx context.Context, silence error) (*board.Board, error) {
	rate, err := s.findRate(ctx)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err == nil:
		return s.confirm(ctx, rate, silence)
	case s.heardLate:
		return nil, fmt.Errorf("%w within the time-out, but a board answered after it; raise the time-out", silence)
	}
	return nil, explainSilence(fmt.Errorf("%w at %d baud, and %w", silence, s.baud, err), s.options.Name, List())
}

var (
	errNoRate = errors.New("no board answers at the other usual rates")
	errNoTime = errors.New("there was no time to try all the other usual rates")
)

// findRate returns another rate at which the board answers within the time-out.
func (s *search) findRate(ctx context.Context) (int, error) {
	end := time.Now().Add(longestSearch)
	var likely, suspects []int // for the patient pass
	for _, rate := range usualRates {
		switch {
		case rate == s.baud:
			continue
		case time.Now().After(end) || ctx.Err() != nil:
			return 0, errNoTime
		case slices.Contains(likelyRates, rate):
			likely = append(likely, rate)
		case !s.heardLate:
			// A late answer belongs to a rate tried before it came, most probably the last.
			suspects = slices.Insert(suspects, 0, rate)
		}
		if s.answers(ctx, rate, min(quickTrial, s.options.Timeout)) {
			return rate, nil
		}
	}

	patience := min(s.options.Timeout, longestSearch) / 2
	if patience <= quickTrial {
		return 0, errNoRate
	}
	for _, rate := range slices.Concat(likely, suspects) {
		worthwhile := s.heardLate || slices.Contains(likely, rate) && time.Now().Before(end)
		if worthwhile && ctx.Err() == nil && s.answers(ctx, rate, patience) {
			return rate, nil
		}
	}
	return 0, errNoRate
}

// answers makes one trial.
func (s *search) answers(ctx context.Context, rate int, patience time.Duration) bool {
	b, err := s.greet(ctx, rate, patience)
	if err != nil {
		s.heardLate = s.heardLate || errors.Is(err, board.ErrLate)
		return false
	}
	b.Close()
	// Late answers prolong a greeting, and so let through a board that is too slow to work with.
	if b.Greeting().Unasked > 0 && s.lastWait > s.options.Timeout {
		s.heardLate = true
		return false
	}
	return true
}

// confirm follows an answer at another rate. That proves little, since the board may only just have woken, and some
// ports ignore the rate. So the rate asked for gets another chance, and if that succeeds there is no error.
//
// The chance is short, but no verdict rests on its length. The line keeps order, so an answer that it missed comes
// before the next one at the other rate. Unless that one comes alone, the rate asked for gets the whole time-out.
func (s *search) confirm(ctx context.Context, rate int, silence error) (*board.Board, error) {
	b, err := s.greet(ctx, s.baud, 2*(s.lastWait+quickTrial))
	if !isUnanswered(err) {
		return b, err
	}
	if errors.Is(err, board.ErrLate) || !s.answersAlone(ctx, rate) {
		b, err = s.greet(ctx, s.baud, s.options.Timeout)
		if !isUnanswered(err) {
			return b, err
		}
	}
	wrongBaud := failure(WrongBaud, s.options.Name, "%w at %d baud, but the board answers at %d", silence, s.baud, rate)
	wrongBaud.Baud = rate
	return nil, wrongBaud
}

// answersAlone reports whether the board answers at a rate, with no answer to an earlier greeting before it.
func (s *search) answersAlone(ctx context.Context, rate int) bool {
	b, err := s.greet(ctx, rate, s.options.Timeout)
	if err != nil {
		return false
	}
	b.Close()
	return b.Greeting().Unasked == 0
}

func isUnanswered(err error) bool {
	return errors.Is(err, board.ErrSilent) || errors.Is(err, board.ErrNoise)
}
