// Sends the bytes of requests.hex to the generic top, and prints those that come back.
// Every register and memory word starts unknown, and an unknown output is an error.
module system_tb;
  parameter integer BYTES = 1;
  localparam integer BIT = 2 * 8;

  reg clk = 0, rx = 1;
  wire tx, running, halted, activity;
  always #1 clk = !clk;

  generic #(.CLOCK_HZ(8000000), .BAUD(1000000)) top (clk, 1'b1, rx, tx, running, halted, activity);

  reg [7:0] requests[0:BYTES-1];
  integer sent, n;
  initial begin
    $readmemh("requests.hex", requests);
    #100;
    for (sent = 0; sent < BYTES; sent = sent + 1)
      for (n = 0; n < 10; n = n + 1) begin
        rx = {1'b1, requests[sent], 1'b0} >> n;
        #BIT;
      end
    wait (halted);
    repeat (4) begin
      #(20 * BIT);
      wait (!top.shell.serving);
    end
    $finish;
  end

  initial #1000000 $finish;

  reg [7:0] reply;
  always @(negedge tx) if ($time > 100) begin
    #(BIT / 2);
    repeat (8) #BIT reply = {tx, reply[7:1]};
    #BIT $write("%h", reply);
  end

  always @(posedge clk) if ($time > 100 && ^{tx, running, halted, activity} === 1'bx) begin
    $display("unknown output at time %0d", $time);
    $finish;
  end
endmodule
