`include "eager_check.svh"

// An SLXS core that spends a clock only on a memory access that it needs:
//
//   - it reads each different address among a, b and c once, and stalls until it has all three words;
//   - it skips a write that would change nothing, and fetches the next instruction while it executes this one.
//
// So an instruction takes 2 to 5 clocks, depending on its data. docs/hardware/own-core.md has the contract of the ports.
module slxs_core (
    input  logic        clk_i,
    input  logic        rst_i,

    input  logic        start_i,
    input  logic [15:0] start_pc_i,
    input  logic        commit_i,
    output logic        busy_o,
    output logic        halt_o,

    output logic        retire_o,
    output logic [15:0] retire_addr_o,
    output logic [16:0] retire_value_o,
    output logic [15:0] retire_pc_o,

    output logic [15:0] addr_o,
    output logic        follow_o,
    output logic [13:0] next_row_o,
    output logic        write_o,
    output logic [16:0] value_o,
    input  logic [16:0] word0_i,
    input  logic [15:0] word1_i,
    input  logic [15:0] word2_i,
    input  logic [16:0] word3_i
);
  import eager_pkg::*;

  state_t state_q;
  addr_t pc_q;
  addr_t arriving_q;  // the address of word0_i
  instruction_t instruction_q;

  // Load.
  logic loading;
  operand_t mem_a, mem_b, mem_c;
  assign loading = state_q == LOAD;

  operand_loader load_a (
      .clk_i, .loading_i(loading), .addr_i(instruction_q.a),
      .arriving_addr_i(arriving_q), .arriving_word_i(word0_i), .operand_o(mem_a)
  );
  operand_loader load_b (
      .clk_i, .loading_i(loading), .addr_i(instruction_q.b),
      .arriving_addr_i(arriving_q), .arriving_word_i(word0_i), .operand_o(mem_b)
  );
  operand_loader load_c (
      .clk_i, .loading_i(loading), .addr_i(instruction_q.c),
      .arriving_addr_i(arriving_q), .arriving_word_i(word0_i), .operand_o(mem_c)
  );

  // Execute, in the clock in which the last operand arrives.
  logic executing, taken, changes;
  word_t difference, mixed;
  addr_t next_pc;
  assign executing = loading && mem_a.known && mem_b.known && mem_c.known;
  assign difference = mem_b.value - mem_a.value;
  assign mixed = difference ^ mem_c.value;
  assign value_o = instruction_q.shift ? mixed >> 1 : mixed;
  assign changes = value_o != mem_b.value;
  assign taken = difference[16] || difference == '0;
  assign next_pc = taken ? instruction_q.target : pc_q + 16'd4;

  assign busy_o = state_q != IDLE;
  assign halt_o = executing && next_pc == pc_q && !changes;
  assign retire_o = executing && commit_i && !halt_o;
  assign retire_addr_o = instruction_q.b;
  assign retire_value_o = value_o;
  assign retire_pc_o = next_pc;

  // Memory takes one address a clock.
  assign follow_o = 1'b0;
  assign write_o = retire_o && changes;
  assign next_row_o = addr_o[15:2] + 14'd1;

  always_comb begin
    if (state_q == DECODE) addr_o = word0_i[15:0];
    else if (!loading) addr_o = pc_q;
    else if (!mem_b.known) addr_o = instruction_q.b;
    else if (!mem_c.known) addr_o = instruction_q.c;
    else if (changes) addr_o = instruction_q.b;
    else addr_o = next_pc;
  end

  always_ff @(posedge clk_i) begin
    arriving_q <= addr_o;
    case (state_q)
      IDLE: begin
        pc_q <= start_pc_i;
        if (start_i) state_q <= FETCH;
      end
      FETCH: state_q <= DECODE;
      DECODE: begin
        instruction_q <= {word0_i[15:0], word1_i, word2_i, word3_i};
        state_q <= LOAD;
      end
      LOAD: begin
        if (retire_o) begin
          pc_q <= next_pc;
          state_q <= changes ? FETCH : DECODE;
        end else if (executing) begin
          state_q <= IDLE;
        end
      end
    endcase
    if (rst_i) state_q <= IDLE;
  end

  // Registers start random, and rst_i comes a few clocks after power, so the checks wait for it. A bit starts at 0.
  bit was_reset_q;
  logic just_retired_q;

  always_ff @(posedge clk_i) begin
    just_retired_q <= retire_o;
    if (rst_i) begin
      was_reset_q <= 1'b1;
    end else if (was_reset_q) begin
      `EAGER_CHECK(!(executing && just_retired_q), "commit_i was sampled before it could reflect the last retirement")
      `EAGER_CHECK(state_q != DECODE || arriving_q == pc_q, "the words being decoded are not those at the PC")
    end
  end
endmodule
