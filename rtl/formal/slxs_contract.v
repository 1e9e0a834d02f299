// Holds any slxs_core to the contract of its ports. "slxs prove" gives this to a solver, which picks every input.
//
// Memory is too large to model, so only seven words are watched, at addresses that the solver picks once: the four
// at P, and those at A, B and C. When the core stands at P, and the words there name A, B and C, this module knows all
// that the instruction must do. The addresses are arbitrary, so that covers every instruction of every program.
//
// Each watched word has two copies. The stored one is what the banks hold, and write_o changes it. The retired one is
// what the program sees, and retire_o changes it. While the core is idle, the host may change both.
//
// Nothing is assumed. Read data is free, and a run in which it contradicts a watched word is void from there on.
module slxs_contract #(
    parameter integer SPARES = 17  // further stored words, with which a run can be made a program
) (
    input  wire                 clk_i,

    // Settings, which are tied to constants
    input  wire [7:0]           stated_clocks_i,  // 0 for any
    input  wire [7:0]           longest_gap_i,    // between retirements
    input  wire [7:0]           longest_lag_i,    // for which a word's two copies differ
    input  wire [SPARES-1:0]    spares_used_i,
    input  wire                 closed_i,  // every word that is not watched is zero
    input  wire                 plain_i,   // there is one run, from PC 0, and only a limit of cycles stops it

    // The solver's choices
    input  wire [16*(4+SPARES)-1:0] addresses_i,  // P, A, B, C and the spares; only the first clock's count
    input  wire [17*(7+SPARES)-1:0] contents_i,   // what the host leaves in the watched words
    input  wire                 reset_i,
    input  wire                 go_i,
    input  wire                 stop_i,
    input  wire                 idle_commit_i,  // commit_i outside a run, where it means nothing
    input  wire [15:0]          start_pc_i,
    input  wire [16:0]          word0_i,
    input  wire [15:0]          word1_i,
    input  wire [15:0]          word2_i,
    input  wire [16:0]          word3_i,

    // A bit for each rule that is broken in this clock, and for each bound that is exceeded
    output wire [15:0]          broken_o,
    output wire [1:0]           exceeded_o,
    output reg                  has_broken_o,  // a rule or the gap, in an earlier clock

    // For telling the story of a run
    output wire                 void_o,
    output wire                 rst_o,
    output wire                 start_o,
    output wire                 commit_o,
    output wire                 busy_o,
    output wire                 halt_o,
    output wire                 retire_o,
    output wire [15:0]          retire_addr_o,
    output wire [16:0]          retire_value_o,
    output wire [15:0]          retire_pc_o,
    output wire [15:0]          addr_o,
    output wire                 follow_o,
    output wire [13:0]          next_row_o,
    output wire                 write_o,
    output wire [16:0]          value_o,
    output reg  [15:0]          read_addr_o,  // of word0_i
    output reg                  read_one_o,   // word0_i is promised
    output reg                  read_four_o,  // the three after it are, which a write does not spoil
    output reg  [7:0]           span_o,
    output reg  [7:0]           lag_o,
    output wire [16*7-1:0]      watched_o,
    output wire [17*7-1:0]      stored_o
);
  localparam integer WATCHED = 7, WORDS = WATCHED + SPARES;
  localparam integer AT_A = 4, AT_B = 5, AT_C = 6;
  localparam [2:0] FURTHER_RESET_CLOCKS = 3'd7;  // the system holds a reset for at least 8

  slxs_core core (
      .clk_i(clk_i), .rst_i(rst_o), .start_i(start_o), .start_pc_i(start_pc_i), .commit_i(commit_o),
      .busy_o(busy_o), .halt_o(halt_o), .retire_o(retire_o),
      .retire_addr_o(retire_addr_o), .retire_value_o(retire_value_o), .retire_pc_o(retire_pc_o),
      .addr_o(addr_o), .follow_o(follow_o), .next_row_o(next_row_o), .write_o(write_o), .value_o(value_o),
      .word0_i(word0_i), .word1_i(word1_i), .word2_i(word2_i), .word3_i(word3_i)
  );

  // The system around the core. It powers up in reset, and may be reset again at any time.
  reg powered_q = 1'b0, void_q = 1'b0, has_run_q = 1'b0;
  reg [2:0] reset_left_q = 3'd0;
  reg started_q = 1'b0, was_busy_q = 1'b0, commit_q = 1'b0, just_retired_q = 1'b0;
  wire in_run = started_q || was_busy_q;
  wire resets = !powered_q || reset_i && !plain_i;
  wire idle = rst_o || !busy_o && !start_o;
  wire ends = was_busy_q && !busy_o;

  assign rst_o = resets || reset_left_q != 3'd0;
  assign start_o = !rst_o && !in_run && (plain_i ? !has_run_q : go_i);
  // Within a run commit_i may fall, and then stays low.
  assign commit_o = in_run ? commit_q : idle_commit_i;

  always @(posedge clk_i) begin
    powered_q <= 1'b1;
    reset_left_q <= resets ? FURTHER_RESET_CLOCKS : reset_left_q - {2'd0, rst_o};
    has_run_q <= has_run_q || start_o;
    started_q <= start_o;
    was_busy_q <= busy_o && !rst_o;
    commit_q <= (start_o || commit_q) && !(stop_i && (!plain_i || start_o || just_retired_q));
    read_addr_o <= follow_o ? word0_i[15:0] : addr_o;
    read_one_o <= busy_o && !rst_o && !write_o;
    read_four_o <= busy_o && !rst_o && !follow_o && next_row_o == addr_o[15:2] + 14'd1;
  end

  // The watched words.
  reg [16*(4+SPARES)-1:0] addresses_q = 0;
  always @(posedge clk_i) if (!powered_q) addresses_q <= addresses_i;

  wire [15:0] address[0:WORDS-1];
  wire [16:0] stored[0:WORDS-1], retired[0:WATCHED-1];
  wire [WORDS-1:0] contradicted, is_written;
  wire [WORDS-1:0] is_read[0:3];
  wire [WATCHED-1:0] differs, lags;
  wire [WATCHED*WATCHED-1:0] twins_differ;
  wire [8*WATCHED-1:0] each_lag;
  integer i;
  always @* begin
    lag_o = 8'd0;
    for (i = 0; i < WATCHED; i = i + 1) if (each_lag[8*i+:8] > lag_o) lag_o = each_lag[8*i+:8];
  end

  genvar n, other;
  generate
    for (n = 0; n < WORDS; n = n + 1) begin : words
      localparam [15:0] OFFSET = n < 4 ? n : 0;
      localparam integer CHOICE = n < 4 ? 0 : n - 3;
      wire used = n < WATCHED || spares_used_i[n < WATCHED ? 0 : n - WATCHED];
      reg [16:0] stored_q = 17'd0;
      assign address[n] = addresses_q[16*CHOICE+:16] + OFFSET;
      assign stored[n] = stored_q;
      assign is_written[n] = used && write_o && addr_o == address[n];
      assign is_read[0][n] = used && read_one_o && read_addr_o == address[n];
      assign is_read[1][n] = used && read_four_o && read_addr_o + 16'd1 == address[n];
      assign is_read[2][n] = used && read_four_o && read_addr_o + 16'd2 == address[n];
      assign is_read[3][n] = used && read_four_o && read_addr_o + 16'd3 == address[n];
      assign contradicted[n] = is_read[0][n] && word0_i != stored_q || is_read[1][n] && word1_i != stored_q[15:0]
          || is_read[2][n] && word2_i != stored_q[15:0] || is_read[3][n] && word3_i != stored_q;
      always @(posedge clk_i) stored_q <= idle ? contents_i[17*n+:17] : is_written[n] ? value_o : stored_q;
    end

    for (n = 0; n < WATCHED; n = n + 1) begin : watched
      reg [16:0] retired_q = 17'd0;
      reg [7:0] lag_q = 8'd0;
      wire retires = retire_o && retire_addr_o == address[n];
      assign retired[n] = retired_q;
      assign differs[n] = stored[n] != retired_q;
      assign lags[n] = differs[n] && lag_q >= longest_lag_i;
      assign each_lag[8*n+:8] = lag_q;
      assign watched_o[16*n+:16] = address[n];
      assign stored_o[17*n+:17] = stored[n];
      always @(posedge clk_i) begin
        retired_q <= idle ? contents_i[17*n+:17] : retires ? retire_value_o : retired_q;
        lag_q <= idle || retires || !differs[n] ? 8'd0 : lag_q + 8'd1;
      end
      for (other = 0; other < WATCHED; other = other + 1) begin : twins
        assign twins_differ[WATCHED*n+other] = other < n && n >= AT_A && address[n] == address[other]
            && (stored[n] != stored[other] || retired_q != retired[other]);
      end
    end
  endgenerate

  // A run is void if no memory could have given it.
  wire leaves_the_zeros = read_one_o && is_read[0] == 0 && word0_i != 17'd0
      || read_four_o && (is_read[1] == 0 && word1_i != 16'd0 || is_read[2] == 0 && word2_i != 16'd0
                         || is_read[3] == 0 && word3_i != 17'd0)
      || write_o && !rst_o && is_written == 0 && value_o != 17'd0;
  wire is_void = void_q || contradicted != 0 || twins_differ != 0 || closed_i && leaves_the_zeros
      || plain_i && start_o && start_pc_i != 16'd0;
  wire counts = !is_void && !rst_o;
  assign void_o = void_q;
  always @(posedge clk_i) void_q <= is_void;

  // The definition of the watched instruction.
  reg [15:0] pc_q = 16'd0;
  wire is_watched = pc_q == address[0] && retired[0][15:0] == address[AT_A] && retired[1][15:0] == address[AT_B]
      && retired[2][15:0] == address[AT_C];
  wire [16:0] difference = retired[AT_B] - retired[AT_A];
  wire [16:0] mixed = difference ^ retired[AT_C];
  wire [16:0] value = retired[3][16] ? mixed >> 1 : mixed;
  wire [15:0] next_pc = difference[16] || difference == 17'd0 ? retired[3][15:0] : pc_q + 16'd4;
  wire halts = next_pc == pc_q && value == retired[AT_B];

  // What the run has done so far.
  reg permitted_q = 1'b0, halted_q = 1'b0, was_committing_q = 1'b0;
  reg owed_q = 1'b0;   // an instruction of this run has written A
  reg ahead_q = 1'b0;  // A has changed before any did
  wire permitted = permitted_q || in_run && !just_retired_q && commit_o;
  wire retires_a = retire_o && retire_addr_o == address[AT_A];
  wire ahead = ahead_q || !owed_q && is_written[AT_A] && value_o != stored[AT_A];

  initial {span_o, read_addr_o, read_one_o, read_four_o, has_broken_o} = 0;
  always @(posedge clk_i) begin
    pc_q <= start_o ? start_pc_i : retire_o ? retire_pc_o : pc_q;
    span_o <= idle ? 8'd0 : retire_o ? 8'd1 : span_o + {7'd0, busy_o};
    just_retired_q <= !idle && retire_o;
    permitted_q <= !idle && !retire_o && permitted;
    halted_q <= !idle && (halted_q || halt_o);
    was_committing_q <= commit_o;
    owed_q <= !idle && (owed_q || retires_a);
    ahead_q <= !idle && !retire_o && ahead;
    has_broken_o <= has_broken_o || broken_o != 0 || exceeded_o[0];
  end

  // The rules, in the order of the table in cmd/internal/prove. A halt may come in the first idle clock.
  wire ends_unhalted = ends && !halted_q && !halt_o;
  wire [15:0] broken = {
      retire_o && stated_clocks_i != 8'd0 && span_o != stated_clocks_i,
      busy_o && span_o == 8'd255,
      ends && differs != 0,
      retire_o && ahead && !retires_a || write_o && follow_o,
      ends_unhalted && was_committing_q && !(is_watched && halts),
      retire_o && !permitted,
      halted_q && (retire_o || halt_o) || retire_o && halt_o,
      is_watched && halts && (retire_o || ends_unhalted),
      is_watched && !halts && halt_o,
      is_watched && retire_o && retire_pc_o != next_pc,
      is_watched && retire_o && retire_value_o != value,
      is_watched && retire_o && retire_addr_o != address[AT_B],
      !busy_o && (write_o || follow_o),
      !busy_o && (retire_o || halt_o && !ends),
      started_q && !busy_o,
      busy_o && !in_run && !start_o
  };
  assign broken_o = counts ? broken : 16'd0;

  // These are no rules. They hold for most cores, and a proof by induction needs them.
  assign exceeded_o = counts ? {lags != 0, busy_o && span_o > longest_gap_i} : 2'd0;
endmodule
