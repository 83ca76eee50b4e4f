//! How fast the readers are, on generated files of two sizes.

use layout_core::Stream;
use layout_formats::{
    Format, GridSettings, Lef, MatrixRows, PlacedBookshelf, ReadError, read_blocks, read_circuit,
    read_def, read_matrix, read_routing,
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

fn blocks(name: &str, text: &str) -> std::result::Result<(), ReadError> {
    read_blocks(text, format(name)).map(drop)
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
    ("dzn", |n| format!("orders = [|{}];", matrix_rows(n, ",").replace('\n', "\n|")), matrix),
    (
        "bookshelf blocks",
        |n| {
            lines(n, |i, a, b| {
                format!("block_{i} hardrectilinear 4 (0, 0) (0, {a}) ({b}, {a}) ({b}, 0)")
            })
        },
        |_, text| blocks("bookshelf", text),
    ),
    (
        "block",
        |n| {
            // With blocks alone, the larger file would have more than a design may.
            let item = |i, a, b| match i % 4 {
                0 => format!("pad_{i} terminal {a} {b}"),
                _ => format!("block_{i} {a} {b}"),
            };
            format!("Outline: 9000000 9000000\n{}", lines(n, item))
        },
        blocks,
    ),
    (
        "corners",
        |n| {
            lines(n, |i, a, b| {
                format!("block_{i}\n(0,0) ({a}0,0) ({a}0,{b}) ({a},{b}) ({a},{b}0) (0,{b}0)")
            })
        },
        blocks,
    ),
    (
        "yal",
        |n| {
            let module = |i, a, b| {
                format!(
                    "MODULE kind_{i};\n TYPE GENERAL;\n DIMENSIONS {a} 0 {a} {b} 0 {b} 0 0;\n \
                     IOLIST;\n  P_0 B {a} 0 1 METAL2;\n  P_1 B 0 {b} 1 METAL2;\n  \
                     P_2 B 0 0 1 METAL2;\n ENDIOLIST;\nENDMODULE;"
                )
            };
            let instance = |i, a, b| format!("  block_{i} kind_{i} net_{i} net_{a} net_{b};");
            format!(
                "{}MODULE top;\n TYPE PARENT;\n NETWORK;\n{} ENDNETWORK;\nENDMODULE;\n",
                lines(n, module),
                lines(n, instance)
            )
        },
        blocks,
    ),
    (
        "lef",
        |n| {
            let pin = |name: &str, at: usize| {
                format!(
                    "  PIN {name}\n    DIRECTION INPUT ;\n    PORT\n      LAYER metal1 ;\n        \
                     RECT 0.{at} 0.525 1.{at} 0.7 ;\n    END\n  END {name}\n"
                )
            };
            lines(n, |i, a, b| {
                format!(
                    "MACRO ram_{i}\n  CLASS BLOCK ;\n  SIZE {a}.19 BY {b}.4 ;\n  SYMMETRY X Y ;\n\
                     {}{}END ram_{i}",
                    pin("A", a % 997),
                    pin("ZN", b % 991)
                )
            })
        },
        blocks,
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
        "gr",
        |n| {
            let net = |i, a: usize, b: usize| {
                let [x, y] = [a * 31 % 29_989, b * 37 % 29_983];
                format!("net_{i} {i} 3 1\n{x} {y} 1\n{y} {x} 1\n{} 215 2", i % 29_989)
            };
            let adjustment = |i: usize, a: usize, _| {
                let (x, y) = (i % 997, i / 997 % 991);
                format!("{x} {y} 1 {} {y} 1 {}", x + 1, a % 20)
            };
            format!(
                "grid 1000 1000 2\nvertical capacity 0 20\nhorizontal capacity 20 0\n\
                 minimum width 1 1\nminimum spacing 1 1\nvia spacing 1 1\n0 0 30 30\n\
                 num net {n}\n{}{}\n{}",
                lines(n, net),
                n / 4,
                lines(n / 4, adjustment)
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
