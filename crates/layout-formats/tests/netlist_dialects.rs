//! Netlists and graphs as particular tools write them.

mod nets;

use layout_formats::NetlistFormat::{self, *};
use layout_formats::{Cause, Format, read_circuit};
use nets::{netlist, nets, warnings};
use proptest::prelude::*;

#[test]
fn the_top_module_may_have_expressions_for_ports() {
    let body = "and g(y[0], a[0], a[1]); not h(y[1], a[1]); endmodule";
    for header in [
        "(a, y); input [1:0] a; output [1:0] y;",
        "({a[1], a[0]}, y[1:0]); input [1:0] a; output [1:0] y;",
        "(a[0], , a[1], .r({y[0], y[1]}), .spare(), ); input [7:0] a; output [1:0] y;",
        "({a[0], y[1]}, .mixed({y[0], a[1]})); input [1:0] a; output [1:0] y;",
        "(input .p(a[0]), .q(a[1]), output [1:0] y); wire [1:0] a;",
        "(input [1:0] a, .spare(), output .r(y), .open()); wire [1:0] y;",
    ] {
        let text = format!("module m{header} {body}");
        assert_eq!(nets(&text, Verilog), "< g, < g h, > g, > h", "{header}");
        assert_eq!(warnings(&text, Verilog), "", "{header}");
    }
}

#[test]
fn an_instance_binds_to_the_bits_of_a_port_expression() {
    let design = |ports: &str, connections: &str| {
        let text = format!(
            "module sub({ports}); input p; input [3:0] q; output z;
               not g(m, p); and h(z, m, q[2]); endmodule
             module top(input a, b, output y); not k(c, b); sub u({connections}); endmodule"
        );
        nets(&text, Verilog)
    };
    for (ports, connections) in [
        ("{p, q[2]}, z", "{a, c}, y"),
        ("{p, 1'b0, q[2]}, z", "{a, open, c}, y"),
        ("z, , q[2:1], p", "y, b, {c, 1'b0}, a"),
        (".o(z), .i({q[2], p}), .spare()", ".i({c, a}), .spare(b), .o(y)"),
    ] {
        assert_eq!(design(ports, connections), "< k, < u/g, > u/h, k u/h, u/g u/h", "{ports}");
    }
}

#[test]
fn ports_that_share_a_signal_join_their_nets() {
    for ports in ["w, w, z", ".a(w), .b(w), z"] {
        let text = format!(
            "module sub({ports}); inout w; output z; not g(z, w); endmodule
             module top(input a, output b, y); sub u(a, b, y); endmodule"
        );
        assert_eq!(nets(&text, Verilog), "< > u/g, > u/g");
    }
}

#[test]
fn a_wire_without_a_direction_is_inout_within_a_port_expression() {
    for port in [".p(w)", "{w}"] {
        let sub =
            format!("module sub({port}, z); wire w; output z; not g(m, w); not h(z, m); endmodule");
        let text = format!("{sub} module top(input a, output y); sub u(a, y); endmodule");
        assert_eq!(nets(&text, Verilog), "< u/g, > u/h, u/g u/h", "{port}");
        assert_eq!(nets(&sub, Verilog), "< g, > h, g h", "{port}");
        assert!(warnings(&sub, Verilog).contains("inout"), "{port}");
    }
}

#[test]
fn a_faulty_port_list_is_refused() {
    for (ports, cause) in [
        ("a, b", "\"b\" needs a direction"),
        ("a[5]", "no bit \"a[5]\""),
        ("a[N-1:0]", "computed"),
        ("{a, b", "expected \")\""),
        ("3", "expected a port"),
    ] {
        let text = format!("module m({ports}); input [1:0] a; wire b; endmodule");
        let error = read_circuit(&text, Verilog).unwrap_err().to_string();
        assert!(error.contains(cause), "{ports}: {error}");
    }
}

/// Two gates in a chain, both of which read `signal`.
fn chain(signal: &str, before: &str) -> String {
    format!(
        ".model m\n.inputs a\n.outputs y\n{before}\n.names a {signal} n\n11 1\n\
         .gate AND A=n B={signal} Y=y\n.end\n"
    )
}

#[test]
fn a_constant_in_blif_is_no_net_whether_or_not_it_is_defined() {
    for name in ["$false", "$true", "$undef", "gnd", "vcc", "VDD", "unconn", "hbpad", "1'b0"] {
        for definition in [String::new(), format!(".names {name}"), format!(".names {name}\n1")] {
            let text = chain(name, &definition);
            assert_eq!(nets(&text, Blif), "< n, > y, n y", "{text}");
            assert_eq!(nets(text.trim_end_matches(".end\n"), Blif), "< n, > y, n y", "{text}");
        }
    }
    for definition in [".gate _const0_ z=k", ".gate ONE O=k", ".subckt GND G=k"] {
        assert_eq!(nets(&chain("k", definition), Blif), "< n, > y, n y", "{definition}");
    }
    assert!(warnings(&chain("gnd", ""), Blif).contains("\"gnd\" is taken for a constant"));
    assert_eq!(
        warnings(&chain("gnd", ".names gnd"), Blif) + &warnings(&chain("$true", ""), Blif),
        ""
    );
}

#[test]
fn a_real_signal_may_have_a_constants_name() {
    for name in ["gnd", "$true", "unconn"] {
        assert_eq!(nets(&chain(name, &format!(".inputs {name}")), Blif), "< n, < n y, > y, n y");
        assert_eq!(nets(&chain(name, &format!(".conn a {name}")), Blif), "< n y, > y, n y");
        for driver in [format!(".names a {name}\n0 1"), format!(".latch a {name} 0")] {
            let text = chain(name, &format!("{driver}\n.cname d"));
            assert_eq!(nets(&text, Blif), "< d n, > y, d n y, n y", "{text}");
        }
    }
    let model = ".model box\n.inputs y\n.outputs w\n.blackbox\n.end\n";
    for driver in [".gate INV ZN=vcc A=a", ".subckt cell p=a r=vcc", ".subckt box w=vcc y=a"] {
        let text = chain("vcc", &format!("{driver}\n.cname d")) + model;
        assert_eq!(nets(&text, Blif), "< d n, > y, d n y, n y", "{text}");
    }
}

#[test]
fn a_constant_on_the_last_pin_of_an_undefined_cell_is_no_net() {
    for (name, second) in
        [("$true", "WE=$true RD=y"), ("$true", "RD=y WE=$true"), ("vcc", "RD=y WE=vcc")]
    {
        let text = format!(
            ".model m\n.inputs a\n.outputs y\n.subckt RAM A=a RD=n WE={name}\n\
             .subckt RAM A=n {second}\n.end\n"
        );
        assert_eq!(nets(&text, Blif), "< n, > y, n y", "{text}");
    }
}

#[test]
fn open_outputs_are_not_joined_and_name_no_cell() {
    let text = ".model m\n.inputs a\n.outputs y\n.subckt add a=a cin=unconn sumout=s cout=unconn\n\
        .subckt add a=s cin= sumout=y cout=unconn\n.subckt tap i=s o=__vpr__unconn3\n.cname t\n.end\n";
    assert_eq!(nets(text, Blif), "< s, > y, s t y");
}

#[test]
fn cname_names_only_the_statement_before_it() {
    for wire in [".names n y\n1 1", ".conn n y", ".conn n y\n.names k", ".conn n y\n.gate zero O=k"]
    {
        let text = format!(
            ".model m\n.inputs a\n.outputs y\n.names a n\n0 1\n.attr src x\n.cname first\n\
             {wire}\n.param p 1\n.cname second\n.end\n"
        );
        assert_eq!(nets(&text, Blif), "< first, > first", "{wire}");
    }
}

#[cfg(feature = "json")]
#[test]
fn yosys_ports_bind_in_the_files_order_and_may_feed_through() {
    let design = |second_output: &str, cells: &str| {
        format!(
            r#"{{"modules": {{"sub": {{"ports": {{"y": {{"direction": "output", "bits": [3]}},
            "x": {{"direction": "output", "bits": [{second_output}]}},
            "a": {{"direction": "input", "bits": [2]}}}}, "cells": {{{cells}}},
            "netnames": {{"spare": {{"bits": [8, 9]}}}}}},
            "top": {{"ports": {{"o": {{"direction": "output", "bits": [3]}},
            "i": {{"direction": "input", "bits": [2]}}}}, "cells": {{
            "k": {{"type": "load", "connections": {{"A": [4]}}}},
            "u": {{"type": "sub", "connections": {{"$1": [3], "$2": [4], "$3": [2]}}}}}}}}}}}}"#
        )
    };
    let gate = r#""g": {"type": "not", "connections": {"A": [2], "Y": [3]}}"#;
    assert_eq!(nets(&design("2", gate), Yosys), "< k u/g, > u/g");
    assert_eq!(nets(&design("3", gate), Yosys), "< u/g, > k u/g");
    assert_eq!(nets(&design("\"0\"", gate), Yosys), "< u/g, > u/g");
    assert_eq!(nets(&design("2", ""), Yosys), "< k, >");
    // Saved results rely on the order of the nets.
    assert_eq!(netlist(&design("2", gate), Yosys).net_name(0.into()), "i");
}

#[test]
fn pace_files_are_read_by_their_problem_line() {
    for (text, expected) in [
        ("c sets\np hs 5 2\n1 2 5\nc more\n2 3\n", "1 2 5, 2 3"),
        ("p hs 5 2\n3 2\n1 5\n", "1 5, 2 3"),
        ("p htd 5 2\n1 1 2 5\n2 2 3\n", "1 2 5, 2 3"),
        ("p ds 5 2\n1 5\n3 2\n", "1 5, 2 3"),
        ("p ocr 2 3 2\n1 5\n2 3\n", "1 5, 2 3"),
        ("p ocr 2 3 2 1\n1\n5\n2\n3\n4\n1 5\n2 3\n", "1 5, 2 3"),
    ] {
        for name in ["a.hgr", "a.gr", "a.graph", "a"] {
            let format = NetlistFormat::detect(name, text).unwrap();
            assert_eq!((nets(text, format), warnings(text, format)), (expected.into(), "".into()));
            assert_eq!(netlist(text, format).cell_count(), 5);
            let cut = read_circuit(text.trim_end().rsplit_once('\n').unwrap().0, format);
            assert!(!cut.is_ok_and(|read| read.warnings.is_empty()), "{name}: {text}");
        }
    }
}

#[test]
fn a_hitting_set_of_pairs_has_the_nets_of_its_graph_in_their_order() {
    let read = |problem| netlist(&format!("p {problem} 4 3\n3 4\nc x\n1 4\n2 3\n"), Dimacs);
    assert_eq!(read("hs"), read("edge"));
}

#[test]
fn metis_is_told_by_its_ending_or_its_symmetry() {
    let (square, star) = ("4 4\n2 4\n1 3\n2 4\n1 3\n", "3 4\n1 2\n1 3\n1 4\n");
    for (name, text, format) in [
        ("a.graph", square, Metis),
        ("a.txt", square, Metis),
        ("a.hgr", square, Hmetis),
        ("a.txt", star, Hmetis),
        ("a.graph", star, Hmetis),
        ("a.graph", "5 4\n3 4\n3 4\n2 4\n1 2\n1 4\n", Hmetis),
        ("a.graph", "5 1\n2 3\n4 5\n1 2\n", EdgeList),
        // One slip, or a missing end, does not make it another format.
        ("a.graph", "4 4\n2 4\n1 3\n2 4\n2 3\n", Metis),
        ("a.graph", "4 4\n2 4\n1 3\n", Metis),
        ("a.graph", "a b\nb c\n", EdgeList),
    ] {
        assert_eq!(NetlistFormat::detect(name, text), Some(format), "{name}: {text}");
    }
    assert_eq!(nets("3 2\n\n2\n\n1 3\n\n2\n\n", Metis), "1 2, 2 3");
    assert!(warnings("3 4\n2\n1 3\n2\n", Metis).contains("all 2 were read"));
    assert!(warnings("2 1\n1 2 2\n1\n", Metis).contains("loops are ignored"));
}

#[test]
fn a_faulty_metis_graph_is_refused_with_its_line() {
    for (text, line, cause) in [
        ("3 2\n2\n1 3\n1\n", 3, "3 does not list 2"),
        ("2 1 1\n2 5\n1 6\n", 2, "both 5 and 6"),
        ("2 1 1\n2\n1 6\n", 2, "an edge's weight"),
        ("2 1 2\n2\n1\n", 1, "digits 0 or 1"),
        ("2 1 0 3\n2\n1\n", 1, "3 weights"),
        ("2 1\n2\n1\n1\n", 4, "only 2 vertices"),
        ("2 1\n3\n1\n", 2, "no cell 3"),
    ] {
        let error = read_circuit(text, Metis).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{text}: {error}");
    }
    let cut = read_circuit("3 2\n2\n1 3\n", Metis).unwrap_err();
    assert!(matches!(cut.cause(), Cause::CutShort(_)));
}

proptest! {
    #![proptest_config(nets::seeded())]

    #[test]
    fn a_metis_graph_reads_back_under_every_header(
        edges in prop::collection::btree_map((0..4_usize, 4..9_usize), 1..9_u32, 1..12),
        (code, weights) in (0..8_usize, 1..4_usize),
        end in prop::sample::select(&["\n", "\r\n", " \n% a comment\n"][..]),
        is_trimmed: bool,
    ) {
        let weights = if code & 2 == 0 { 0 } else { weights };
        let mut text = format!("% a graph\n9 {} {code:03b} {weights}{end}", edges.len());
        for vertex in 0..9 {
            text += &"7 ".repeat(code / 4 + weights);
            for (&(a, b), weight) in edges.iter().rev().filter(|((a, b), _)| [*a, *b].contains(&vertex)) {
                text += &format!("{} ", a + b - vertex + 1);
                text.extend((code & 1 == 1).then(|| format!("{weight} ")));
            }
            text += end;
        }
        let text = if is_trimmed { text.trim_end() } else { &text };
        prop_assert_eq!(NetlistFormat::detect("", text), Some(Metis));
        let graph = netlist(text, Metis);
        let ends = |net| (graph.cells_of(net)[0].index(), graph.cells_of(net)[1].index());
        let read: Vec<_> = graph.nets().map(|net| (ends(net), graph.weight(net))).collect();
        let written = edges.into_iter().map(|(ends, weight)| (ends, if code & 1 == 1 { weight } else { 1 }));
        prop_assert_eq!((graph.cell_count(), read), (9, written.collect()));
    }
}
