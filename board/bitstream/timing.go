package bitstream

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"slxs/internal/cache"
)

// ErrTiming reports a design that is too slow for the clock from its PLL.
var ErrTiming = errors.New("the design misses timing")

const reportFile, logFile = "report.json", "nextpnr.log"

// A report is what nextpnr tells of a placement.
type report struct {
	Fmax        map[string]struct{ Achieved, Constraint float64 }
	Utilization map[string]Usage
	Paths       []struct {
		From, To string // clock edges, or <async> for a pin
		Path     []segment
	} `json:"critical_paths"`

	fmaxMHz float64
}

// A segment is a part of a path: a cell's own delay, or a net to the cell To.
type segment struct {
	Delay float64 // in nanoseconds
	Net   string
	To    struct{ Cell string }
}

func (d *design) readReport(dir string) (*report, error) {
	var r report
	data, err := os.ReadFile(filepath.Join(dir, reportFile))
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read nextpnr's report: %w", err)
	}
	// nextpnr works the rate out from the PLL's settings, which checks the one that the board will report.
	for _, clock := range r.Fmax {
		if math.Abs(clock.Constraint*hzPerMHz/float64(d.clock.hz)-1) < 0.002 && len(r.Fmax) == 1 {
			r.fmaxMHz = clock.Achieved
			return &r, nil
		}
	}
	return nil, fmt.Errorf("nextpnr timed %v, not one clock of %d Hz; "+
		"check %s in the pin file, and the PLL in the top", r.Fmax, d.clock.hz, d.family.frequencyCommand)
}

// slowestPath returns the path between registers that sets the rate, or nil if the report has none.
func (r *report) slowestPath() (slowest []segment) {
	const pin = "<async>"
	for _, p := range r.Paths {
		if p.From != pin && p.To != pin && delayOf(p.Path) > delayOf(slowest) {
			slowest = p.Path
		}
	}
	return slowest
}

func delayOf(path []segment) (nanoseconds float64) {
	for _, s := range path {
		nanoseconds += s.Delay
	}
	return nanoseconds
}

// A timingMiss is ErrTiming with what the best placement showed. It holds no path of this machine, so it can be cached.
type timingMiss struct {
	ClockHz int
	FmaxMHz float64
	// AllowedHz is the clock to try next, or 0.
	AllowedHz int
	Path      []segment
	// Report is the content of the file ReportName.
	ReportName string
	Report     []byte
}

func (m *timingMiss) Error() string {
	const tenths = 10 // rounded down, so that a miss never reads as the clock's own rate
	return fmt.Sprintf("%v: it reaches %.1f MHz, and the clock is %g MHz",
		ErrTiming, math.Floor(m.FmaxMHz*tenths+1e-6)/tenths, float64(m.ClockHz)/hzPerMHz)
}

func (*timingMiss) Unwrap() error { return ErrTiming }

// newMiss takes the placement that nextpnr left in dir.
func (d *design) newMiss(r *report, dir string) (miss *timingMiss, err error) {
	miss = &timingMiss{ClockHz: d.clock.hz, FmaxMHz: r.fmaxMHz, Path: r.slowestPath()}
	if !d.Board.NoPLL {
		miss.AllowedHz = d.allowedBy(r.fmaxMHz)
	}
	for _, miss.ReportName = range []string{logFile, reportFile} {
		miss.Report, err = os.ReadFile(filepath.Join(dir, miss.ReportName))
		if err == nil {
			break
		}
	}
	return miss, err
}

// refuse returns the error for a miss. Only one that a lower ClockHz can cure is ErrTiming.
func (d *design) refuse(ctx context.Context, miss *timingMiss) error {
	details, err := d.explain(ctx, miss)
	switch {
	case err != nil:
		return err
	case d.Board.NoPLL:
		return fmt.Errorf("%v; no image was written. The top has no PLL, so give it a slower clock\n%s", miss, details)
	case miss.AllowedHz == 0:
		return fmt.Errorf("%v; no image was written\n%s\n"+
			"The PLL has no rate that is slow enough and gives %d baud; its lowest is %g MHz",
			miss, details, d.Baud, float64(d.family.slowestHz)/hzPerMHz)
	}
	return fmt.Errorf("%w; no image was written\n%s\nThat allows a clock of %g MHz",
		miss, details, float64(miss.AllowedHz)/hzPerMHz)
}

// explain shows the slowest path, and puts the full report in the cache, where it outlives the run.
func (d *design) explain(ctx context.Context, miss *timingMiss) (string, error) {
	key := cache.Key("timing", map[string][]byte{miss.ReportName: miss.Report})
	dir, err := cache.Dir(ctx, key, func(dir string) error {
		return os.WriteFile(filepath.Join(dir, miss.ReportName), miss.Report, 0o666)
	})
	if err != nil {
		return "", err
	}
	whole := "the full report is in " + filepath.Join(dir, miss.ReportName)
	if len(miss.Path) == 0 {
		return whole, nil
	}

	missed, err := d.at(miss.ClockHz)
	if err != nil {
		return "", err
	}
	names, err := missed.readNames(ctx)
	if err != nil {
		return "", err
	}
	const nanoseconds = 1e9
	return fmt.Sprintf("the slowest path takes %.1f ns, and a clock lasts %.1f:\n%s%s",
		delayOf(miss.Path), nanoseconds/float64(miss.ClockHz), names.show(miss.Path), whole), nil
}
