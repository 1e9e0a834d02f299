package target

import (
	"fmt"
	"slices"

	"slxs/board/bitstream"
	"slxs/board/virtual"
)

// A BoardRate is the rate of some boards' images.
type BoardRate struct {
	virtual.Rate
	Boards []string
}

// lineModules are those whose work depends on the divider.
var lineModules = []string{"slxs_system", "slxs_uart_rx", "slxs_uart_tx"}

// UntriedRates returns the rates of the boards, if the project brings a UART or a system of its own. The stock ones
// have tests at those rates. It warns of a board whose rate cannot be told.
func (t *Target) UntriedRates() (rates []BoardRate) {
	project := t.design.Project
	isOwn := func(module string) bool { return !project.HasStock(module) }
	if project == nil || t.image != nil || !slices.ContainsFunc(lineModules, isOwn) {
		return nil
	}
	for _, name := range project.BoardNames() {
		rate, err := t.rateOf(name)
		if err != nil {
			t.listener.Warn(fmt.Errorf("the UART is not tried at the rate of the board %s: %w", name, err))
			continue
		}
		index := slices.IndexFunc(rates, func(known BoardRate) bool { return known.Rate == rate })
		if index < 0 {
			index = len(rates)
			rates = append(rates, BoardRate{Rate: rate})
		}
		rates[index].Boards = append(rates[index].Boards, name)
	}
	return rates
}

func (t *Target) rateOf(name string) (rate virtual.Rate, err error) {
	fpga, err := t.design.Project.Board(name)
	if err != nil {
		return rate, err
	}
	rate.ClockHz, rate.Baud, err = bitstream.Options{Board: fpga, Project: t.design.Project}.Rate()
	return rate, err
}

// AtRate returns a target for the same design at a real board's rate. It has yet to be built.
func (t *Target) AtRate(rate virtual.Rate) *Target {
	design := virtual.Options{Project: t.design.Project, Rate: rate}
	return &Target{Choice: t.Choice, listener: t.listener, design: design, messages: t.messages}
}

// atRate describes a rate for a message, with a space before it.
func atRate(rate virtual.Rate) string {
	if rate == (virtual.Rate{}) {
		return ""
	}
	return fmt.Sprint(" at divider ", rate.Divider())
}
