package suite

import "slxs/cmd/internal/target"

// replay returns what it takes to have a failure again.
func (r Result) replay() target.Run {
	return target.Run{
		PowerSeed: r.PowerSeed, Image: r.Replay, Options: r.Fault.Options, Result: r.Fault.Mismatch, Failed: r.failed,
	}
}
