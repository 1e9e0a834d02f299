package refsim_test

import (
	"context"
	"fmt"

	"slxs/assembler"
	"slxs/refsim"
)

func Example() {
	program, err := assembler.Assemble("double.slxs", []byte("x: 21\n_main: _ADD, x, x;"), assembler.Options{})
	if err != nil {
		panic(err)
	}
	machine := refsim.New(program.Image)
	halted, _ := machine.Run(context.Background(), 1000)
	x, _ := program.Find("x")
	fmt.Println(halted, machine.Cycles, machine.Mem[x.Addr])
	// Output: true 4 42
}
