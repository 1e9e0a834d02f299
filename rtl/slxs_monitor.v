// Carries out the host's commands, one at a time and in order. docs/reference/protocol.md
// defines them. Requests and replies are bit streams, so every field moves
// through one of two shift registers: header_q, and data3_q to data0_q.
//
//   state       work                                       next
//   IDLE        wait for a frame                           GET_HEADER
//   GET_HEADER  shift the header in                        CHECK; SKIP if the frame ends first
//   CHECK       compare the number with the expected one   DECODE; SKIP for Hello or a reply
//   DECODE      use up the number; accept or refuse        GET_DATA, HASH or SKIP
//   GET_DATA    shift one field in                         ACT; SKIP if the frame ends first
//   ACT         pulse run_o or set_o                       SKIP; STORE for Write and Fill
//   STORE       write a word                               GET_DATA (Write) or STORE (Fill); SKIP after the last
//   HASH        read a word into the hash                  HASH; SKIP after the last
//   SKIP        discard the rest, and look for the key     WAIT; IDLE if no answer is due
//   WAIT        give a running core time to stop           PUT_HEADER
//   PUT_HEADER  shift the header out                       LOAD; CLOSE after a refusal
//   LOAD        load the reply's data, or one word of it   PUT_DATA; CLOSE if it has none
//   PUT_DATA    shift that out                             CLOSE; LOAD for a Read's next word
//   CLOSE       end the frame                              IDLE
//
// header_q holds the request's header, which becomes the reply's:
//
//   55:40   39:24   23:8     7          6:4      3:0
//   last    first   number   is_reply   status   op
//
// The data registers shift as one, of 217 bits. Bits enter at the top of data3_q
// and leave from the bottom of data0_q. So a request's data ends up against the
// top, and a reply's is loaded against the bottom. Some fields span two registers:
//
//   request      field        data3_q   data2_q   data1_q   data0_q
//   Write, Fill  word         63:47
//   Run          limit        63:16
//   Set          signature    63:0
//                clocks                 63:16
//                cycles                 15:0      63:32
//                PC                               31:16
//
//   reply        field        data3_q   data2_q   data1_q   data0_q
//   Query, Run,  last value   63:47
//   Stop         last address 46:31
//                signature    30:0      63:31
//                clocks                 30:0      63:47
//                cycles                           46:0      24
//                PC                                         23:8
//                flags                                      7:0
//   Hello        Info                             30:0      24:0
//   Hash         digest                           38:0      24:0
//   Read         word                                       16:0
module slxs_monitor #(
    parameter integer CLOCK_HZ = 30000000,
    parameter integer CLOCKS_PER_CYCLE = 5,
    parameter integer QUEUE_BITS = 12
) (
    input  wire        clk_i,
    input  wire        rst_i,
    output wire        busy_o,

    // Requests, from slxs_frame_rx
    input  wire        rx_ready_i,
    input  wire        rx_bit_i,
    input  wire        rx_end_i,
    output wire        rx_take_o,

    // Replies, to slxs_frame_tx
    output wire        tx_put_o,
    output wire        tx_bit_o,
    output wire        tx_end_o,
    input  wire        tx_ready_i,

    // Memory, while the core is stopped. word_i follows addr_o by one clock.
    output reg  [15:0] addr_o,
    output wire        write_o,
    output wire [16:0] value_o,
    input  wire [16:0] word_i,

    // Orders to slxs_tracker: pulses of one clock, each with the values that follow it
    output reg         run_o,
    output wire [47:0] limit_o,
    output reg         stop_o,
    output reg         set_o,
    output wire [15:0] set_pc_o,
    output wire [47:0] set_cycles_o,
    output wire [47:0] set_clocks_o,
    output wire [63:0] set_signature_o,

    // The record of the run, from slxs_tracker
    input  wire        running_i,
    input  wire        halted_i,
    input  wire [15:0] pc_i,
    input  wire [47:0] cycles_i,
    input  wire [47:0] clocks_i,
    input  wire [63:0] signature_i,
    input  wire [15:0] last_addr_i,
    input  wire [16:0] last_value_i
);
  localparam [7:0] VERSION = 8'd1;
  localparam [3:0] OP_HELLO = 4'd0, OP_QUERY = 4'd1, OP_RUN = 4'd2, OP_STOP = 4'd3, OP_SET = 4'd4,
                   OP_WRITE = 4'd5, OP_FILL = 4'd6, OP_READ = 4'd7, OP_HASH = 4'd8;
  localparam [2:0] OK = 3'd0, OUT_OF_ORDER = 3'd1, RUNNING = 3'd2, MALFORMED = 3'd3;
  localparam [7:0] HEADER_BITS = 8'd56, WORD_BITS = 8'd17, LIMIT_BITS = 8'd48, SET_BITS = 8'd176,
                   HELLO_BITS = 8'd56, HASH_BITS = 8'd64, STATE_BITS = 8'd217;
  localparam [31:0] KEY = 32'h9e6b_1cd3;  // after a request's data, it asks for the check of clocks
  localparam [3:0] IDLE = 4'd0, GET_HEADER = 4'd1, CHECK = 4'd2, DECODE = 4'd3, GET_DATA = 4'd4,
                   ACT = 4'd5, STORE = 4'd6, HASH = 4'd7, SKIP = 4'd8, WAIT = 4'd9, PUT_HEADER = 4'd10,
                   LOAD = 4'd11, PUT_DATA = 4'd12, CLOSE = 4'd13;
  localparam [3:0] SPARE_14 = 4'd14, SPARE_15 = 4'd15;  // never entered; they act as IDLE, so an upset cannot hang

  reg [3:0] state_q;
  reg [7:0] bits_q;  // left in the field that is being shifted
  reg [55:0] header_q;
  // As one vector these would cost a simulator several words of copying in every clock.
  reg [63:0] data3_q, data2_q, data1_q;
  reg [24:0] data0_q;
  reg [15:0] expected_q;  // 0 only until the first command after a reset
  reg in_order_q;
  reg [2:0] status_q;
  reg more_q;  // a read has words to go
  reg [1:0] hashing_q;  // HASH, delayed by the two clocks from addr_o to word_q
  reg [16:0] word_q;
  reg keyed_q;  // the request ended with KEY
  reg odd_q;  // the cycle count was odd a clock ago
  reg [7:0] due_q;  // the low byte of the clock count, if an instruction has just ended on time
  reg mistimed_q;  // one has not, since the last Set
  wire [63:0] hash;

  wire [3:0] op = header_q[3:0];
  wire is_reply = header_q[7];
  wire [15:0] number = header_q[23:8];
  wire [15:0] first = header_q[39:24];
  wire [15:0] last = header_q[55:40];
  wire [5:0] skipped = 6'd0 - bits_q[5:0];  // SKIP counts down from 0
  wire past_key = skipped[5];

  assign busy_o = state_q != IDLE;
  assign rx_take_o = state_q == SKIP || (state_q == GET_HEADER || state_q == GET_DATA) && !rx_end_i;
  assign tx_put_o = state_q == PUT_HEADER || state_q == PUT_DATA;
  assign tx_bit_o = state_q == PUT_HEADER ? header_q[0] : data0_q[0];
  assign tx_end_o = state_q == CLOSE;
  assign write_o = state_q == STORE;
  assign value_o = data3_q[63:47];
  assign limit_o = data3_q[63:16];
  assign set_signature_o = data3_q;
  assign set_clocks_o = data2_q[63:16];
  assign set_cycles_o = {data2_q[15:0], data1_q[63:32]};
  assign set_pc_o = data1_q[31:16];

  slxs_digest memory_hash (
      .clk_i(clk_i), .load_i(state_q == DECODE), .load_value_i(64'd1), .add_i(hashing_q[1]),
      .data_i({32'd0, word_q}), .digest_o(hash)
  );

  task shift_data;
    begin
      data3_q <= {rx_bit_i, data3_q[63:1]};
      data2_q <= {data3_q[0], data2_q[63:1]};
      data1_q <= {data2_q[0], data1_q[63:1]};
      data0_q <= {data1_q[0], data0_q[24:1]};
    end
  endtask

  // Enters a state that shifts a field of that many bits.
  task move(input [3:0] state, input [7:0] bits);
    begin
      state_q <= state;
      bits_q <= bits;
    end
  endtask

  task refuse(input [2:0] status);
    begin
      status_q <= status;
      state_q <= SKIP;
    end
  endtask

  always @(posedge clk_i) begin
    run_o <= 1'b0;
    stop_o <= 1'b0;
    set_o <= 1'b0;
    word_q <= word_i;
    hashing_q <= {hashing_q[0], state_q == HASH};

    // Each instruction must add the stated clocks. None takes more than 255, so the low byte tells.
    odd_q <= cycles_i[0];
    due_q <= clocks_i[7:0] + CLOCKS_PER_CYCLE[7:0];
    if (cycles_i[0] != odd_q && clocks_i[7:0] != due_q) mistimed_q <= 1'b1;

    if (rst_i) begin
      state_q <= IDLE;
      expected_q <= 16'd0;
      mistimed_q <= 1'b0;
      // The run's record starts from zero, as if the host had set it.
      data3_q <= 64'd0;
      data2_q <= 64'd0;
      data1_q <= 64'd0;
      set_o <= 1'b1;
    end else begin
      case (state_q)
        IDLE, SPARE_14, SPARE_15: if (rx_ready_i) move(GET_HEADER, HEADER_BITS);

        GET_HEADER: if (rx_ready_i) begin
          header_q <= {rx_bit_i, header_q[55:1]};
          bits_q <= bits_q - 8'd1;
          if (rx_end_i) begin
            header_q[7] <= 1'b1;  // too short to answer: drop it like a reply
            state_q <= SKIP;
          end else if (bits_q == 8'd1) begin
            state_q <= CHECK;
          end
        end

        CHECK: begin
          in_order_q <= number == expected_q;
          status_q <= OK;
          addr_o <= first;
          keyed_q <= 1'b1;
          // Our own replies come back if the line echoes; answering would never end.
          state_q <= is_reply || op == OP_HELLO ? SKIP : DECODE;
        end

        DECODE: if (!in_order_q) begin
          refuse(OUT_OF_ORDER);
        end else begin
          // Bit 15 stays set, so that the count never returns to the 0 that shows a reset.
          expected_q <= {1'b1, expected_q[14:0] + 15'd1};
          // The opcodes are in order: those above Stop touch memory or the record.
          if (op > OP_HASH) refuse(MALFORMED);
          else if (op > OP_STOP && running_i) refuse(RUNNING);
          else begin
            stop_o <= op == OP_STOP;
            case (op)
              OP_RUN: move(GET_DATA, LIMIT_BITS);
              OP_SET: move(GET_DATA, SET_BITS);
              OP_WRITE, OP_FILL: move(GET_DATA, WORD_BITS);
              OP_HASH: state_q <= HASH;
              default: state_q <= SKIP;  // Query, Stop and Read carry no data
            endcase
          end
        end

        GET_DATA: if (rx_ready_i) begin
          shift_data;
          bits_q <= bits_q - 8'd1;
          if (rx_end_i) refuse(MALFORMED);
          else if (bits_q == 8'd1) state_q <= ACT;
        end

        ACT: begin
          run_o <= op == OP_RUN && !running_i;
          set_o <= op == OP_SET;
          state_q <= op == OP_RUN || op == OP_SET ? SKIP : STORE;
        end

        STORE, HASH: begin
          addr_o <= addr_o + 16'd1;
          if (addr_o == last) state_q <= SKIP;
          else if (op == OP_WRITE) move(GET_DATA, WORD_BITS);
        end

        SKIP: if (rx_ready_i) begin
          if (rx_end_i) begin
            if (!past_key) keyed_q <= 1'b0;
            move(is_reply ? IDLE : WAIT, 8'd0);
          end else begin
            if (past_key || rx_bit_i != KEY[skipped[4:0]]) keyed_q <= 1'b0;
            bits_q <= bits_q - 8'd1;
          end
        end

        // The wait is 256 clocks for each address from first to last.
        WAIT: begin
          bits_q <= bits_q - 8'd1;
          if (running_i && bits_q == 8'd1) addr_o <= addr_o + 16'd1;
          if (!running_i || addr_o == last || op == OP_HELLO || status_q != OK) begin
            header_q[7:4] <= {1'b1, status_q};
            if (op == OP_HELLO) header_q[23:8] <= expected_q;
            move(PUT_HEADER, HEADER_BITS);
          end
        end

        // The header goes round once, so it is whole again afterwards.
        PUT_HEADER: if (tx_ready_i) begin
          header_q <= {header_q[0], header_q[55:1]};
          bits_q <= bits_q - 8'd1;
          if (bits_q == 8'd1) state_q <= status_q == OK ? LOAD : CLOSE;
        end

        LOAD: begin
          more_q <= op == OP_READ && addr_o != last;
          addr_o <= addr_o + 16'd1;
          // A Set with the key is checked like an instruction, so that the host can test the check.
          if (op == OP_SET && !keyed_q) mistimed_q <= 1'b0;
          case (op)
            OP_HELLO: begin
              {data1_q[30:0], data0_q} <= {CLOCK_HZ[31:0], QUEUE_BITS[7:0], CLOCKS_PER_CYCLE[7:0], VERSION};
              move(PUT_DATA, HELLO_BITS);
            end
            OP_QUERY, OP_RUN, OP_STOP: begin
              data0_q <= {cycles_i[0], pc_i, 4'd0, keyed_q, keyed_q && mistimed_q, halted_i, running_i};
              data1_q <= {clocks_i[16:0], cycles_i[47:1]};
              data2_q <= {signature_i[32:0], clocks_i[47:17]};
              data3_q <= {last_value_i, last_addr_i, signature_i[63:33]};
              move(PUT_DATA, STATE_BITS);
            end
            OP_READ: begin
              data0_q[16:0] <= word_q;
              move(PUT_DATA, WORD_BITS);
            end
            OP_HASH: begin
              {data1_q[38:0], data0_q} <= hash;
              move(PUT_DATA, HASH_BITS);
            end
            default: state_q <= CLOSE;  // Set, Write and Fill return no data
          endcase
        end

        PUT_DATA: if (tx_ready_i) begin
          shift_data;
          bits_q <= bits_q - 8'd1;
          if (bits_q == 8'd1) state_q <= more_q ? LOAD : CLOSE;
        end

        CLOSE: if (tx_ready_i) state_q <= IDLE;
      endcase
    end
  end
endmodule
