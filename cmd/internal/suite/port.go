package suite

import (
	"context"
	"errors"
	"fmt"

	"slxs/board"
	"slxs/board/regress"
	"slxs/cmd/internal/target"
)

var errNeverAnswered = errors.New("a request got no proper reply however often it was sent, " +
	"though the line then carried other frames without a loss")

// useOneBoard runs all the tests on the board on a port, which nothing here can power up.
func (p *pool) useOneBoard(ctx context.Context, t *target.Target) {
	inHand := connecting
	err := t.With(ctx, func(b *board.Board) error {
		for index, test := range p.tests {
			inHand = test.Name
			outcome, err := runOnPort(ctx, b, test)
			if err != nil {
				return fmt.Errorf("in %s: %w", test.Name, err)
			}
			p.finish(index, Result{Outcome: outcome})
		}
		return nil
	})
	if err != nil {
		p.abandon(inHand, err)
	}
}

// runOnPort counts a broken protocol or a silence as a failure only if the board answers afterwards.
// One that does not may as well be unplugged.
func runOnPort(ctx context.Context, b *board.Board, test regress.Test) (regress.Outcome, error) {
	outcome, err := test.Run(ctx, b)
	if errors.Is(err, board.ErrRetries) && lineIsClean(ctx, b) {
		return test.Stopped(errNeverAnswered)
	}
	misbehaved := errors.Is(err, board.ErrProtocol) || errors.Is(err, board.ErrSilent)
	failedProtocol := err == nil && outcome.Fault != nil && !test.IsProgram()
	if !misbehaved && !failedProtocol {
		return outcome, err
	}
	_, afterwards := b.Query(ctx)
	answers := afterwards == nil || errors.Is(afterwards, board.ErrProtocol)
	switch {
	case answers && misbehaved:
		return test.Stopped(err)
	case answers:
		return outcome, nil
	case failedProtocol:
		return outcome, fmt.Errorf("%s; then %w", outcome.Failure, afterwards)
	}
	return outcome, afterwards
}

// lineIsClean sends kilobytes each way with no repair. A line that used up the retries would not get them through.
func lineIsClean(ctx context.Context, b *board.Board) bool {
	tests, err := only(regress.Suite(0, 0), "protocol/full-queue")
	if err != nil {
		return false
	}
	passes, _ := tests[0].Passes(ctx, b) // an error is no pass
	return passes
}
