//! The built-in design, made as a placer would: from a die, tracks, blockages and pins.

use layout_core::Stream;
use layout_formats::RoutingFile;
use quadroute_bound::{
    Direction, Point, Rect, RoutingBuilder, RoutingDesign, RoutingError, Tracks, estimate,
};

use super::{Algorithm, load, solve};
use crate::failure::Failure;
use crate::flags::SearchFlags;
use crate::output::Answer;
use crate::session::Session;

pub const DEMO_DESIGN: &str = "2,000 nets round two macros";
const NETS: usize = 2000;
const WORK: u64 = 600_000_000;

pub fn demo(session: &Session) -> Result<Box<dyn Answer>, Failure> {
    let file = RoutingFile::new(design().map_err(Failure::refused)?);
    let problem = load::problem(&file, None).map_err(Failure::refused)?;
    let flags = SearchFlags { work: Some(WORK), ..SearchFlags::default() };
    let (estimate, options) = (estimate(&problem), session.options(&flags)?);
    Ok(Box::new(solve(file, problem, &estimate, (Algorithm::Auto, false), &options, &flags)?))
}

fn design() -> Result<RoutingDesign, RoutingError> {
    let die = Rect::new(0, 0, 4000, 3200);
    let macros = [Rect::new(650, 1750, 1550, 2650), Rect::new(2350, 550, 3350, 1250)];
    let mut builder = RoutingBuilder::new(die, 100, 100)?;
    for direction in Direction::ALL {
        builder.add_tracks(Tracks::per_cell(direction, 10), macros);
    }
    let mut stream = Stream::new(1, 0);
    // A random point near another, on the die and clear of the macros.
    let mut near = |centre: Point, reach: i64| loop {
        let mut shift = |at: i64| at + stream.below(2 * reach as usize) as i64 - reach;
        let point = Point::new(shift(centre.x), shift(centre.y));
        let within = |rect: &Rect, rim: i64| {
            (rect.x0() - rim..rect.x1() + rim).contains(&point.x)
                && (rect.y0() - rim..rect.y1() + rim).contains(&point.y)
        };
        if within(&die, 0) && !macros.iter().any(|block| within(block, 50)) {
            break point;
        }
    };
    for net in 0..NETS {
        let driver = near(Point::new(2000, 1600), if net % 6 == 0 { 800 } else { 2000 });
        let reach = [150, 200, 300, 300, 500, 300, 1200][net % 7];
        let sinks: Vec<_> = (0..[1, 1, 1, 2, 4][net % 5]).map(|_| near(driver, reach)).collect();
        builder.add_net(sinks.into_iter().chain([driver]))?;
    }
    builder.build()
}
