// The SLXS processor. Every instruction takes five clocks, whatever its data:
//
//   state    address out   word in       work
//   IDLE     -             -             wait for start_i, between runs
//   FETCH    PC            -             report the previous instruction
//   READ_A   a             a, b, c, d
//   READ_B   b             mem[a]
//   READ_C   c             mem[b]        subtract, sample commit_i
//   WRITE    b             mem[c]        xor, shift, write, branch
//
// A run always ends on an instruction that is looked at but not executed:
// either it is a halt, or commit_i was low. docs/hardware/own-core.md has the contract.
module slxs_core (
    input  wire        clk_i,
    input  wire        rst_i,

    // Control, from and to slxs_tracker
    input  wire        start_i,
    input  wire [15:0] start_pc_i,
    input  wire        commit_i,  // low: look at this instruction, but do not execute it
    output wire        busy_o,
    output wire        halt_o,

    // Retirement: one clock for each executed instruction, with its write and the next PC
    output wire        retire_o,
    output wire [15:0] retire_addr_o,
    output wire [16:0] retire_value_o,
    output wire [15:0] retire_pc_o,

    // Memory, through slxs_banks. The words come one clock after their address.
    output reg  [15:0] addr_o,
    output wire        follow_o,
    output wire [13:0] next_row_o,
    output wire        write_o,
    output wire [16:0] value_o,
    input  wire [16:0] word0_i,
    input  wire [15:0] word1_i,
    input  wire [15:0] word2_i,
    input  wire [16:0] word3_i
);
  localparam [2:0] IDLE = 3'd0, FETCH = 3'd1, READ_A = 3'd2, READ_B = 3'd3, READ_C = 3'd4, WRITE = 3'd5;
  localparam [2:0] SPARE_6 = 3'd6, SPARE_7 = 3'd7;  // never entered; take one if you add a state

  reg [2:0] state_q;
  reg [15:0] pc_q, b_q, c_q;
  reg [16:0] d_q;
  reg [16:0] mem_a_q, mem_b_q, diff_q, value_q;
  reg commit_q;     // this instruction may write
  reg finished_q;   // the previous clock was WRITE
  reg self_jump_q;  // the finished instruction jumped to itself

  wire [16:0] mixed = diff_q ^ word0_i;
  // The branch is taken if the difference is negative or zero.
  wire taken = diff_q[16] || diff_q[15:0] == 16'd0;

  // Operand a arrives in READ_A, and the banks use it at once as the next address.
  assign follow_o = state_q == READ_A;
  assign next_row_o = pc_q[15:2] + 14'd1;
  // Bit 16 of operand d asks for the shift.
  assign value_o = d_q[16] ? {1'b0, mixed[16:1]} : mixed;
  // A halt writes what the word already holds, so the write need not wait for halt_o.
  assign write_o = state_q == WRITE && commit_q;

  assign busy_o = state_q != IDLE;
  // A halt jumps to itself and changes nothing.
  assign halt_o = finished_q && self_jump_q && value_q == mem_b_q;
  assign retire_o = finished_q && commit_q && !halt_o;
  assign retire_addr_o = b_q;
  assign retire_value_o = value_q;
  assign retire_pc_o = pc_q;

  always @* begin
    case (state_q)
      READ_B, WRITE: addr_o = b_q;
      READ_C: addr_o = c_q;
      default: addr_o = pc_q;  // only FETCH uses it; in READ_A, follow_o overrides it
    endcase
  end

  always @(posedge clk_i) begin
    finished_q <= state_q == WRITE;
    case (state_q)
      FETCH: state_q <= finished_q && !retire_o ? IDLE : READ_A;
      READ_A: begin
        b_q <= word1_i;
        c_q <= word2_i;
        d_q <= word3_i;
        state_q <= READ_B;
      end
      READ_B: begin
        mem_a_q <= word0_i;
        state_q <= READ_C;
      end
      READ_C: begin
        mem_b_q <= word0_i;
        diff_q <= word0_i - mem_a_q;
        commit_q <= commit_i;
        state_q <= WRITE;
      end
      WRITE: begin
        value_q <= value_o;
        self_jump_q <= taken && d_q[15:0] == pc_q;
        // PC + 4 is the same bank in the next row, so the fetch's adder serves here too.
        pc_q <= taken ? d_q[15:0] : {next_row_o, pc_q[1:0]};
        state_q <= FETCH;
      end
      IDLE, SPARE_6, SPARE_7: begin
        pc_q <= start_pc_i;
        if (start_i) state_q <= FETCH;
      end
    endcase
    if (rst_i) begin
      state_q <= IDLE;
      finished_q <= 1'b0;
    end
  end
endmodule
