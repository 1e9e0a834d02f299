package cosim_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/board/virtual"
	"slxs/internal/testkit/plant"
)

func inMonitor(old, replacement string) plant.Edit {
	return plant.Edit{File: "slxs_monitor.v", Old: old, New: replacement}
}

func inCore(old, replacement string) plant.Edit {
	return plant.Edit{File: "slxs_core.v", Old: old, New: replacement}
}

// The plusarg "monitor" chooses among these. They share a model with faults.
var monitorFaults = []plant.Edit{
	inMonitor("  wire [63:0] hash;", `wire [63:0] hash;
		integer fault;
		initial if (!$value$plusargs("monitor=%d", fault)) fault = 0;`),
	inMonitor("set_signature_o = data3_q;", "set_signature_o = fault == 1 ? {32'd0, data3_q[31:0]} : data3_q;"),
	inMonitor("set_pc_o = data1_q[31:16];", "set_pc_o = data1_q[31:16] & (fault == 2 ? 16'hfffb : 16'hffff);"),
	inMonitor("set_cycles_o = {", "set_cycles_o = {48{fault != 3}} & {"),
	inMonitor("set_clocks_o = data2_q[63:16];", "set_clocks_o = fault == 4 ? set_cycles_o : data2_q[63:16];"),
	inMonitor("data0_q[16:0] <= word_q;", "data0_q[16:0] <= word_q ^ {16'd0, fault == 5 && addr_o[7:0] == 8'h81 "+
		"|| fault == 6 && addr_o == 16'h4321};"),
	inMonitor("{32'd0, word_q}", "{32'd0, word_q[16] && fault != 7, word_q[15:0]}"),
	inMonitor("write_o = state_q == STORE;", "write_o = state_q == STORE && "+
		"!(fault == 8 && op == OP_WRITE && addr_o == 8) && !(fault == 9 && op == OP_FILL && addr_o == 16'h3000);"),
	inMonitor("signature_i[63:33]}", "signature_i[63] && fault != 10, signature_i[62:33]}"),
	inMonitor("{last_value_i, last_addr_i,", "{fault == 11 && cycles_i == 9 ? 17'd77 : last_value_i, last_addr_i,"),
}

// The plusarg "fault" chooses among these too.
var reportFaults = []plant.Edit{
	inCore("retire_value_o = value_q;",
		"retire_value_o = value_q ^ {16'd0, fault == 15 && b_q == 6 && value_q == 1000};"),
	inCore("retire_addr_o = b_q;", "retire_addr_o = fault == 16 && b_q == 6 && value_q == 1000 ? 16'd8 : b_q;"),
	{File: "slxs_bank.v", Old: "low[row_i] <= value_i[15:0];",
		New: "low[row_i] <= slxs_system.core.fault == 17 && slxs_system.core.hit ? 16'd5 : value_i[15:0];"},
	inCore("pc_q <= start_pc_i;", "pc_q <= fault == 18 && start_pc_i == 16 ? 16'd20 : start_pc_i;"),
}

func faultyModel(t *testing.T) *virtual.Model {
	return boardtest.Model(t, slices.Concat(faults, monitorFaults, reportFaults)...)
}

func TestNamesTheFaultyCommand(t *testing.T) {
	model := faultyModel(t)
	program := boardtest.Assemble(t, counter)
	const wrongValue = "+fault=1"
	for _, c := range []struct {
		monitor           int
		core              string
		options           cosim.Options
		command, evidence string
	}{
		{monitor: 1, core: wrongValue, command: "Set", evidence: "signature"},
		{monitor: 2, core: wrongValue, command: "Set", evidence: "PC"},
		{monitor: 3, core: wrongValue, command: "Set", evidence: "cycle count"},
		{monitor: 4, core: wrongValue, command: "Set", evidence: "clock count"},
		{monitor: 5, core: wrongValue, command: "Read", evidence: "0x0081"},
		{monitor: 6, options: cosim.Options{FullDump: true}, command: "Read", evidence: "0x4321"},
		{monitor: 7, command: "Hash", evidence: "disagrees with Read"},
		{monitor: 8, command: "Write", evidence: "0x0008"},
		{monitor: 9, command: "Fill", evidence: "0x3000"},
		{monitor: 10, options: cosim.Options{Every: 5}, command: "Query", evidence: "signature"},
		{monitor: 11, options: cosim.Options{Every: 9}, command: "Query", evidence: "cycle 9"},
	} {
		t.Run(fmt.Sprint(c.monitor), func(t *testing.T) {
			simulated := boardtest.Start(t, model, fmt.Sprint("+monitor=", c.monitor), cmp.Or(c.core, "+fault=0"))
			c.options.MaxCycles = copyCycle
			result := run(t, boardtest.Connect(t, simulated.Port(), board.Options{}), program.Image, c.options)
			d := divergenceOf(t, result, program)
			if d.Kind != cosim.Monitor || d.Cycle != 0 || d.Monitor.Command != c.command ||
				!strings.Contains(d.Monitor.Evidence, c.evidence) {
				t.Errorf("want %s blamed, with %q, got:\n%s", c.command, c.evidence, result.Explain(program))
			}
		})
	}
}
