// A right core with a write buffer of one entry, for testing the tools that judge cores.
//
// A write waits in the buffer for the next instruction's last clock, and every word that is read meanwhile is looked
// up there first. So the ports show all of its state within one instruction, which takes 5 clocks.
module slxs_core (
    input  wire        clk_i,
    input  wire        rst_i,

    input  wire        start_i,
    input  wire [15:0] start_pc_i,
    input  wire        commit_i,
    output wire        busy_o,
    output reg         halt_o,

    output reg         retire_o,
    output reg  [15:0] retire_addr_o,
    output reg  [16:0] retire_value_o,
    output wire [15:0] retire_pc_o,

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
  localparam [2:0] IDLE = 3'd0, FETCH = 3'd1, READ_A = 3'd2, READ_B = 3'd3, READ_C = 3'd4, EXECUTE = 3'd5;

  reg [2:0] state_q;
  reg [15:0] pc_q, b_q, c_q;
  reg [16:0] d_q, mem_a_q, mem_b_q;
  reg [15:0] asked_q;  // the address of word0_i

  // The buffer's entry is the last write that was retired.
  reg full_q;
  wire [15:0] offset = retire_addr_o - asked_q;
  wire [16:0] word0 = full_q && offset == 16'd0 ? retire_value_o : word0_i;
  wire [15:0] word1 = full_q && offset == 16'd1 ? retire_value_o[15:0] : word1_i;
  wire [15:0] word2 = full_q && offset == 16'd2 ? retire_value_o[15:0] : word2_i;
  wire [16:0] word3 = full_q && offset == 16'd3 ? retire_value_o : word3_i;

  wire [16:0] difference = mem_b_q - mem_a_q;
  wire [16:0] mixed = difference ^ word0;
  wire [16:0] result = d_q[16] ? {1'b0, mixed[16:1]} : mixed;
  wire taken = difference[16] || difference == 17'd0;
  wire [15:0] next_pc = taken ? d_q[15:0] : pc_q + 16'd4;
  wire halts = next_pc == pc_q && result == mem_b_q;
  wire executes = state_q == EXECUTE && commit_i && !halts;

  assign busy_o = state_q != IDLE || halt_o;
  assign retire_pc_o = pc_q;
  assign follow_o = 1'b0;
  assign next_row_o = addr_o[15:2] + 14'd1;
  // A run ends on an instruction that does not execute, so that one leaves the buffer empty.
  assign write_o = state_q == EXECUTE && full_q;
  assign value_o = retire_value_o;

  always @* begin
    case (state_q)
      READ_A: addr_o = word0[15:0];
      READ_B: addr_o = b_q;
      READ_C: addr_o = c_q;
      EXECUTE: addr_o = retire_addr_o;
      default: addr_o = pc_q;
    endcase
  end

  always @(posedge clk_i) begin
    asked_q <= addr_o;
    retire_o <= executes;
    halt_o <= state_q == EXECUTE && halts;
    state_q <= state_q + 3'd1;
    case (state_q)
      FETCH: ;
      READ_A: {b_q, c_q, d_q} <= {word1, word2, word3};
      READ_B: mem_a_q <= word0;
      READ_C: mem_b_q <= word0;
      EXECUTE: begin
        pc_q <= next_pc;
        {full_q, retire_addr_o, retire_value_o} <= {executes, b_q, result};
        state_q <= executes ? FETCH : IDLE;
      end
      default: begin
        pc_q <= start_pc_i;
        full_q <= 1'b0;
        state_q <= start_i ? FETCH : IDLE;
      end
    endcase
    if (rst_i) begin
      state_q <= IDLE;
      retire_o <= 1'b0;
      halt_o <= 1'b0;
    end
  end
endmodule
