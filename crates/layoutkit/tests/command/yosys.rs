//! One real flow from end to end.

use std::process::Command;

use crate::folder::Folder;

/// A counter with an enable and a reset, whose value a submodule compares with an input.
const DESIGN: &str = "
module match(input [2:0] a, b, output equal, above);
  assign equal = a == b;
  assign above = a > b;
endmodule

module timer(input clock, reset, run, input [2:0] limit, output [2:0] count,
             output due, late, ready, echo);
  reg [2:0] state;
  always @(posedge clock) if (reset) state <= 0; else if (run) state <= state + 1;
  match compare(.a(state), .b(limit), .equal(due), .above(late));
  assign count = state, ready = 1, echo = run;
endmodule
";

#[test]
#[ignore = "needs Yosys"]
fn every_netlist_that_yosys_writes_has_the_same_proved_width() {
    for (synthesis, files) in [
        ("synth -flatten -top timer", &["a.json", "a.blif", "a.v", "cells.v"][..]),
        ("synth -top timer", &["a.json", "a.blif", "a.v", "cells.v"]),
    ] {
        let folder = Folder::with(&[("timer.v", DESIGN)]);
        let script = format!(
            "read_verilog timer.v; {synthesis}; write_json a.json; write_blif a.blif; \
             write_verilog a.v; write_verilog -noexpr cells.v"
        );
        let mut yosys = Command::new("yosys");
        yosys.args(["-q", "-p", &script]).current_dir(folder.path("."));
        assert!(yosys.status().expect("yosys is on the PATH").success());
        let measure = |file: &&str| {
            let result = folder.json(&format!("cutwidth {file} --effort thorough"));
            assert_eq!(result["status"], "optimal", "{file}");
            (result["width"].as_u64().unwrap(), result["order"].as_array().unwrap().len())
        };
        let found: Vec<_> = files.iter().map(measure).collect();
        assert!(found[0].0 > 6 && found.iter().all(|same| *same == found[0]), "{found:?}");
        let behaviour = folder.run("cutwidth timer.v");
        assert!(behaviour.code == Some(2) && behaviour.err.contains("synthesise"));
    }
}
