`timescale 1ns/1ps
module two(input [0:1] i, output o);
  INV #(.W(2)) x(.A(i[0]), .Y(m), .Z()), y(.A({m, {2{i[1]}}, 1'b0}), .Y(o));
endmodule
(* top *) module top(clock, \a+b , z);
  input clock;
  input [3:0] \a+b ;
  output [1:0] z;
  reg s = 1'h0; /* state */
  two u(\a+b [1:0], t);
  nand (z[1], t, s);
  always @(posedge clock) if (\a+b [2]) s <= 1'b0; else begin s <= t; end
  assign z[0] = ~(s & \a+b [3]);
endmodule
