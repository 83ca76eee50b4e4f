use layout_core::{Side, TrackLayout};

use crate::{Error, Problem};

/// Where a layout's cells and nets lie along the row, from its left edge at 0.
///
/// A net is measured between the centres of its cells, which may lie at half units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coordinates {
    /// Each cell's left edge, in the row's order.
    pub x: Vec<u64>,
    /// For each net, its left and its right end: a cell's centre, or an edge that it runs to. A net
    /// with neither has none.
    pub spans: Vec<Option<(f64, f64)>>,
    /// The spans' lengths times their nets' weights, in all.
    pub wire_length: f64,
}

impl Problem {
    /// The coordinates of a layout under the problem's [widths](Self::with_widths), in linear time.
    ///
    /// ```
    /// use cutwidth_gs::{Netlist, Problem};
    ///
    /// let problem = Problem::new(&Netlist::new(2, [[0, 1]])?)?.with_widths([(1, 4)])?;
    /// let coordinates = problem.coordinates(&problem.layout([1, 0])?)?;
    /// assert_eq!((coordinates.x, coordinates.spans), (vec![0, 4], vec![Some((2.0, 4.5))]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The order is not each cell once.
    pub fn coordinates(&self, layout: &TrackLayout) -> Result<Coordinates, Error> {
        let (netlist, mut length) = (self.netlist(), 0);
        let positions = layout.positions(netlist)?;
        let mut x = Vec::with_capacity(positions.len());
        for &cell in layout.order() {
            x.push(length);
            length += u64::from(self.width(cell));
        }
        let (mut spans, mut wire_length) = (Vec::new(), 0.0);
        for net in netlist.nets() {
            let centres = netlist.cells_of(net).iter();
            let centres =
                centres.map(|&c| x[positions[c.index()]] as f64 + f64::from(self.width(c)) / 2.0);
            let left = netlist.reaches(net, Side::Left).then_some(0.0);
            let right = netlist.reaches(net, Side::Right).then_some(length as f64);
            let ends = centres.chain(left).chain(right);
            let span = ends.clone().reduce(f64::min).zip(ends.reduce(f64::max));
            wire_length +=
                span.map_or(0.0, |(from, to)| to - from) * f64::from(netlist.weight(net));
            spans.push(span);
        }
        Ok(Coordinates { x, spans, wire_length })
    }
}
