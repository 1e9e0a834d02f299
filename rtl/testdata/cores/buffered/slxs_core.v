// A right core with a write buffer, for testing the tools that judge cores.
//
// A write waits in the buffer until younger ones push it out, and every word that is read, fetched or
// not, is looked up there first. An instruction takes 4 clocks, or 5 after one that pushed a write out.
// The buffer is drained before the core goes idle.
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
  localparam DEPTH = 2;
  localparam OLDEST = DEPTH - 1;
  localparam [2:0] IDLE = 3'd0, FETCH = 3'd1, READ_A = 3'd2, READ_B = 3'd3, READ_C = 3'd4, EXECUTE = 3'd5;
  localparam [2:0] DRAIN = 3'd6;

  reg [2:0] state_q;
  reg [15:0] pc_q, b_q, c_q;
  reg [16:0] d_q, mem_a_q, mem_b_q;
  reg [15:0] asked_q;  // the address of word0_i
  reg halting_q;

  // The buffer. Entry 0 is the youngest.
  reg [DEPTH-1:0] valid_q;
  reg [16*DEPTH-1:0] tags_q;
  reg [17*DEPTH-1:0] values_q;

  // The four words that have arrived, as they will be once the buffer is drained.
  wire [67:0] stored = {word3_i, 1'b0, word2_i, 1'b0, word1_i, word0_i};
  /* verilator lint_off UNUSED */
  wire [67:0] fresh;  // words 1 and 2 are addresses, which have no bit 16
  /* verilator lint_on UNUSED */

  genvar w, e;
  generate
    for (w = 0; w < 4; w = w + 1) begin : words
      localparam [15:0] OFFSET = w;
      wire [15:0] address = asked_q + OFFSET;
      wire [DEPTH-1:0] hits;
      for (e = 0; e < DEPTH; e = e + 1) begin : entries
        wire [15:0] apart = tags_q[16*e+:16] ^ address;
        assign hits[e] = valid_q[e] && apart == 16'd0;
      end

      reg [16:0] youngest;
      integer i;
      always @* begin
        youngest = stored[17*w+:17];
        for (i = OLDEST; i >= 0; i = i - 1) if (hits[i]) youngest = values_q[17*i+:17];
      end
      assign fresh[17*w+:17] = youngest;
    end
  endgenerate

  wire [16:0] word = fresh[16:0];
  wire [16:0] difference = mem_b_q - mem_a_q;
  wire [16:0] mixed = difference ^ word;
  wire [16:0] result = d_q[16] ? {1'b0, mixed[16:1]} : mixed;
  wire taken = difference[16] || difference == 17'd0;
  wire [15:0] next_pc = taken ? d_q[15:0] : pc_q + 16'd4;
  wire halts = next_pc == pc_q && result == mem_b_q;
  wire executes = state_q == EXECUTE && commit_i && !halts;

  // A second write to the youngest entry's word takes its place.
  wire merges = valid_q[0] && tags_q[15:0] == b_q;
  wire advances = state_q == DRAIN || executes && !merges;
  wire drained = valid_q == {DEPTH{1'b0}};

  assign busy_o = state_q != IDLE || halt_o;
  assign retire_pc_o = pc_q;
  assign follow_o = 1'b0;
  assign next_row_o = addr_o[15:2] + 14'd1;
  assign write_o = advances && valid_q[OLDEST];
  assign value_o = values_q[17*OLDEST+:17];

  always @* begin
    case (state_q)
      READ_A: addr_o = word[15:0];
      READ_B: addr_o = b_q;
      READ_C: addr_o = c_q;
      EXECUTE: addr_o = next_pc;
      default: addr_o = pc_q;
    endcase
    if (write_o) addr_o = tags_q[16*OLDEST+:16];
  end

  always @(posedge clk_i) begin
    if (advances) begin
      valid_q <= {valid_q[OLDEST-1:0], executes};
      tags_q <= {tags_q[16*OLDEST-1:0], b_q};
      values_q <= {values_q[17*OLDEST-1:0], result};
    end else if (executes) begin
      values_q[16:0] <= result;
    end
    if (rst_i) valid_q <= {DEPTH{1'b0}};
  end

  always @(posedge clk_i) begin
    asked_q <= addr_o;
    retire_o <= executes;
    retire_addr_o <= b_q;
    retire_value_o <= result;
    halt_o <= 1'b0;
    case (state_q)
      FETCH: state_q <= READ_A;
      READ_A: begin
        b_q <= fresh[17+:16];
        c_q <= fresh[34+:16];
        d_q <= fresh[51+:17];
        state_q <= READ_B;
      end
      READ_B: begin
        mem_a_q <= word;
        state_q <= READ_C;
      end
      READ_C: begin
        mem_b_q <= word;
        state_q <= EXECUTE;
      end
      EXECUTE: begin
        pc_q <= next_pc;
        halting_q <= halts;
        // The next instruction is fetched in this clock, unless a write needs the banks.
        state_q <= !executes ? DRAIN : write_o ? FETCH : READ_A;
      end
      DRAIN: begin
        if (drained) begin
          halt_o <= halting_q;
          state_q <= IDLE;
        end
      end
      default: begin
        pc_q <= start_pc_i;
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
