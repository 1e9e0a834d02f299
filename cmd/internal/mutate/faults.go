package main

import (
	"fmt"
	"math/rand/v2"

	"slxs"
)

// The groups of the regression that are meant to catch the planted faults.
const (
	hazard = "hazard" // between instructions, and between runs
	stream = "stream" // rare operands
)

func plots() []plot { return []plot{builtInCore(), tracker(), bufferedCore(), cachedCore()} }

// rareOperands flips a bit of the result when 20 given bits of the three operands have given values.
func rareOperands(count int, seed uint64, operands, right string) (faults []fault) {
	const givenBits = 20
	random := rand.New(rand.NewPCG(seed, seed))
	for number := 1; number <= count; number++ {
		var mask uint64
		for _, bit := range random.Perm(3 * slxs.WordBits)[:givenBits] {
			mask |= 1 << bit
		}
		faults = append(faults, fault{
			name: fmt.Sprint("rare operands ", number), variants: 1, group: stream, at: "mixed = ",
			when:  fmt.Sprintf("(%s & 51'h%x) == 51'h%x", operands, mask, random.Uint64()&mask),
			wrong: right + " ^ 17'd1",
		})
	}
	return faults
}

// builtInExtras follow the built-in core as a bypass and a cache would.
const builtInExtras = `
  // The last write, and whether a run has since stopped, halted or started.
  reg written, stopped, halted, started;
  reg [15:0] a, written_addr;
  reg [16:0] written_value;
  // One entry for operand c, filled when c is neither a nor b. No write clears it.
  reg cached, overwritten;
  reg [15:0] cached_addr;
  reg [16:0] cached_value;
  always @(posedge clk_i) begin
    if (state_q == READ_A) a <= word0_i[15:0];
    if (finished_q && !commit_q && !halt_o) stopped <= 1;
    if (halt_o) halted <= 1;
    if (start_i) {started, cached} <= 2'b10;
    if (write_o) begin
      {written, stopped, halted, started} <= 4'b1000;
      {written_addr, written_value} <= {b_q, value_o};
      if (b_q == cached_addr) overwritten <= 1;
      if (c_q != a && c_q != b_q && !(cached && c_q == cached_addr))
        {cached, overwritten, cached_addr, cached_value} <= {2'b10, c_q, word0_i};
    end
    if (rst_i) {written, cached} <= 0;
  end
`

func builtInCore() plot {
	const (
		bypassed = "diff_q ^ written_value"
		atHalt   = "halt_o = "
		selfJump = "finished_q && self_jump_q"
	)
	faults := []fault{
		{
			name: "no write clears the cache of c", variants: 1, group: hazard, at: "mixed = ",
			when: "cached && c_q == cached_addr", wrong: "diff_q ^ cached_value",
		}, {
			name: "the cache of c ignores a bit", variants: 16, group: hazard, at: "mixed = ",
			when: "cached && !overwritten && (c_q ^ cached_addr) == 1 << K", wrong: "diff_q ^ cached_value",
		}, {
			name: "the bypass to c ignores a bit", variants: 16, group: hazard, at: "mixed = ",
			when: "written && !started && (c_q ^ written_addr) == 1 << K", wrong: bypassed,
		}, {
			name: "no stop clears the bypass to c", variants: 1, group: hazard, at: "mixed = ",
			when: "written && !halted && c_q == written_addr", wrong: bypassed,
		}, {
			name: "no halt clears the bypass to c", variants: 1, group: hazard, at: "mixed = ",
			when: "written && !stopped && c_q == written_addr", wrong: bypassed,
		}, {
			name: "no stop clears the bypass to a", variants: 1, group: hazard, at: "mem_a_q <= ",
			when: "written && !halted && a == written_addr", wrong: "written_value",
		}, {
			name: "a halt looks at the word after its write", variants: 1, group: hazard, at: atHalt,
			when: "c_q == a && b_q != a", wrong: selfJump + " && value_q == mem_b_q && word0_i == mem_a_q",
		}, {
			name: "a halt ignores a bit of the value", variants: 17, group: hazard, at: atHalt,
			when: "(value_q ^ mem_b_q) == 1 << K", wrong: selfJump,
		}, {
			name: "a halt ignores a bit of the target", variants: 16, group: hazard, at: "self_jump_q <= ",
			when: "(d_q[15:0] ^ pc_q) == 1 << K", wrong: "taken",
		}, {
			name: "a halt needs no taken branch", variants: 1, group: hazard, at: "self_jump_q <= ",
			wrong: "d_q[15:0] == pc_q",
		}, {
			name: "a halt needs a zero", variants: 1, group: hazard, at: atHalt,
			when: "diff_q != 0", wrong: "0",
		}, {
			name: "a halt needs no shift", variants: 1, group: hazard, at: atHalt,
			when: "d_q[16]", wrong: "0",
		},
	}
	faults = append(faults, rareOperands(6, 1, "{mem_a_q, mem_b_q, word0_i}", "diff_q ^ word0_i")...)
	return plot{name: "built-in", path: "rtl/slxs_core.v", extras: builtInExtras, faults: faults}
}

func tracker() plot {
	return plot{name: "tracker", path: "rtl/slxs_tracker.v", faults: []fault{{
		name: "a stop of a halted core is kept", variants: 1, group: hazard, at: "stop_q <= 1'b0",
		when: "halted_o", wrong: "stop_q",
	}}}
}

func bufferedCore() plot {
	const (
		// read numbers the seven reads of an instruction: its four words, and then a, b and c.
		read = "(state_q == READ_A ? w : w == 0 && state_q >= READ_B && state_q <= EXECUTE ? state_q + 1 : 7)"
		hit  = "hits[e] = "
	)
	faults := []fault{
		{
			name: "one read has no bypass from one entry", variants: 7 * 4, group: hazard, at: hit,
			when: read + " == K / 4 && e == K % 4", wrong: "0",
		}, {
			name: "one read ignores a bit of one entry", variants: 7 * 16, group: hazard, at: hit,
			when: read + " == K / 16 && e == (K + K / 16) % 4 && apart == 1 << K % 16", wrong: "valid_q[e]",
		}, {
			name: "one read prefers an older entry", variants: 7, group: hazard, at: "fresh[17*w+:17] = ",
			when: read + " == K && hits[0] && hits[2]", wrong: "values_q[34+:17]",
		}, {
			name: "the bypass to an operand loses bit 16", variants: 3, group: hazard, at: "fresh[17*w+:17] = ",
			when: read + " == 4 + K", wrong: "{stored[16], youngest[15:0]}",
		}, {
			name: "the bypass to d loses the shift", variants: 1, group: hazard, at: "d_q <= fresh",
			wrong: "{word3_i[16], fresh[51+:16]}",
		}, {
			name: "the bypass to d has only the shift", variants: 1, group: hazard, at: "d_q <= fresh",
			wrong: "{fresh[67], word3_i[15:0]}",
		}, {
			name: "the address of a fetched word loses a carry", variants: 15, group: hazard, at: "address = ",
			when: "asked_q % (2 << K) + w >= 2 << K", wrong: "asked_q + OFFSET - (2 << K)",
		}, {
			name: "a merge ignores a bit", variants: 16, group: hazard, at: "merges = ",
			when: "(tags_q[15:0] ^ b_q) == 1 << K", wrong: "valid_q[0]",
		}, {
			name: "a merge keeps the older value", variants: 1, group: hazard, at: "values_q[16:0] <= ",
			wrong: "values_q[16:0]",
		}, {
			name: "a halt drains nothing", variants: 1, group: hazard, at: "drained = ",
			when: "halting_q", wrong: "1",
		}, {
			name: "a stop drains nothing", variants: 1, group: hazard, at: "drained = ",
			when: "!halting_q", wrong: "1",
		}, {
			name: "a drain does not wait for the youngest entry", variants: 1, group: hazard, at: "drained = ",
			wrong: "!valid_q[OLDEST]",
		},
	}
	faults = append(faults, rareOperands(2, 2, "{mem_a_q, mem_b_q, word}", "difference ^ word")...)
	return plot{
		name: "buffered", path: "rtl/testdata/cores/buffered/slxs_core.v", anyClocks: true,
		resize: [2]string{"DEPTH = 2", "DEPTH = 4"}, faults: faults,
	}
}

func cachedCore() plot {
	const (
		atHalt  = "halt_o"
		atStop  = "state_q == EXECUTE && !commit_i && !halts"
		written = "slots_written[s] = "
	)
	faults := []fault{
		{
			name: "one operand ignores a bit of a line's tag", variants: 3 * 14, group: hazard, at: "line_hit = ",
			when: "operand_q == K / 14 && line_apart == 1 << K % 14", wrong: "lines_valid_q[wanted[1:0]]",
		}, {
			name: "a write ignores a bit of a line's tag", variants: 14, group: hazard, at: "line_written = ",
			when: "(line_tags_q[b[1:0]] ^ b[15:2]) == 1 << K", wrong: "write_o",
		}, {
			name: "a write misses one line", variants: 4, group: hazard, at: "line_written = ",
			when: "b[1:0] == K", wrong: "0",
		}, {
			name: "a shifted write misses the lines", variants: 1, group: hazard, at: "line_written = ",
			when: "d[16]", wrong: "0",
		}, {
			name: "a write that branches misses the lines", variants: 1, group: hazard, at: "line_written = ",
			when: "next_pc != pc_q + 16'd4", wrong: "0",
		}, {
			name: "one slot ignores a bit of the PC", variants: 4 * 16, group: hazard, at: "slot_hits[s] = ",
			when: "s == K / 16 && slot_apart == 1 << K % 16", wrong: "slots_valid_q[s]",
		}, {
			name: "a write to one word misses one slot", variants: 4 * 4, group: hazard, at: written,
			when: "s == K / 4 && offset == K % 4", wrong: "0",
		}, {
			name: "a write misses a slot across a carry", variants: 15, group: hazard, at: written,
			when: "b >> K + 1 != slot_pcs_q[16*s+:16] >> K + 1", wrong: "0",
		}, {
			name: "a write misses a slot across the end of memory", variants: 1, group: hazard, at: written,
			when: "b < slot_pcs_q[16*s+:16]", wrong: "0",
		}, {
			name: "only a halt empties the lines", variants: 1, group: hazard, at: "empty_lines = ", wrong: atHalt,
		}, {
			name: "only a stop empties the lines", variants: 1, group: hazard, at: "empty_lines = ", wrong: atStop,
		}, {
			name: "only a halt empties the slots", variants: 1, group: hazard, at: "empty_slots = ", wrong: atHalt,
		}, {
			name: "only a stop empties the slots", variants: 1, group: hazard, at: "empty_slots = ", wrong: atStop,
		}, {
			name: "only a start at 0 empties the lines", variants: 1, group: hazard, at: "empty_lines = ",
			when: "start_pc_i != 0", wrong: "0",
		}, {
			name: "only a start at 0 empties the slots", variants: 1, group: hazard, at: "empty_slots = ",
			when: "start_pc_i != 0", wrong: "0",
		},
	}
	faults = append(faults, rareOperands(2, 3, "{mem_a_q, mem_b_q, mem_c_q}", "difference ^ mem_c_q")...)
	return plot{
		name: "cached", path: "rtl/testdata/cores/cached/slxs_core.v", anyClocks: true,
		resize: [2]string{"SLOTS = 2", "SLOTS = 4"}, faults: faults,
	}
}
