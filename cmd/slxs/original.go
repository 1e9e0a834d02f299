package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"slxs"
	"slxs/ihex"
	"slxs/internal/atomicfile"
	"slxs/refsim"
)

const resultFile = "simulator_output.txt"

// original runs the stages of the 2016 tool. They pass their work on through files, so each also runs alone.
func (con *console) original(ctx context.Context, args []string) error {
	call, err := parseOriginal(args)
	if err != nil {
		return err
	}
	if call.help {
		return con.app().RunContext(ctx, []string{"slxs", "--help"})
	}
	l := loader{con, call.padLiterals, call.format}
	if call.source != "" {
		if err := l.assembleStage(call.source); err != nil {
			return err
		}
	}
	if call.writeBanks {
		if err := l.bankStage(); err != nil {
			return err
		}
	}
	if call.simulate {
		return l.simulateStage(ctx, call)
	}
	if len(call.printed) > 0 {
		con.notef("slxs: warning: -p prints nothing without -s")
	}
	return nil
}

func (l loader) assembleStage(source string) error {
	result, err := l.assembleFile(source)
	if err != nil {
		return err
	}
	if err := writeImage(outputDir, source, &result.Program, map[string][]byte{}); err != nil {
		return err
	}
	l.printSizes(result)
	l.printf("Wrote %s\n", filepath.Join(outputDir, imageFile))
	return nil
}

func (l loader) bankStage() error {
	path := filepath.Join(outputDir, imageFile)
	if !exists(path) {
		return fmt.Errorf("-f needs %s; make it with -i SOURCE", path)
	}
	image, err := readDump(path)
	if err != nil {
		return err
	}
	files, err := ihex.Encode(image, ihex.Word)
	if err == nil {
		err = atomicfile.WriteAll(outputDir, files)
	}
	if err == nil {
		l.printf("Wrote mem0.hex to mem3.hex in %s\n", outputDir)
	}
	return err
}

func (l loader) simulateStage(ctx context.Context, call originalCall) error {
	if !exists(filepath.Join(outputDir, ihex.BankFile(0))) {
		return errors.New("-s needs mem0.hex to mem3.hex in " + outputDir + "; make them with -i SOURCE -f")
	}
	p, err := l.load(outputDir)
	if err != nil {
		return err
	}
	machine := refsim.New(p.Image)
	if err := l.simulate(ctx, machine, call.maxCycles); err != nil {
		return err
	}
	path := filepath.Join(outputDir, resultFile)
	if err := atomicfile.Write(path, machine.Mem.Dump(len(p.Image))); err != nil {
		return err
	}
	l.printf("Number of cycles: %d\nWrote %s", machine.Cycles, path)
	l.printOriginalVariables(p, splitNames(call.printed), &machine.Mem)
	if !machine.Halted() {
		return limitError(machine.Cycles)
	}
	return nil
}

func (con *console) printOriginalVariables(p *program, names []string, after *slxs.Memory) {
	if len(names) > 0 {
		con.printf("\nVariables")
	}
	before := p.Image.Memory()
	show := func(name string, addr slxs.Addr) {
		con.printf("%s:\nBefore: %04x\nAfter: %04x", name, before[addr], after[addr])
	}
	for _, name := range names {
		symbol, err := p.lookUp("-p", name)
		if err != nil {
			con.notef("slxs: warning: %v", err)
			continue
		}
		show(name, symbol.Addr)
		for i := range symbol.Len {
			show(fmt.Sprintf("%s(%d)", name, i), symbol.Addr+1+slxs.Addr(i))
		}
	}
}
