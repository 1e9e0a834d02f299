//go:build unix

package board_test

import (
	"context"
	"fmt"

	"slxs"
	"slxs/assembler"
	"slxs/board"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/rtl"
)

func Example() {
	check := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	ctx := context.Background()
	program, err := assembler.Assemble("double.slxs", []byte("x: 21\n_main: _ADD, x, x;"), assembler.Options{})
	check(err)

	// With a real board, skip the model, and connect to port.Auto or "/dev/ttyUSB1".
	model, err := virtual.Build(ctx, virtual.Options{})
	check(err)
	simulated, err := model.Start(virtual.Power{})
	check(err)
	defer simulated.Close()

	b, err := port.Connect(ctx, simulated.Port(), rtl.DefaultBaud, board.Options{})
	check(err)
	defer b.Close()
	check(b.Flash(ctx, program.Image))
	state, err := b.Run(ctx, 1000, nil)
	check(err)

	memory := new(slxs.Memory)
	check(b.Read(ctx, memory, board.Range{End: len(program.Image)}))
	x, _ := program.Find("x")
	fmt.Println(state.Halted, state.Cycles, state.Clocks, memory[x.Addr])
	// Output: true 4 20 42
}
