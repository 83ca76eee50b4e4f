//! A placed design: making it, moving a cell, and writing it back.

use criterion::{Criterion, criterion_main};
use layout_formats::{CellId, PlacedBookshelf, Point};
use layoutkit_benches::data::Result;

/// A square of cells, each on a net with the next and with the one above.
fn mesh(side: usize) -> Result<PlacedBookshelf> {
    let count = side * side;
    let text = |line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let mut files = PlacedBookshelf::from_nodes(&text(&|cell| format!("c{cell} 4 4\n")))?.value;
    files.read_positions(&text(&|at| format!("c{at} {} {}\n", at % side * 4, at / side * 4)))?;
    files.read_nets(&text(&|cell| {
        format!("NetDegree : 3\nc{cell}\nc{}\nc{}\n", (cell + 1) % count, (cell + side) % count)
    }))?;
    Ok(files)
}

fn placed_design(criterion: &mut Criterion, side: usize) -> Result<()> {
    let files = mesh(side)?;
    let (mut design, mut next) = (files.placed()?.value, 0);
    let mut group = criterion.benchmark_group(format!("formats/{} cells", side * side));
    group.sample_size(10);
    group.bench_function("placed", |b| b.iter(|| files.placed()));
    group.bench_function("write the cells", |b| b.iter(|| files.write_cells(&design)));
    group.bench_function("move a cell and read its nets' pins", |b| {
        b.iter(|| {
            next = (next + 1) % (side * side);
            let (cell, own) = (CellId::new(next), design.cells()[next]);
            let to = Point::new(own.position.x ^ 4, own.position.y);
            design.move_cell(cell, to, own.orientation).map(|()| {
                let pins = design.netlist().nets_of(cell).iter().flat_map(|&net| design.pins(net));
                pins.map(|pin| pin.position.x + pin.position.y).sum::<i64>()
            })
        });
    });
    Ok(())
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    for side in [100, 316] {
        placed_design(&mut criterion, side).expect("the designs are valid");
    }
}

criterion_main!(benches);
