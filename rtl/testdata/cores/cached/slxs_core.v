// A right core with two small caches, for testing the tools that judge cores.
//
// The operand cache is direct-mapped, and a write goes through it to memory. The instruction cache is
// fully associative, and a write drops each instruction that holds the word. Both are emptied at a start,
// since the host may have changed memory. An instruction takes 5 to 9 clocks.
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
  localparam SLOTS = 2;
  localparam CODE = 16 + 16 + 16 + 17;  // the bits of an instruction
  localparam [2:0] IDLE = 3'd0, FETCH = 3'd1, FILL = 3'd2, LOOK = 3'd3, LOAD = 3'd4, EXECUTE = 3'd5;
  localparam [1:0] OPERAND_A = 2'd0, OPERAND_C = 2'd2;

  reg [2:0] state_q;
  reg [15:0] pc_q;
  reg [CODE-1:0] code_q;
  reg [1:0] operand_q;  // which one is being read
  reg [16:0] mem_a_q, mem_b_q, mem_c_q;

  wire [15:0] a = code_q[15:0];
  wire [15:0] b = code_q[31:16];
  wire [15:0] c = code_q[47:32];
  wire [16:0] d = code_q[64:48];
  wire [15:0] wanted = operand_q == OPERAND_A ? a : operand_q == OPERAND_C ? c : b;

  wire [16:0] difference = mem_b_q - mem_a_q;
  wire [16:0] mixed = difference ^ mem_c_q;
  wire taken = difference[16] || difference == 17'd0;
  wire [15:0] next_pc = taken ? d[15:0] : pc_q + 16'd4;
  wire halts = next_pc == pc_q && value_o == mem_b_q;

  assign busy_o = state_q != IDLE || halt_o;
  assign retire_pc_o = pc_q;
  assign follow_o = 1'b0;
  assign next_row_o = pc_q[15:2] + 14'd1;
  assign write_o = state_q == EXECUTE && commit_i && !halts;
  assign value_o = d[16] ? {1'b0, mixed[16:1]} : mixed;

  always @* begin
    case (state_q)
      LOOK: addr_o = wanted;
      EXECUTE: addr_o = b;
      default: addr_o = pc_q;
    endcase
  end

  // The operand cache has a line for each bank.
  reg [3:0] lines_valid_q;
  reg [13:0] line_tags_q[0:3];
  reg [16:0] line_values_q[0:3];

  wire [13:0] line_apart = line_tags_q[wanted[1:0]] ^ wanted[15:2];
  wire line_hit = lines_valid_q[wanted[1:0]] && line_apart == 14'd0;
  wire line_written = write_o && line_tags_q[b[1:0]] == b[15:2];
  wire empty_lines = start_i;
  wire [16:0] operand = state_q == LOAD ? word0_i : line_values_q[wanted[1:0]];

  always @(posedge clk_i) begin
    if (state_q == LOAD) begin
      lines_valid_q[wanted[1:0]] <= 1'b1;
      line_tags_q[wanted[1:0]] <= wanted[15:2];
      line_values_q[wanted[1:0]] <= word0_i;
    end else if (line_written) begin
      line_values_q[b[1:0]] <= value_o;
    end
    if (rst_i || empty_lines) lines_valid_q <= 4'd0;
  end

  // The instruction cache. Slot 0 is the one filled last.
  reg [SLOTS-1:0] slots_valid_q;
  reg [16*SLOTS-1:0] slot_pcs_q;
  reg [CODE*SLOTS-1:0] slot_codes_q;

  wire [CODE-1:0] fetched = {word3_i, word2_i, word1_i, word0_i[15:0]};
  wire empty_slots = start_i;
  wire [SLOTS-1:0] slot_hits, slots_written;

  genvar s;
  generate
    for (s = 0; s < SLOTS; s = s + 1) begin : slots
      wire [15:0] slot_apart = slot_pcs_q[16*s+:16] ^ pc_q;
      wire [15:0] offset = b - slot_pcs_q[16*s+:16];
      assign slot_hits[s] = slots_valid_q[s] && slot_apart == 16'd0;
      assign slots_written[s] = write_o && offset < 16'd4;
    end
  endgenerate

  reg [CODE-1:0] remembered;
  integer i;
  always @* begin
    remembered = {CODE{1'b0}};
    for (i = 0; i < SLOTS; i = i + 1) if (slot_hits[i]) remembered = slot_codes_q[CODE*i+:CODE];
  end

  always @(posedge clk_i) begin
    if (state_q == FILL) begin
      slots_valid_q <= {slots_valid_q[SLOTS-2:0], 1'b1};
      slot_pcs_q <= {slot_pcs_q[16*(SLOTS-1)-1:0], pc_q};
      slot_codes_q <= {slot_codes_q[CODE*(SLOTS-1)-1:0], fetched};
    end else begin
      slots_valid_q <= slots_valid_q & ~slots_written;
    end
    if (rst_i || empty_slots) slots_valid_q <= {SLOTS{1'b0}};
  end

  always @(posedge clk_i) begin
    retire_o <= write_o;
    retire_addr_o <= b;
    retire_value_o <= value_o;
    halt_o <= state_q == EXECUTE && halts;
    case (state_q)
      FETCH: begin
        code_q <= remembered;
        operand_q <= OPERAND_A;
        state_q <= |slot_hits ? LOOK : FILL;
      end
      FILL: begin
        code_q <= fetched;
        state_q <= LOOK;
      end
      LOOK, LOAD: begin
        if (state_q == LOOK && !line_hit) begin
          state_q <= LOAD;
        end else begin
          {mem_a_q, mem_b_q, mem_c_q} <= {mem_b_q, mem_c_q, operand};
          operand_q <= operand_q + 2'd1;
          state_q <= operand_q == OPERAND_C ? EXECUTE : LOOK;
        end
      end
      EXECUTE: begin
        pc_q <= next_pc;
        state_q <= write_o ? FETCH : IDLE;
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
