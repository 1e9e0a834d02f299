package port

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"slxs/board"
	"slxs/board/internal/telnet"
)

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
