//! What a packing's rules add to its picture.

use std::collections::BTreeSet;

use layout_core::{BlockId, BrokenRule, PackingRule, Placement, Polygon, Rect, SymmetryAxis};

use super::canvas::{ALARM, Canvas, lines};
use super::packing::View;
use crate::ScaledDesign;
use crate::blocks::block_name;

pub(super) const HALO: &str = "#f59e0b";
pub(super) const REGION: &str = "#2563eb";
pub(super) const AXIS: &str = "#c026d3";

/// The shapes to draw, each with the text that shows under the pointer.
#[derive(Default)]
pub(super) struct RuleMarks<'a> {
    /// The pieces of a block, grown.
    pub halos: Vec<(Vec<Rect>, String)>,
    pub regions: Vec<(Rect, String)>,
    /// Two flat rectangles, which the axis lies midway between.
    pub axes: Vec<([Rect; 2], String)>,
    broken: Vec<(&'a Polygon, String)>,
}

impl<'a> RuleMarks<'a> {
    /// What names a block or a rule that does not exist is left out.
    pub fn new(
        scaled: &ScaledDesign,
        placement: &Placement,
        outlines: &'a [Polygon],
        broken: &[BrokenRule],
    ) -> Self {
        let name = |id: BlockId| block_name(id.index(), &scaled.design.blocks()[id.index()]);
        let exists = |id: &BlockId| id.index() < outlines.len();
        let (mut marks, mut drawn) = (Self::default(), BTreeSet::new());
        for rule in scaled.constraints.rules.iter().filter(|rule| rule.blocks().iter().all(exists))
        {
            let text = || {
                let names: Vec<_> = rule.blocks().into_iter().map(name).collect();
                format!("{} of {}", kind(rule), names.join(", "))
            };
            match rule {
                PackingRule::Halo { block, margins } => {
                    let grown = grown(placement, &outlines[block.index()], *block, *margins);
                    marks.halos.push((grown, text()));
                }
                // Hundreds of clusters may share one.
                PackingRule::Region { block, region }
                    if drawn.insert(*region) || block.index() < scaled.first_cluster() =>
                {
                    marks.regions.push((*region, text()));
                }
                PackingRule::Symmetry { pairs, centred, axis } => {
                    let pairs = pairs.iter().copied().chain(centred.iter().map(|&id| [id; 2]));
                    let boxes =
                        pairs.map(|pair| pair.map(|id| outlines[id.index()].bounding_box()));
                    let line = axis_of(&boxes.collect::<Vec<_>>(), *axis);
                    marks.axes.extend(line.map(|line| (line, text())));
                }
                _ => {}
            }
        }
        for BrokenRule { rule, blocks, .. } in broken {
            let kind = scaled.constraints.rules.get(*rule).map_or("rule", kind);
            let mark =
                |&id: &BlockId| (&outlines[id.index()], format!("{} breaks its {kind}", name(id)));
            marks.broken.extend(blocks.iter().filter(|id| exists(id)).map(mark));
        }
        marks
    }

    pub fn halos(&self) -> impl Iterator<Item = Rect> {
        self.halos.iter().flat_map(|halo| &halo.0).copied()
    }

    pub fn draw_under_blocks(&self, canvas: &mut Canvas, view: &View) {
        for (pieces, text) in &self.halos {
            let frames = pieces.iter().map(|piece| view.frame(piece));
            canvas.add_named(lines(frames, "none", 0.0).set("fill", HALO), text);
        }
    }

    pub fn draw_over_blocks(&self, canvas: &mut Canvas, view: &View) {
        for (outline, text) in &self.broken {
            canvas.add_named(lines(view.ring(outline), ALARM, 3.5), text);
        }
        for (region, text) in &self.regions {
            let frame = lines([view.frame(region)], REGION, 2.0);
            canvas.add_named(frame.set("stroke-dasharray", "7 4"), text);
        }
        for ([a, b], text) in &self.axes {
            let midway =
                |(ax, ay): (f64, f64), (bx, by): (f64, f64)| (ax.midpoint(bx), ay.midpoint(by));
            let ends = [
                midway(view.at(a.x0(), a.y0()), view.at(b.x0(), b.y0())),
                midway(view.at(a.x1(), a.y1()), view.at(b.x1(), b.y1())),
            ];
            canvas.add_named(lines([ends], AXIS, 2.0).set("stroke-dasharray", "12 3 2 3"), text);
        }
    }
}

fn kind(rule: &PackingRule) -> &'static str {
    match rule {
        PackingRule::Grid { .. } => "grid",
        PackingRule::Halo { .. } => "halo",
        PackingRule::Region { .. } => "region",
        PackingRule::Boundary { .. } => "boundary",
        PackingRule::Abut(_) => "abutment",
        PackingRule::SameShape(_) => "same shape",
        PackingRule::Symmetry { .. } => "symmetry",
        PackingRule::Align { .. } => "alignment",
        _ => "rule",
    }
}

fn grown(placement: &Placement, outline: &Polygon, block: BlockId, margins: [i64; 4]) -> Vec<Rect> {
    // The halo of a block of no size, turned.
    let [left, bottom, right, top] = margins.map(|margin| margin.max(0));
    let turn = placement.blocks()[block.index()].orientation;
    let [a, b] = [(-left, -bottom), (right, top)].map(|corner| turn.apply(corner.into(), 0, 0));
    let by = Rect::new(a.x, a.y, b.x, b.y).corners();
    let grow = |piece: Rect| {
        let [x0, y0, x1, y1] =
            [0, 1, 2, 3].map(|side| piece.corners()[side].saturating_add(by[side]));
        Rect::new(x0, y0, x1, y1)
    };
    outline.rectangles().into_iter().map(grow).collect()
}

/// The axis of the first pair, as long as the group. Of the directions that are allowed, it takes
/// the one that the pairs are nearest to meeting.
fn axis_of(pairs: &[[Rect; 2]], direction: SymmetryAxis) -> Option<[Rect; 2]> {
    let [a, b] = *pairs.first()?;
    let [x0, y0, x1, y1] = pairs.as_flattened().iter().copied().fold(a, Rect::hull).corners();
    let miss = |across: usize| -> u128 {
        let twice_axis = |[a, b]: &[Rect; 2]| a.corners()[across] + b.corners()[across + 2];
        let of_pair = |pair: &[Rect; 2]| {
            let [first, second] = pair.map(|rect| rect.corners()[1 - across]);
            u128::from(twice_axis(pair).abs_diff(twice_axis(&[a, b])) + first.abs_diff(second))
        };
        pairs.iter().map(of_pair).sum()
    };
    let is_vertical = match direction {
        SymmetryAxis::Either => miss(0) <= miss(1),
        given => given == SymmetryAxis::Vertical,
    };
    Some(if is_vertical {
        [a.x0(), b.x1()].map(|x| Rect::new(x, y0, x, y1))
    } else {
        [a.y0(), b.y1()].map(|y| Rect::new(x0, y, x1, y))
    })
}
