package suite

import (
	"context"
	"fmt"

	"slxs/board/regress"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// run reports every test, and returns the first that failed, if any did.
func (r Regression) run(
	ctx context.Context, t *target.Target, boards int, tests []regress.Test, listener notice.Listener,
) (failure *Result, err error) {
	testing, stop := context.WithCancel(ctx)
	defer stop()
	reported := map[string]bool{}
	stopped, troubled := false, false
	err = r.runPool(testing, t, min(boards, len(tests)), tests, func(result Result) {
		if stopped {
			return
		}
		if err := r.save(&result); err != nil {
			listener.Warn(fmt.Errorf("%s is not saved: %w", result.Name, err))
		}
		r.Finished(result)
		reported[result.Name] = true
		troubled = troubled || result.Err != nil
		listener.Progress("testing", uint64(min(len(reported), len(tests))), uint64(len(tests)))
		if result.Fault != nil && failure == nil {
			failure = &result
		}
		stopped = r.FailFast && failure != nil
		if stopped {
			stop()
		}
	})
	if !stopped || troubled {
		return failure, err
	}
	for _, test := range tests {
		if !reported[test.Name] {
			r.Finished(Result{Outcome: regress.Outcome{Name: test.Name}, Skipped: true})
		}
	}
	return failure, ctx.Err()
}
