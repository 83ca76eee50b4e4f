//! How fast the readers are, on generated files of two sizes.

use layout_core::Stream;
use layout_formats::{
    BlockFormat, Format, GridSettings, Lef, MatrixRows, PlacedBookshelf, ReadError, read_blocks,
    read_circuit, read_def, read_matrix, read_routing,
};

use super::{Setting, Table, head};
use crate::data::Result;
use crate::measure::timed;

/// The tables.
pub const TABLES: &[Table] = &[("reading", reading)];

/// A format's name, a file of so many items, and its reader.
type Case =
    (&'static str, fn(usize) -> String, fn(&str, &str) -> std::result::Result<(), ReadError>);

/// A line for each of `count` items. It gets the item's number and those of two near it, from 1.
fn lines(count: usize, line: impl Fn(usize, usize, usize) -> String) -> String {
    let mut stream = Stream::new(1, 0);
    let mut near = |item: usize| 1 + (item + stream.below(1000)) % count;
    (1..=count).map(|item| line(item, near(item), near(item)) + "\n").collect()
}

fn format<F: Format>(name: &str) -> F {
    F::from_name(name).unwrap_or(F::ALL[0])
}

fn netlist(name: &str, text: &str) -> std::result::Result<(), ReadError> {
    read_circuit(text, format(name)).map(drop)
}

fn matrix(name: &str, text: &str) -> std::result::Result<(), ReadError> {
    read_matrix(text, format(name), MatrixRows::Nets).map(drop)
}

fn matrix_rows(count: usize, separator: &str) -> String {
    let row = |_, a: usize, b: usize| {
        let cells = (0..1000)
            .map(|column| if [a, b].map(|at| at % 1000).contains(&column) { "1" } else { "0" });
        cells.collect::<Vec<_>>().join(separator)
    };
    lines(count / 1000, row)
}

fn routing(name: &str, text: &str) -> std::result::Result<(), ReadError> {
    read_routing(text, format(name)).map(drop)
}

const CASES: &[Case] = &[
    ("bench", |n| lines(n, |i, a, b| format!("net_{i} = NAND(net_{a}, net_{b})")), netlist),
    (
        "blif",
        |n| {
            format!(
                ".model m\n{}.end\n",
                lines(n, |i, a, b| format!(".names net_{a} net_{b} net_{i}\n11 0"))
            )
        },
        netlist,
    ),
    (
        "verilog",
        |n| {
            let gate = |i, a, b| {
                format!("  NAND2_X1 gate_{i} (.A1(net_{a}), .A2(net_{b}), .ZN(net_{i}));")
            };
            format!("module m;\n{}endmodule\n", lines(n, gate))
        },
        netlist,
    ),
    (
        "yosys",
        |n| {
            let cell = |i, a, b| {
                format!(
                    r#""gate_{i}": {{"type": "$_NAND_", "connections": {{"A": [ {a} ], "B": [ {b} ], "Y": [ {i} ]}}}},"#
                )
            };
            format!(
                r#"{{"modules": {{"m": {{"cells": {{{}"last": {{"type": "end"}}}}}}}}}}"#,
                lines(n, cell)
            )
        },
        netlist,
    ),
    ("hmetis", |n| format!("{n} {n}\n{}", lines(n, |i, a, b| format!("{i} {a} {b}"))), netlist),
    (
        "cmplib",
        |n| format!("Title\n{n} {n} {n}\n{}", lines(n, |i, a, _| format!("{i} {a}"))),
        netlist,
    ),
    (
        "dimacs",
        |n| format!("p edge {n} {n}\n{}", lines(n, |i, a, _| format!("e {i} {a}"))),
        netlist,
    ),
    (
        "matrix-market",
        |n| format!("{n} {n} {n}\n{}", lines(n, |i, a, b| format!("{i} {a} 0.{b}e-3"))),
        netlist,
    ),
    ("edges", |n| lines(n, |i, a, _| format!("cell_{i} cell_{a}")), netlist),
    ("matrix", |n| format!("{} 1000\n{}", n / 1000, matrix_rows(n, " ")), matrix),
    ("csv", |n| matrix_rows(n, ","), matrix),
    (
        "bookshelf blocks",
        |n| {
            lines(n, |i, a, b| {
                format!("block_{i} hardrectilinear 4 (0, 0) (0, {a}) ({b}, {a}) ({b}, 0)")
            })
        },
        |_, text| read_blocks(text, BlockFormat::Bookshelf).map(drop),
    ),
    (
        "labyrinth",
        |n| {
            let net = |i, a: usize, b: usize| {
                format!(
                    "net_{i} {i} 3\n{} {}\n{} {}\n{} 7",
                    a % 997,
                    b % 991,
                    b % 997,
                    a % 991,
                    i % 997
                )
            };
            format!(
                "grid 1000 1000\nvertical capacity 9\nhorizontal capacity 9\nnum net {n}\n{}",
                lines(n, net)
            )
        },
        routing,
    ),
    (
        "placed bookshelf",
        |n| {
            let nodes = lines(n, |i, _, _| format!("node_{i} 12 9"));
            let places = lines(n, |i, a, b| format!("node_{i} {} {} : N", a % 9973, b % 9967));
            let nets = lines(n, |i, a, b| {
                format!("NetDegree : 3\n node_{i} O : 1.5 2\n node_{a} I : -3 0\n node_{b} I : 3 0")
            });
            [nodes, places, nets].join("\0")
        },
        |_, text| {
            let files: Vec<&str> = text.split('\0').collect();
            let mut design = PlacedBookshelf::from_nodes(files[0])?.value;
            design.read_positions(files[1])?;
            design.read_nets(files[2])?;
            design.routing(&GridSettings::default()).map(drop)
        },
    ),
    (
        "def",
        |n| {
            let cells = lines(n, |i, a, b| {
                format!("- gate_{i} nand + PLACED ( {} {} ) N ;", a % 9973, b % 9967)
            });
            let nets = lines(n, |i, a, b| {
                format!("- net_{i} ( gate_{i} a ) ( gate_{a} a ) ( gate_{b} a ) + USE SIGNAL ;")
            });
            let head = "DESIGN d ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 11000 11000 ) ;";
            format!(
                "{head}\nCOMPONENTS {n} ;\n{cells}END COMPONENTS\nNETS {n} ;\n{nets}END NETS\nEND DESIGN\n"
            )
        },
        |_, text| {
            let mut lef = Lef::default();
            lef.read("MACRO nand SIZE 1 BY 1 ; PIN a END a END nand")?;
            read_def(text, &lef)?.value.routing(&GridSettings::default()).map(drop)
        },
    ),
];

fn reading(setting: &Setting) -> Result<()> {
    head(&["Format", "MB/s at 3 MB", "MB/s at 32 MB"]);
    for (name, generate, read) in CASES.iter().filter(|case| setting.wants(case.0)) {
        let (mut items, mut bytes) = (10_000, generate(10_000).len());
        print!("| {name} |");
        for wanted in [3_200_000, 32_000_000] {
            items = (items as u64 * wanted / bytes as u64) as usize;
            let text = generate(items);
            let mut best = f64::INFINITY;
            for _ in 0..3 {
                let (result, seconds) = timed(|| read(name, &text));
                best = result.map(|()| best.min(seconds))?;
            }
            bytes = text.len();
            print!(" {:.0} |", bytes as f64 / 1e6 / best);
        }
        println!();
    }
    Ok(())
}
