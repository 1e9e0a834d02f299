package suite

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"reflect"

	"slxs"
	"slxs/board/regress"
	"slxs/cmd/internal/load"
	"slxs/guest"
)

const workloadSteps = 1_000_000

// guestWorkloads returns a test for each machine: its interpreter must give what its Go machine does.
func guestWorkloads(ctx context.Context) ([]regress.Test, error) {
	var tests []regress.Test
	for _, machine := range load.GuestMachines() {
		test, err := guestWorkload(ctx, machine)
		if err != nil {
			return nil, err
		}
		tests = append(tests, test)
	}
	return tests, nil
}

func guestWorkload(ctx context.Context, machine guest.Machine) (regress.Test, error) {
	p, input, err := machine.Workload()
	if err != nil {
		return regress.Test{}, err
	}
	hosted, err := guest.Host(p, input, workloadSteps)
	if err != nil {
		return regress.Test{}, err
	}
	check := func(_ *slxs.Program, memory *slxs.Memory) error {
		want, err := guest.Run(ctx, p, bytes.NewReader(input), io.Discard, workloadSteps)
		if err != nil {
			return err
		}
		if got := hosted.Result(memory); !reflect.DeepEqual(got, want) {
			return fmt.Errorf("the interpreter gives %+v, and the Go machine %+v", got, want)
		}
		return nil
	}
	return regress.Test{
		Name:    "guest/" + machine.Name(),
		Program: func() (*slxs.Program, error) { return &hosted.Program, nil },
		Check:   check,
	}, nil
}
