// Package notice lets long work tell its caller how it goes, without knowing of a terminal.
package notice

// A Listener hears of work under way. Several goroutines may call it at once.
type Listener interface {
	// Warn reports something that may be a mistake. The work goes on.
	Warn(error)
	// Step reports a choice that was made, or a slow step that starts.
	Step(string)
	// Progress reports how far a task has come. A total of 0 means unknown, and done then counts cycles.
	Progress(task string, done, total uint64)
}

// WithoutProgress returns a listener that passes on all but Progress.
func WithoutProgress(l Listener) Listener { return withoutProgress{l} }

type withoutProgress struct{ Listener }

func (withoutProgress) Progress(string, uint64, uint64) {}
