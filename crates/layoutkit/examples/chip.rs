//! Writes a made-up processor as `chip.lef` and `chip.def`, into the present folder. The floorplan in
//! the README is this design:
//!
//! ```sh
//! cargo run --example chip
//! layoutkit pack chip.def --lef chip.lef --objective wirelength --halo 1000 --svg chip.svg
//! ```
//!
//! Its logic is a mesh of cells. Banks of memories hang on patches of that mesh, and its lowest row
//! of cells drives the pins.

const MESH_SIDE: usize = 110;
const DIE_SIDE: usize = 420_000;
const ROW_HEIGHT: usize = 2000;
const SITE_WIDTH: usize = 200;
const MACRO_PINS: usize = 8;

/// Each bank's macro, their number, and the column and row of the mesh at which it hangs.
const BANKS: [(&str, usize, [usize; 2]); 6] = [
    ("sram", 8, [2, 30]),
    ("sram", 8, [2, 95]),
    ("sram", 8, [98, 95]),
    ("sram", 8, [98, 30]),
    ("registers", 3, [50, 100]),
    ("registers", 1, [50, 40]),
];

fn library() -> String {
    let mut text = String::from("VERSION 5.8 ;\nSITE core CLASS CORE ; SIZE 0.2 BY 2 ; END core\n");
    let masters = [
        ("cell", "CORE", 1.2, 2.0),
        ("sram", "BLOCK", 60.0, 40.0),
        ("registers", "BLOCK", 30.0, 60.0),
    ];
    for (name, class, width, height) in masters {
        text +=
            &format!("MACRO {name}\n CLASS {class} ; SIZE {width} BY {height} ; SYMMETRY X Y ;\n");
        for pin in 0..MACRO_PINS {
            let y = height * (pin as f64 + 0.5) / MACRO_PINS as f64;
            text += &format!(
                " PIN p{pin} PORT LAYER m1 ; RECT 0 {y:.3} 0.1 {:.3} ; END END p{pin}\n",
                y + 0.1
            );
        }
        text += &format!("END {name}\n");
    }
    text + "END LIBRARY\n"
}

fn section(name: &str, items: &[String]) -> String {
    let lines: String = items.iter().map(|item| format!("- {item} ;\n")).collect();
    format!("{name} {} ;\n{lines}END {name}\n", items.len())
}

fn design() -> String {
    let (mut components, mut pins, mut nets) = (Vec::new(), Vec::new(), Vec::new());
    let cell = |x: usize, y: usize, pin: usize| format!("( c{x}_{y} p{pin} )");
    for (x, y) in (0..MESH_SIDE).flat_map(|x| (0..MESH_SIDE).map(move |y| (x, y))) {
        components.push(format!("c{x}_{y} cell"));
        if x + 1 < MESH_SIDE && y + 1 < MESH_SIDE {
            nets.push(format!(
                "n{x}_{y} {} {} {}",
                cell(x, y, 0),
                cell(x + 1, y, 1),
                cell(x, y + 1, 2)
            ));
        }
        if y == 0 {
            let at = DIE_SIDE / 4 + x * DIE_SIDE / 2 / MESH_SIDE;
            pins.push(format!("io{x} + NET io{x} + FIXED ( {at} 0 ) N"));
            nets.push(format!("io{x} ( PIN io{x} ) {}", cell(x, 0, 3)));
        }
    }
    for (bank, (master, count, [x, y])) in BANKS.into_iter().enumerate() {
        components.extend((0..count).map(|index| format!("{master}{bank}_{index} {master}")));
        for pin in 0..MACRO_PINS {
            let end = |index: usize| format!("( {master}{bank}_{index} p{pin} ) ");
            let data = |index: usize| {
                format!("d{bank}_{index}_{pin} {}{}", end(index), cell(x + index, y + pin, 4))
            };
            // Half of the pins are an address, which all of a bank share.
            if pin % 2 == 0 {
                let ends: String = (0..count).map(end).collect();
                nets.push(format!("a{bank}_{pin} {ends}{}", cell(x, y + pin, 5)));
            } else {
                nets.extend((0..count).map(data));
            }
        }
    }
    let row = |row: usize| {
        let (y, sites) = (row * ROW_HEIGHT, DIE_SIDE / SITE_WIDTH);
        format!("ROW r{row} core 0 {y} N DO {sites} BY 1 STEP {SITE_WIDTH} 0 ;\n")
    };
    let rows: String = (0..DIE_SIDE / ROW_HEIGHT).map(row).collect();
    let head = "VERSION 5.8 ;\nDESIGN chip ;\nUNITS DISTANCE MICRONS 1000 ;\n";
    let body =
        section("COMPONENTS", &components) + &section("PINS", &pins) + &section("NETS", &nets);
    format!("{head}DIEAREA ( 0 0 ) ( {DIE_SIDE} {DIE_SIDE} ) ;\n{rows}{body}END DESIGN\n")
}

fn main() -> std::io::Result<()> {
    std::fs::write("chip.lef", library())?;
    std::fs::write("chip.def", design())
}
