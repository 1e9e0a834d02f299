package suite

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"sync"

	"slxs/board/regress"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
)

// A pool shares tests among boards, and reports them in order.
type pool struct {
	seed   uint64
	uart   uartTests
	report func(Result)
	stop   context.CancelFunc

	mu       sync.Mutex
	next     func() (regress.Test, bool)
	taken    int
	reported int
	waiting  map[int]Result // finished, while an earlier test is not
	trouble  error
	// outside is the design's failure before or after a test. Only the earliest test's is kept: others seldom say more.
	outside      *Result
	outsideIndex int
}

// runPool returns the first trouble with a board, which stops them all.
func (r Regression) runPool(
	ctx context.Context, t *target.Target, boards int, tests iter.Seq[regress.Test], report func(Result),
) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	next, release := iter.Pull(tests)
	defer release()
	p := &pool{next: next, seed: r.Seed, uart: r.uart, report: report, stop: stop, waiting: map[int]Result{}}
	var workers sync.WaitGroup
	for range boards {
		workers.Go(func() { p.work(ctx, t) })
	}
	workers.Wait()
	for _, index := range slices.Sorted(maps.Keys(p.waiting)) {
		report(p.waiting[index]) // these finished while an earlier one met the trouble
	}
	if p.outside != nil {
		report(*p.outside)
	}
	return p.trouble
}

// work gives each test a simulated board of its own, so that its result depends on its seed and on no other test.
func (p *pool) work(ctx context.Context, t *target.Target) {
	if !t.Simulated() {
		p.workOnPort(ctx, t)
		return
	}
	for {
		test, index, ok := p.take()
		if !ok {
			return
		}
		boot := target.Boot{Seed: cmp.Or(t.PowerSeed, test.PowerSeed(p.seed)), Loose: !test.IsProgram()}
		if err := cmp.Or(p.runSimulated(ctx, t, boot, test, index), ctx.Err()); err != nil {
			p.abandon(test.Name, fmt.Errorf("with --power-seed %d: %w", boot.Seed, err))
			return
		}
	}
}

func (p *pool) runSimulated(
	ctx context.Context, t *target.Target, boot target.Boot, test regress.Test, index int,
) error {
	uart, isUART := p.uart.find(test.Name)
	if !isUART {
		return p.run(ctx, verdict.Simulated(t, boot), test, index)
	}
	result, err := uart.run(ctx, t, boot.Seed)
	if err != nil {
		return fmt.Errorf("in %s: %w", test.Name, err)
	}
	p.finish(index, result)
	return nil
}

// workOnPort runs all the tests on one board.
func (p *pool) workOnPort(ctx context.Context, t *target.Target) {
	inHand := connecting
	err := verdict.With(ctx, t, func(bench *verdict.Bench) error {
		for {
			test, index, ok := p.take()
			if !ok {
				return nil
			}
			inHand = test.Name
			if err := p.run(ctx, bench, test, index); err != nil {
				return err
			}
		}
	})
	if err != nil {
		p.abandon(inHand, err)
	}
}

func (p *pool) run(ctx context.Context, bench *verdict.Bench, test regress.Test, index int) error {
	result, outside, err := runTest(ctx, bench, test)
	if err != nil {
		return err
	}
	p.finish(index, result)
	if outside == nil {
		return nil
	}
	name := poweringUp
	if outside.Phase == verdict.AtPowerOff {
		name = poweringOff
	}
	outcome, err := regress.Test{Name: name}.Stopped(outside)
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.outside == nil || index < p.outsideIndex {
		p.outside = &Result{Outcome: outcome, PowerSeed: result.PowerSeed, Breakdown: outside}
		p.outsideIndex = index
	}
	return err
}

func (p *pool) take() (test regress.Test, index int, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	test, ok = p.next()
	index = p.taken
	p.taken++
	return test, index, ok
}

func (p *pool) finish(index int, result Result) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting[index] = result
	for {
		next, ready := p.waiting[p.reported]
		if !ready {
			return
		}
		delete(p.waiting, p.reported)
		p.reported++
		p.report(next)
	}
}

func (p *pool) abandon(test string, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.trouble != nil {
		return
	}
	p.trouble = err
	p.report(Result{Outcome: regress.Outcome{Name: test}, Err: err})
	p.stop()
}
