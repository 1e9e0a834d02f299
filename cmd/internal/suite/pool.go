package suite

import (
	"context"
	"maps"
	"slices"
	"sync"

	"slxs/board/regress"
	"slxs/cmd/internal/target"
)

// connecting stands for the test in hand while a board has none yet.
const connecting = "board/connect"

// A pool shares tests among boards, and reports them in order.
type pool struct {
	tests  []regress.Test
	seed   uint64
	report func(Result)
	stop   context.CancelFunc

	mu       sync.Mutex
	taken    int
	reported int
	waiting  map[int]Result // finished, while an earlier test is not
	trouble  error
	outside  *outsideFailure
}

// runPool returns the first trouble with a board, which stops them all.
func (r Regression) runPool(
	ctx context.Context, t *target.Target, boards int, tests []regress.Test, report func(Result),
) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	p := &pool{tests: tests, seed: r.Seed, report: report, stop: stop, waiting: map[int]Result{}}
	var workers sync.WaitGroup
	for range boards {
		workers.Go(func() { p.work(ctx, t) })
	}
	workers.Wait()
	for _, index := range slices.Sorted(maps.Keys(p.waiting)) {
		report(p.waiting[index]) // these finished while an earlier one met the trouble
	}
	if p.outside != nil {
		report(p.outside.result)
	}
	return p.trouble
}

func (p *pool) work(ctx context.Context, t *target.Target) {
	if !t.Simulated() {
		p.useOneBoard(ctx, t)
		return
	}
	for {
		index, ok := p.take()
		if !ok {
			return
		}
		p.runAlone(ctx, t, index)
		if ctx.Err() != nil {
			p.abandon(p.tests[index].Name, ctx.Err())
			return
		}
	}
}

func (p *pool) take() (index int, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	index = p.taken
	p.taken++
	return index, index < len(p.tests)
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
