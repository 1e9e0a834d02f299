package virtual

import (
	"fmt"
	"strings"
)

// A Failure is the design's own verdict: a failed assertion, $error, $fatal, $stop or $finish.
// A file that $readmemh cannot find is one too.
type Failure struct {
	// Text is what the design said.
	Text string
	// File and Line are the place in the Verilog. File is "" if that is not known.
	File string
	Line int
	// When names the cycle, or says as much as is known of it.
	When string
	// Cycle is the one in which the core was running, counted from 1. It is 0 if there is none, or it is not known.
	Cycle uint64
}

func (f *Failure) Error() string {
	message := strings.TrimSpace("the design failed "+f.When) + ": " + f.Text
	if f.File == "" {
		return message
	}
	return fmt.Sprintf("%s:%d: %s", f.File, f.Line, message)
}
