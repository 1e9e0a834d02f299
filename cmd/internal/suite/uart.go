package suite

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
)

// A uartTest tries a project's own UART or system at the rate of real boards, which takes a model of its own.
type uartTest struct {
	name string
	target.BoardRate
}

type uartTests []uartTest

func uartTestsOf(t *target.Target) (tests uartTests) {
	for _, rate := range t.UntriedRates() {
		name := fmt.Sprint("uart/divider-", rate.Divider())
		if _, isTaken := tests.find(name); isTaken {
			name += "-" + rate.Boards[0]
		}
		tests = append(tests, uartTest{name: name, BoardRate: rate})
	}
	return tests
}

// all yields a bare name for each test, so that they are chosen and shared like any others.
func (tests uartTests) all(yield func(regress.Test) bool) {
	for _, test := range tests {
		if !yield(regress.Test{Name: test.name}) {
			return
		}
	}
}

func (tests uartTests) find(name string) (uartTest, bool) {
	index := slices.IndexFunc(tests, func(test uartTest) bool { return test.name == name })
	if index < 0 {
		return uartTest{}, false
	}
	return tests[index], true
}

// senders go from the kindest to the hardest, so the first that fails tells the cause.
var senders = []struct {
	virtual.Sender
	does string
}{
	{virtual.Sender{Pauses: true}, "keeps the exact rate and pauses between bytes"},
	{virtual.Sender{}, "sends bytes back to back"},
	{virtual.Sender{SlowPercent: 2}, "is 2% slow"},
	{virtual.Sender{SlowPercent: -2}, "is 2% fast and sends bytes back to back"},
}

// run gives each sender a power-up of its own. An error is trouble with the board.
func (u uartTest) run(ctx context.Context, t *target.Target, seed int32) (Result, error) {
	atRate := t.AtRate(u.Rate)
	if _, err := atRate.Build(ctx); err != nil {
		return Result{}, err
	}
	start := time.Now()
	result := Result{Outcome: regress.Outcome{Name: u.name}, PowerSeed: seed}
	for i, sender := range senders {
		fault, err := u.exchange(ctx, atRate, target.Boot{Seed: seed, Sender: sender.Sender, Quiet: true})
		if err != nil {
			return result, err
		}
		if fault == "" {
			continue
		}
		summary := fmt.Sprintf("at divider %d, with a host that %s: %s", u.Divider(), sender.does, fault)
		remark := fmt.Sprintf("it passes with a host that %s", senders[max(0, i-1)].does)
		if i == 0 {
			remark, err = u.blameDivider(ctx, t, seed)
		}
		result.Fault = &regress.Fault{Summary: strings.ReplaceAll(summary, "\n", "; ")}
		result.Failure = fmt.Sprintf("%s\nthat is %d baud at %g MHz, as on %s\n%s",
			summary, u.Baud, float64(u.ClockHz)/1e6, strings.Join(u.Boards, " and "), remark)
		result.Time = time.Since(start)
		return result, err
	}
	result.Time = time.Since(start)
	return result, nil
}

// blameDivider says whether the same exchange passes on the usual model.
func (u uartTest) blameDivider(ctx context.Context, t *target.Target, seed int32) (string, error) {
	fault, err := u.exchange(ctx, t, target.Boot{Seed: seed, Quiet: true})
	if fault != "" {
		return "the same requests fail at the other tests' divider too, so this one may not be the cause", err
	}
	return "the same requests are answered at the other tests' small divider; " +
		"look at what depends on it, such as the width of a counter", err
}

// exchange writes words and reads them back, on a new board. It returns what went wrong, or "".
func (u uartTest) exchange(ctx context.Context, t *target.Target, boot target.Boot) (fault string, err error) {
	sent := u.words()
	span := board.Range{End: len(sent)}
	var back slxs.Memory
	err = verdict.Simulated(t, boot).Use(ctx, func(b *board.Board) error {
		if err := b.Write(ctx, sent.Memory(), span); err != nil {
			return err
		}
		return b.Read(ctx, &back, span)
	})
	var broke *verdict.Breakdown
	if err != nil && !errors.As(err, &broke) {
		return "", err
	}
	if broke != nil && broke.Phase != verdict.AtPowerOff { // the other tests report a final block
		return describeBreakdown(broke), nil
	}
	if !slices.Equal(back[:len(sent)], sent) {
		return "the words read back differ from those written", nil
	}
	return "", nil
}

// describeBreakdown leaves out the cycle, since no program runs.
func describeBreakdown(broke *verdict.Breakdown) string {
	var failure *virtual.Failure
	if errors.As(broke.Trouble(), &failure) && failure.File == "" {
		return failure.Text
	}
	return broke.Error()
}

// words returns those that go down the line as the bytes 0 to 255. A very slow line gets only the first few.
func (u uartTest) words() slxs.Image {
	const wordBits, allBytes, clocksForAll = 17, 121, 1 << 16
	image := make(slxs.Image, min(allBytes, max(1, clocksForAll/u.Divider())))
	for bit := range wordBits * len(image) {
		value := bit / 8 >> (bit % 8) & 1
		image[bit/wordBits] |= slxs.Word(value) << (bit % wordBits)
	}
	return image
}
