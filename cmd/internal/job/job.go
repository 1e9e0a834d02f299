// Package job does the work of the commands. Each has a plain struct with a Do method, which
// returns a result or a typed error. Nothing here knows of flags or of a terminal.
package job

import (
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
)

// An Input is a program to load.
type Input struct {
	Name string
	load.Options
}

// Load loads the program, and passes its warnings on.
func (in Input) Load(listener notice.Listener) (*load.Program, error) {
	p, err := load.Any(in.Name, in.Options)
	warn(listener, p.Warnings)
	return p, err
}

func warn(listener notice.Listener, warnings []error) {
	for _, warning := range warnings {
		listener.Warn(warning)
	}
}
