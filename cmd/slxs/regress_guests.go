package main

import (
	"bytes"
	"fmt"
	"io"
	"reflect"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/board/regress"
	"slxs/guest"
)

// guestWorkloads returns a regression test for each machine: its interpreter must give what its Go machine does.
func guestWorkloads(c *cli.Context) (tests []regress.Test, err error) {
	for _, machine := range guestMachines {
		p, input, err := machine.Workload()
		if err != nil {
			return nil, err
		}
		hosted, err := guest.Host(p, input, defaultMaxSteps)
		if err != nil {
			return nil, err
		}
		tests = append(tests, regress.Test{
			Name:    "guest/" + machine.Name(),
			Program: func() (*slxs.Program, error) { return &hosted.Program, nil },
			Check: func(_ *slxs.Program, memory *slxs.Memory) error {
				want, err := guest.Run(c.Context, p, bytes.NewReader(input), io.Discard, defaultMaxSteps)
				if got := hosted.Result(memory); err == nil && !reflect.DeepEqual(got, want) {
					err = fmt.Errorf("the interpreter gives %+v, and the Go machine %+v", got, want)
				}
				return err
			},
		})
	}
	return tests, nil
}
