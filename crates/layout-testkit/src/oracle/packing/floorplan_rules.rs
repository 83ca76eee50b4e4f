//! Each [`PackingRule`], read straight from its documentation.

use std::collections::BTreeSet;

use layout_core::{
    AlignedEdge, BlockDesign, BlockId, BoxSide, Die, MAX_COORDINATE, PackingError, PackingRule,
    PlacedBlock, Point, Rect, Shape, SymmetryAxis,
};

use super::rules::{Rules, Spot};
use crate::Error;
use crate::room::{are_apart, is_inside};

/// Whether a penalty turns the rule into a preference.
pub fn can_be_priced(rule: &PackingRule) -> bool {
    !matches!(
        rule,
        PackingRule::Grid { .. } | PackingRule::Halo { .. } | PackingRule::Region { .. }
    )
}

pub fn validate(design: &BlockDesign, rules: &[PackingRule]) -> Result<(), Error> {
    let (mut has_grid, mut with_halo) = (false, BTreeSet::new());
    let are_from = |least: i64, lengths: &[i64]| {
        lengths.iter().all(|length| (least..=MAX_COORDINATE).contains(length))
    };
    for rule in rules {
        let blocks = rule.blocks();
        for &id in &blocks {
            design.block(id).ok_or(PackingError::UnknownBlock(id))?;
        }
        let is_valid = match rule {
            PackingRule::Grid { step, origin } => {
                !std::mem::replace(&mut has_grid, true)
                    && are_from(1, &[step.x, step.y])
                    && origin.is_in_range()
            }
            PackingRule::Halo { block, margins } => with_halo.insert(block) && are_from(0, margins),
            PackingRule::Region { region, .. } => are_from(-MAX_COORDINATE, &region.corners()),
            PackingRule::Boundary { .. }
            | PackingRule::Abut(_)
            | PackingRule::SameShape(_)
            | PackingRule::Symmetry { .. }
            | PackingRule::Align { .. } => BTreeSet::from_iter(&blocks).len() == blocks.len(),
            _ => return Err(Error::Unsupported("this kind of rule")),
        };
        if !is_valid {
            return Err(Error::OutOfRange("a rule"));
        }
    }
    Ok(())
}

impl Rules<'_> {
    /// The block's pieces, each grown by its halo. They may overlap each other.
    pub fn grown(&self, id: BlockId, placed: PlacedBlock, pieces: &[Rect]) -> Vec<Rect> {
        let margins = self.constraints.rules.iter().find_map(|rule| match rule {
            PackingRule::Halo { block, margins } if *block == id => Some(*margins),
            _ => None,
        });
        // The halo of a block of no size, turned.
        let [left, bottom, right, top] = margins.unwrap_or_default();
        let [a, b] = [(-left, -bottom), (right, top)]
            .map(|corner| placed.orientation.apply(corner.into(), 0, 0));
        let by = Rect::new(a.x, a.y, b.x, b.y);
        let grow = |piece: &Rect| {
            let [x0, y0, x1, y1] = piece.corners();
            Rect::new(x0 + by.x0(), y0 + by.y0(), x1 + by.x1(), y1 + by.y1())
        };
        pieces.iter().map(grow).collect()
    }

    /// How many counts of `rule` these blocks break, wherever the others go.
    pub fn counts(&self, rule: &PackingRule, spots: &[&Spot]) -> usize {
        let find = |id: &BlockId| spots.iter().copied().find(|spot| spot.block == *id);
        let Some(named) = rule.blocks().iter().map(find).collect::<Option<Vec<_>>>() else {
            return 0;
        };
        let holds = match rule {
            PackingRule::Grid { step, origin } => {
                return spots.iter().filter(|spot| !self.is_on_grid(spot, *step, *origin)).count();
            }
            PackingRule::Abut(_) => return pieces(named).saturating_sub(1),
            PackingRule::SameShape(_) => {
                let sizes = named.iter().map(|spot| (spot.bounds.width(), spot.bounds.height()));
                return BTreeSet::from_iter(sizes).len().saturating_sub(1);
            }
            PackingRule::Halo { block, .. } => {
                let is_fixed = self.is_fixed(named[0]);
                let mut others = spots
                    .iter()
                    .filter(|other| other.block != *block && !(is_fixed && self.is_fixed(other)));
                (is_fixed || is_inside(&named[0].grown, &self.die))
                    && others.all(|other| are_apart(&named[0].grown, &other.grown, 0))
            }
            PackingRule::Region { region, .. } => is_inside(&named[0].pieces, &[*region]),
            PackingRule::Boundary { sides, .. } => self.boundary(spots).is_none_or(|boundary| {
                sides.iter().all(|&which| side(boundary, which) == side(named[0].bounds, which))
            }),
            PackingRule::Symmetry { pairs, axis, .. } => {
                let (pairs, centred) = named.split_at(2 * pairs.len());
                (*axis != SymmetryAxis::Horizontal && self.is_symmetric(pairs, centred, 0))
                    || (*axis != SymmetryAxis::Vertical && self.is_symmetric(pairs, centred, 1))
            }
            PackingRule::Align { edge, .. } => {
                named.windows(2).all(|two| level(two[0], *edge) == level(two[1], *edge))
            }
            // `validate` has refused it.
            _ => false,
        };
        usize::from(!holds)
    }

    fn is_on_grid(&self, spot: &Spot, step: Point, origin: Point) -> bool {
        let [x0, y0, x1, y1] = spot.bounds.corners();
        let is_node = |x: i64, y: i64| (x - origin.x) % step.x == 0 && (y - origin.y) % step.y == 0;
        let is_hard = matches!(self.design.blocks()[spot.block.index()].shape(), Shape::Hard(_));
        self.is_fixed(spot) || (is_node(x0, y0) && (is_hard || is_node(x1, y1)))
    }

    /// The box whose sides a block can be asked to touch, once it is known.
    fn boundary(&self, spots: &[&Spot]) -> Option<Rect> {
        if let Die::Outline(outline) = &self.constraints.die {
            return Some(outline.bounding_box());
        }
        let (Point { x, y }, (width, height)) = (self.origin, self.box_size(spots));
        (spots.len() == self.design.blocks().len()).then(|| Rect::new(x, y, x + width, y + height))
    }

    /// Whether one mirror, which changes the coordinate `axis`, serves all. Each two of `pairs`
    /// are a pair.
    fn is_symmetric(&self, pairs: &[&Spot], centred: &[&Spot], axis: usize) -> bool {
        let pairs = pairs.as_chunks::<2>().0;
        let twice_mirror =
            |a: &Spot, b: &Spot| a.bounds.corners()[axis] + b.bounds.corners()[axis + 2];
        let mirrors = (pairs.iter().map(|[a, b]| twice_mirror(a, b)))
            .chain(centred.iter().map(|spot| twice_mirror(spot, spot)));
        let are_mirrored = |&[a, b]: &[&Spot; 2]| {
            let twice = twice_mirror(a, b);
            let are_images = |first: &[Point], second: &[Point], twice: i64| {
                let image = |&Point { x, y }: &Point| [(twice - x, y), (x, twice - y)][axis];
                BTreeSet::from_iter(first.iter().map(image))
                    == BTreeSet::from_iter(second.iter().map(|point| (point.x, point.y)))
            };
            let could_match = |turned: &Spot, other: &Spot| {
                turned.other_pins.iter().any(|pins| are_images(pins, &other.pins, 2 * twice))
            };
            are_images(&a.corners, &b.corners, twice)
                && (are_images(&a.pins, &b.pins, 2 * twice)
                    || !(could_match(a, b) || could_match(b, a)))
        };
        BTreeSet::from_iter(mirrors).len() <= 1 && pairs.iter().all(are_mirrored)
    }
}

fn side(rect: Rect, which: BoxSide) -> i64 {
    match which {
        BoxSide::Left => rect.x0(),
        BoxSide::Bottom => rect.y0(),
        BoxSide::Right => rect.x1(),
        BoxSide::Top => rect.y1(),
    }
}

/// A number that is the same for blocks that have this edge level.
fn level(spot: &Spot, edge: AlignedEdge) -> i64 {
    let [x0, y0, x1, y1] = spot.bounds.corners();
    match edge {
        AlignedEdge::Left => x0,
        AlignedEdge::Bottom => y0,
        AlignedEdge::Right => x1,
        AlignedEdge::Top => y1,
        AlignedEdge::CentreX => x0 + x1,
        AlignedEdge::CentreY => y0 + y1,
    }
}

/// The number of connected sets, where blocks are joined if they have more than points in common.
fn pieces(mut unseen: Vec<&Spot>) -> usize {
    let meet = |a: &Rect, b: &Rect| {
        let width = a.x1().min(b.x1()) - a.x0().max(b.x0());
        let height = a.y1().min(b.y1()) - a.y0().max(b.y0());
        width.min(height) >= 0 && width.max(height) > 0
    };
    let are_joined =
        |a: &Spot, b: &Spot| a.pieces.iter().any(|a| b.pieces.iter().any(|b| meet(a, b)));
    let mut count = 0;
    while let Some(first) = unseen.pop() {
        count += 1;
        let mut reached = vec![first];
        while let Some(spot) = reached.pop() {
            reached.extend(unseen.extract_if(.., |other| are_joined(spot, other)));
        }
    }
    count
}
