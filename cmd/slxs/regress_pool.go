package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"slxs/board"
	"slxs/board/regress"
)

// runTests shares the tests among boards, and reports them in order. Trouble with a board stops them all.
func runTests(ctx context.Context, t *target, boards int, tests []regress.Test, report func(regress.Outcome, error)) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var (
		taken    atomic.Int64
		workers  sync.WaitGroup
		mu       sync.Mutex
		waiting  = map[int]regress.Outcome{}
		reported int
		firstErr error
	)
	work := func(b *board.Board) (name string, err error) {
		for i := int(taken.Add(1) - 1); i < len(tests); i = int(taken.Add(1) - 1) {
			outcome, err := tests[i].Run(ctx, b)
			if err != nil {
				return tests[i].Name, fmt.Errorf("in %s: %w", tests[i].Name, err)
			}
			mu.Lock()
			for waiting[i] = outcome; waiting[reported].Name != ""; reported++ {
				report(waiting[reported], nil)
				delete(waiting, reported)
			}
			mu.Unlock()
		}
		return "", nil
	}
	for range boards {
		workers.Go(func() {
			var name string
			err := t.with(ctx, func(b *board.Board) (err error) {
				name, err = work(b)
				return err
			})
			mu.Lock()
			defer mu.Unlock()
			if err != nil && firstErr == nil {
				firstErr = err
				report(regress.Outcome{Name: cmp.Or(name, "board/connect")}, err)
				stop()
			}
		})
	}
	workers.Wait()
	for _, i := range slices.Sorted(maps.Keys(waiting)) {
		report(waiting[i], nil) // these finished while an earlier one met the trouble
	}
	return firstErr
}
