package bitstream

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
)

const hzPerMHz = 1_000_000

// A pll is a setting of the PLL, as parameters of the top.
type pll struct {
	hz         int
	parameters map[string]int
}

func (p pll) mhz() float64 { return float64(p.hz) / hzPerMHz }

// nearest returns the first setting that is nearest to wantHz.
func nearest(settings []pll, wantHz int) (best pll) {
	miss := func(p pll) int { return max(p.hz-wantHz, wantHz-p.hz) }
	for _, p := range settings {
		if miss(p) < miss(best) {
			best = p
		}
	}
	return best
}

// at returns a copy of the design with the clock nearest to hz.
func (d design) at(hz int) (_ *design, err error) {
	d.clock = nearest(d.family.plls(d.Board.InputHz), hz)
	if d.Board.NoPLL {
		d.clock = pll{hz: d.Board.InputHz}
	}
	d.divider, err = uartDivider(d.clock.hz, d.Baud)
	return &d, err
}

// uartDivider returns the clocks in a bit, as slxs_system rounds them, if the UART works with that.
func uartDivider(clockHz, baud int) (int, error) {
	const least, most = 8, 65536
	const tolerance = 0.02 // what the UART is tested to bear
	divider := (clockHz + baud/2) / baud
	if divider < least || divider > most || math.Abs(float64(clockHz)/float64(divider*baud)-1) > tolerance {
		return 0, fmt.Errorf("a clock of %g MHz cannot give %d baud: a bit must be %d to %d clocks, to within 2%%; "+
			"115200, 921600, 1000000 and 3000000 work at 24 and 30 MHz",
			float64(clockHz)/hzPerMHz, baud, least, most)
	}
	return divider, nil
}

// allowedBy returns the clock to try for a design that reached fmaxMHz, or 0 if none gives the baud rate.
// Each clock is placed anew, and may come out slower, so it leaves a margin if it can. It prefers whole megahertz,
// which give the most serial rates.
func (d *design) allowedBy(fmaxMHz float64) int {
	const (
		margin     = 0.97
		roundPrice = 0.85 // the least part of the best rate that is worth keeping for a whole number
	)
	fmaxHz := fmaxMHz * hzPerMHz
	var possible, safe, whole int
	for _, p := range d.family.plls(d.Board.InputHz) {
		_, err := uartDivider(p.hz, d.Baud)
		if err != nil || p.hz < d.family.slowestHz || float64(p.hz) > fmaxHz {
			continue
		}
		possible = max(possible, p.hz)
		if float64(p.hz) > margin*fmaxHz {
			continue
		}
		safe = max(safe, p.hz)
		if p.hz%hzPerMHz == 0 {
			whole = max(whole, p.hz)
		}
	}
	switch {
	case safe == 0:
		return possible
	case float64(whole) < roundPrice*float64(safe):
		return safe
	}
	return whole
}

const choiceFile = "choice.json"

// A choice is the rate that met timing, and what was found at each rate that did not.
type choice struct {
	ClockHz int
	Misses  []*timingMiss
}

// buildFastest returns the image for the first rate that meets timing. The choice is cached, since a miss is not.
func (d *design) buildFastest(ctx context.Context) (*Image, error) {
	searched := false
	dir, err := d.stage(ctx, "clock", append([]string{"by measure"}, seeds...), []string{choiceFile},
		func(dir string) error {
			searched = true
			found, err := d.search(ctx)
			if err != nil {
				return err
			}
			data, err := json.Marshal(found)
			if err != nil {
				return err
			}
			return os.WriteFile(filepath.Join(dir, choiceFile), data, 0o666)
		})
	if err != nil {
		return nil, err
	}

	var chosen choice
	data, err := os.ReadFile(filepath.Join(dir, choiceFile))
	if err == nil {
		err = json.Unmarshal(data, &chosen)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the cached choice of clock: %w", err)
	}
	if !searched {
		for _, miss := range chosen.Misses {
			if err := d.announce(ctx, miss); err != nil {
				return nil, err
			}
		}
	}
	fastest, err := d.at(chosen.ClockHz)
	if err != nil {
		return nil, err
	}
	return fastest.build(ctx)
}

func (d *design) search(ctx context.Context) (choice, error) {
	var misses []*timingMiss
	for {
		_, err := d.build(ctx)
		var miss *timingMiss
		if !errors.As(err, &miss) {
			return choice{ClockHz: d.clock.hz, Misses: misses}, err
		}
		misses = append(misses, miss)
		if err := d.announce(ctx, miss); err != nil {
			return choice{}, err
		}
		d, err = d.at(miss.AllowedHz)
		if err != nil {
			return choice{}, err
		}
	}
}

// announce tells of a miss that a slower clock follows.
func (d *design) announce(ctx context.Context, miss *timingMiss) error {
	details, err := d.explain(ctx, miss)
	if err != nil {
		return err
	}
	d.Step(fmt.Sprintf("%v; building it at %g MHz instead\n%s", miss, float64(miss.AllowedHz)/hzPerMHz, details))
	return nil
}
