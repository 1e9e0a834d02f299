package hint

import (
	"errors"

	"slxs/cmd/internal/load"
	"slxs/ihex"
)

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
