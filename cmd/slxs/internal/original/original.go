// Package original takes the flags of the 2016 Python tool, and prints what that printed.
package original

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/ihex"
	"slxs/internal/atomicfile"
)

var (
	dumpPath   = filepath.Join(load.DefaultDir, load.DumpFile)
	resultPath = filepath.Join(load.DefaultDir, "simulator_output.txt")
)

// Do runs the stages. They pass their work on through files, so each also runs alone.
func (c *Call) Do(ctx context.Context, con *console.Console) error {
	for _, warning := range c.unused() {
		con.Warn(warning)
	}
	if c.simulate && load.HoldsDump(resultPath) {
		if err := atomicfile.Remove(resultPath); err != nil {
			return err
		}
	}
	if c.source != "" {
		if err := c.assembleStage(con); err != nil {
			return err
		}
	}
	if c.writeBanks {
		if err := bankStage(con); err != nil {
			return err
		}
	}
	if c.simulate {
		return c.simulateStage(ctx, con)
	}
	if len(c.printed) > 0 {
		con.Warn(errors.New("-p prints nothing without -s"))
	}
	return nil
}

func (c *Call) assembleStage(con *console.Console) error {
	source := job.Input{Name: c.source, Options: c.load}
	source.BankFormat = ihex.Detect // it is for the banks
	if c.simulate {
		source.Outputs = []string{resultPath}
	}
	p, err := job.Asm{Source: source, Dir: load.DefaultDir, SkipBanks: true}.Do(con)
	if err != nil {
		return err
	}
	report.Sizes(con, p.Assembly)
	con.Printf("Wrote %s\n", dumpPath)
	return nil
}

func bankStage(con *console.Console) error {
	if !load.Exists(dumpPath) {
		return fmt.Errorf("-f needs %s; make it with -i SOURCE", dumpPath)
	}
	err := atomicfile.Update(load.DefaultDir, func() (map[string][]byte, error) {
		image, err := load.Dump(dumpPath)
		if err != nil {
			return nil, err
		}
		return job.EncodeBanks(image, ihex.Word, load.DefaultDir)
	})
	if err != nil {
		return err
	}
	con.Printf("Wrote mem0.hex to mem3.hex in %s\n", load.DefaultDir)
	return nil
}

func (c *Call) simulateStage(ctx context.Context, con *console.Console) error {
	if !load.HasBanks(load.DefaultDir) {
		return errors.New("-s needs mem0.hex to mem3.hex in " + load.DefaultDir + "; make them with -i SOURCE -f")
	}
	banks := job.Input{Name: load.DefaultDir, Options: c.load}
	banks.Constants, banks.PadLiterals = nil, false // they were for the source
	ending, err := job.Run{Program: banks, MaxCycles: c.maxCycles}.Do(ctx, con)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(resultPath, ending.Dump()); err != nil {
		return err
	}
	con.Printf("Number of cycles: %d\nWrote %s", ending.Cycles, resultPath)
	printVariables(con, ending, c.printed)
	return ending.Err()
}

func printVariables(con *console.Console, ending *job.Ending, names []string) {
	if len(names) > 0 {
		con.Printf("\nVariables")
	}
	before := ending.Program.Image.Memory()
	show := func(name string, addr slxs.Addr) {
		con.Printf("%s:\nBefore: %04x\nAfter: %04x", name, before[addr], ending.Memory[addr])
	}
	for _, name := range names {
		symbol, err := ending.Program.Symbols.Variable(name)
		if err != nil {
			con.Warn(fmt.Errorf("-p: %w", err))
			continue
		}
		show(name, symbol.Addr)
		first, _ := symbol.Words()
		for i := range symbol.Len {
			show(fmt.Sprintf("%s(%d)", name, i), first+slxs.Addr(i))
		}
	}
}
