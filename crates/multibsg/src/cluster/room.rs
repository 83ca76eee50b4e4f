//! How much room the die and the regions leave for cells, and so how large the clusters are.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use layout_core::{
    AspectRange, BlockDesign, BlockId, Die, MAX_COORDINATE, PackingConstraints, PackingError,
    Point, Rect, SoftShape,
};

use crate::Error;
use crate::constraint::{self, Constraint};
use crate::model::{AxisRect, slabs, span};
use crate::tuning::clusters::{LEAST_SIDE_IN_SPACINGS, MAX_ASPECT, MOST_FILL};

/// The union of obstacles takes quadratic time, so all but so many count as if they were disjoint.
const MOST_UNITED: usize = 500;
/// Each region's room takes a pass over the obstacles, so only so many regions are measured.
const MOST_MEASURED_REGIONS: usize = 200;

pub struct Room<'a> {
    design: &'a BlockDesign,
    spacing: f64,
    /// The blocks of a group have the same regions. Those of group 0 have none.
    group_of: Vec<usize>,
    groups: Vec<Group>,
}

#[derive(Clone, Copy)]
struct Group {
    /// The area that macros and obstacles leave in its part of the die. Infinite in an open die.
    free: f64,
    /// The shorter side of that part.
    thickness: f64,
}

impl<'a> Room<'a> {
    pub fn new(
        design: &'a BlockDesign,
        constraints: &PackingConstraints,
        is_cell: &[bool],
    ) -> Result<Self, Error> {
        let (mut regions, mut halos) = (BTreeMap::<usize, Vec<Rect>>::new(), BTreeMap::new());
        for constraint in constraint::list(design, constraints)? {
            // The other constraints take no room.
            match constraint {
                Constraint::Region { block, region } => {
                    regions.entry(block).or_default().push(region)
                }
                Constraint::Halo { block, margins } => drop(halos.insert(block, margins)),
                _ => {}
            }
        }
        let (mut numbers, mut group_of) = (BTreeMap::from([(vec![], 0)]), vec![0; is_cell.len()]);
        for (block, mut own) in regions {
            own.sort_unstable();
            own.dedup();
            let next = numbers.len();
            group_of[block] = *numbers.entry(own).or_insert(next);
        }
        let (mut obstacles, mut taken) = (constraints.keep_outs.clone(), vec![0.0; numbers.len()]);
        for (index, block) in design.blocks().iter().enumerate().filter(|own| !is_cell[own.0]) {
            let [left, bottom, right, top] = halos.get(&index).copied().unwrap_or_default();
            let [across, up] = [left + right, bottom + top].map(|halo| halo + constraints.spacing);
            if let Some(placed) = constraints.fixed.get(&BlockId::new(index)) {
                let outline =
                    block.outline(placed).map_err(|e| Error::Misplaced(index.into(), e))?;
                let by = across.max(up) / 2;
                let grown = |r: Rect| Rect::new(r.x0() - by, r.y0() - by, r.x1() + by, r.y1() + by);
                obstacles.extend(outline.rectangles().into_iter().map(grown));
            } else {
                let (width, height) = block.size(None)?;
                let margins = (width + across) as f64 * up as f64 + height as f64 * across as f64;
                taken[group_of[index]] += block.area() as f64 + margins;
            }
        }
        // The die has to hold the macros of every region too.
        taken[0] = taken.iter().sum();
        obstacles.sort_unstable_by_key(|&rect| (Reverse(rect.area()), rect));
        let (obstacles, die) =
            (Vec::from_iter(obstacles.into_iter().map(by_axis)), die_pieces(constraints));
        let mut groups = vec![Group { free: f64::INFINITY, thickness: f64::INFINITY }; taken.len()];
        for (regions, &number) in &numbers {
            let is_open = regions.is_empty() && !matches!(constraints.die, Die::Outline(_));
            let within = |piece: &AxisRect| {
                regions.iter().try_fold(*piece, |a, &b| a.common_part(&by_axis(b)))
            };
            let parts: Vec<AxisRect> = die.iter().filter_map(within).collect();
            let Some(hull) = span(parts.iter().flat_map(|part| [part.low, part.high])) else {
                continue;
            };
            groups[number].thickness = hull.size()[0].min(hull.size()[1]) as f64;
            if !is_open {
                let obstacles = if number <= MOST_MEASURED_REGIONS { &obstacles[..] } else { &[] };
                let free: f64 = parts.iter().map(|part| free_area(part, obstacles)).sum();
                groups[number].free = (free - taken[number]).max(0.0);
            }
        }
        Ok(Self { design, spacing: constraints.spacing as f64, group_of, groups })
    }

    pub fn group_of(&self) -> &[usize] {
        &self.group_of
    }

    /// With more clusters, the spacing between them would take much of the die.
    pub fn most_clusters(&self) -> usize {
        let side = LEAST_SIDE_IN_SPACINGS * self.spacing;
        if side > 0.0 {
            (self.groups[0].free / (side * side)).max(1.0) as usize
        } else {
            usize::MAX
        }
    }

    /// The shape of each cluster of these cells.
    pub fn shapes(
        &self,
        clusters: &[Vec<usize>],
        density: f64,
    ) -> Result<Vec<SoftShape>, PackingError> {
        let wanted = |cells: &Vec<usize>| {
            let area: u128 = cells.iter().map(|&cell| self.design.blocks()[cell].area()).sum();
            let side = (area as f64 / density).sqrt().min(MAX_COORDINATE as f64) + self.spacing;
            (self.group_of[cells[0]], side * side)
        };
        // Each region's clusters shrink until they fit it, and then all until they fit the die.
        let mut areas: Vec<(usize, f64)> = clusters.iter().map(wanted).collect();
        let mut sums = vec![0.0; self.groups.len()];
        areas.iter().for_each(|&(group, area)| sums[group] += area);
        let share = |group: usize, sum: f64| (MOST_FILL * self.groups[group].free / sum).min(1.0);
        for (group, area) in areas.iter_mut().filter(|(group, _)| *group > 0) {
            *area *= share(*group, sums[*group]);
        }
        let in_die = share(0, areas.iter().map(|&(_, area)| area).sum());
        let shape = |(group, area): (usize, f64)| {
            let side = ((area * in_die).sqrt() - self.spacing).max(1.0);
            // In a thin region it must be able to lie along the region.
            let slender = side / self.groups[group].thickness;
            let aspect = AspectRange::at_most(MAX_ASPECT.max(2.0 * slender * slender))?;
            SoftShape::new((side * side).round() as u128, aspect)
        };
        areas.into_iter().map(shape).collect()
    }
}

fn by_axis(rect: Rect) -> AxisRect {
    AxisRect::of(rect, Point::default())
}

/// Disjoint rectangles that cover the die.
fn die_pieces(constraints: &PackingConstraints) -> Vec<AxisRect> {
    let Point { x, y } = constraints.origin();
    let right = match &constraints.die {
        Die::Outline(outline) => return outline.rectangles().into_iter().map(by_axis).collect(),
        &Die::Width(width) => width,
        _ => MAX_COORDINATE,
    };
    vec![AxisRect { low: [x, y], high: [right, MAX_COORDINATE] }]
}

/// The area of `part` that no obstacle covers. The largest obstacles come first.
fn free_area(part: &AxisRect, obstacles: &[AxisRect]) -> f64 {
    let covered = Vec::from_iter(obstacles.iter().filter_map(|it| it.common_part(part)));
    let (large, small) = covered.split_at(covered.len().min(MOST_UNITED));
    let area: u128 = slabs(large).iter().chain(small).map(AxisRect::area).sum();
    part.area().saturating_sub(area) as f64
}
