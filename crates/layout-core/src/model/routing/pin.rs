use super::{GridCell, LayerCell};

/// A pin, as the cells from which it can be reached. One that is made from a cell alone lies on
/// layer 0.
///
/// ```
/// use layout_core::{LayerCell, RoutingPin};
///
/// assert_eq!(RoutingPin::from((3, 4)), RoutingPin::from((3, 4, 0)));
/// let wide: RoutingPin = (3..6).map(|x| LayerCell::new(x, 4, 1)).collect();
/// assert_eq!(wide.cells().len(), 3);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RoutingPin(pub(super) Vec<LayerCell>);

impl RoutingPin {
    /// The cells, as they were given.
    pub fn cells(&self) -> &[LayerCell] {
        &self.0
    }
}

impl FromIterator<LayerCell> for RoutingPin {
    fn from_iter<I: IntoIterator<Item = LayerCell>>(cells: I) -> Self {
        Self(cells.into_iter().collect())
    }
}

impl From<LayerCell> for RoutingPin {
    fn from(at: LayerCell) -> Self {
        Self(vec![at])
    }
}

impl From<GridCell> for RoutingPin {
    fn from(cell: GridCell) -> Self {
        LayerCell { cell, layer: 0 }.into()
    }
}

impl From<(u32, u32)> for RoutingPin {
    fn from((x, y): (u32, u32)) -> Self {
        LayerCell::new(x, y, 0).into()
    }
}

impl From<(u32, u32, u32)> for RoutingPin {
    fn from((x, y, layer): (u32, u32, u32)) -> Self {
        LayerCell::new(x, y, layer).into()
    }
}
