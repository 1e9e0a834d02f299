// Package hint tells the user what to do about an error, in terms of flags and commands.
// The libraries say only what happened, in typed errors.
package hint

import (
	"errors"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/vectors"
	"slxs/ihex"
	"slxs/internal/value"
)

// areas each return the text that follows an error's message, from its separator on, or "".
var areas = []func(error) string{forInput, forPort, forBoard, forBuild, forRun, forTest, forStanding}

// Message returns the error's message, followed by its hint if it has one.
func Message(err error) string {
	for _, area := range areas {
		if advice := area(err); advice != "" {
			return err.Error() + advice
		}
	}
	return err.Error()
}

// forInput covers programs that cannot be loaded.
func forInput(err error) string {
	var noExample *load.NoExampleError
	var staleCopies *load.StaleCopiesError
	var guestSource *load.GuestSourceError
	switch {
	case errors.Is(err, load.ErrNoProgram):
		return `; pass a source file, a folder of banks, a dump, or a name from "slxs examples"`
	case errors.As(err, &noExample) && noExample.Near == "":
		return `; "slxs examples" lists them`
	case errors.Is(err, load.ErrNotSource):
		return "; run, flash and cosim take it as it is"
	case errors.Is(err, load.ErrConstant):
		return "; use -D in place of --set"
	case errors.Is(err, load.ErrNotVerilog):
		return "; use -D in place of --define"
	case errors.Is(err, load.ErrOnlyVerilog):
		return "; add -D if the program should change too"
	case errors.Is(err, load.ErrNoConstants):
		return "; pass the source, or leave out -D"
	case errors.Is(err, load.ErrNoPadding):
		return "; -u is not used"
	case errors.Is(err, load.ErrNoBankFormat):
		return "; --input-format is not used"
	case errors.Is(err, load.ErrOverwritten):
		return "; leave out that --set"
	case errors.Is(err, load.ErrStaleDump):
		return `; "slxs asm" or "slxs -f" writes new ones`
	case errors.As(err, &staleCopies) && staleCopies.OfInput:
		return "; tie a copy to a field too, with --in, if it should change"
	case errors.As(err, &staleCopies):
		return "; --set a copy too, if it should change"
	case errors.Is(err, ihex.ErrAmbiguous):
		return "\npass --input-format word or --input-format byte"
	case errors.Is(err, load.ErrWhichMachine):
		return ", or pass --machine"
	case errors.As(err, &guestSource) && guestSource.Wanted == nil:
		return `; "slxs guest run" and "slxs guest asm" take it`
	case errors.As(err, &guestSource):
		return "; pass --machine " + guestSource.Machine.Name()
	case errors.Is(err, load.ErrOtherMachine):
		return "; leave out --machine"
	}
	return ""
}

// forTest covers tests that would check nothing.
func forTest(err error) string {
	var unfit *value.UnfitError
	switch {
	case errors.As(err, &unfit):
		return "\n--skip-unfit passes over the cases that do not fit, and counts them"
	case errors.Is(err, vectors.ErrOnlyResults):
		return "; name its prompt too, as in --vectors prompt.json --vectors expectedResults.json"
	case errors.Is(err, value.ErrNothingExpected):
		return "; add one to its source, or pass --expect or --vectors"
	case errors.Is(err, vectors.ErrNoOutput):
		return "\ntie them with --in VARIABLE=FIELD and --out VARIABLE=FIELD, or print the results with -p"
	case errors.Is(err, job.ErrSetOverridden):
		return "; leave out that --set, or the --in"
	case errors.Is(err, vectors.ErrUnclear):
		return "; say which with --in or --out"
	}
	return ""
}
