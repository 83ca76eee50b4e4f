//! Required rules that plainly cannot hold, whatever the search does.
//!
//! Each test is a necessary condition, so a problem that passes may still have no packing.

use std::collections::BTreeMap;

use layout_core::{Block, Die, Orientation, PlacedBlock, Point, Polygon, Shape};

use super::rules::{MIRRORS, turned_halo};
use crate::Error;
use crate::constraint::{Constraint, Relation};
use crate::statement::Statement;

pub fn require_none(statement: &Statement) -> Result<(), Error> {
    let contradiction = |rules: &[usize], why| {
        Err(Error::Contradiction(
            rules.iter().map(|&rule| statement.constraints.rules[rule].clone()).collect(),
            why,
        ))
    };
    let (mut grid, mut own_rules) = (None, BTreeMap::<usize, Vec<usize>>::new());
    let mut corners: BTreeMap<[usize; 2], (usize, usize)> = BTreeMap::new();
    for (index, constraint) in statement.list.iter().enumerate() {
        match *constraint {
            Constraint::Grid { .. } => grid = Some(index),
            // A fixed block's halo may leave the die.
            Constraint::Halo { block, .. } if statement.fixed(block).is_some() => {}
            Constraint::Halo { block, .. } | Constraint::Region { block, .. } => {
                own_rules.entry(block).or_default().push(index)
            }
            Constraint::Relation(_) if !statement.requires_relations() => {}
            Constraint::Relation(Relation::Boundary { block, sides }) => {
                own_rules.entry(block).or_default().push(index);
                let is_taken = |corner: &[usize; 2]| {
                    sides[0][corner[0]] && sides[1][corner[1]] && is_rectangle(statement, block)
                };
                for corner in [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().filter(is_taken) {
                    let is_rival = |&(_, other): &(usize, usize)| {
                        other != block && has_a_movable(statement, &[block, other])
                    };
                    if let Some((rule, _)) = corners.insert(corner, (index, block)).filter(is_rival)
                    {
                        return contradiction(
                            &[rule, index],
                            "two rectangles cannot take one corner",
                        );
                    }
                }
            }
            Constraint::Relation(ref relation) => {
                if let Some(why) = why_impossible(statement, relation) {
                    return contradiction(&[index], why);
                }
            }
            Constraint::PlainDie
            | Constraint::Obstacles
            | Constraint::FixedBlocks
            | Constraint::Spacing
            | Constraint::Aspect
            | Constraint::Penalty
            | Constraint::Hint
            | Constraint::OwnCost => {}
        }
    }
    let origin = statement.constraints.origin();
    for (block, mut rules) in own_rules {
        rules.extend(grid);
        // A block that is too large even without its rules gets a proof, not an error.
        if !has_a_place(statement, origin, block, &rules)
            && has_a_place(statement, origin, block, &[])
        {
            for rule in rules.clone() {
                let others: Vec<usize> =
                    rules.iter().copied().filter(|&other| other != rule).collect();
                rules = if has_a_place(statement, origin, block, &others) { rules } else { others };
            }
            let is_fixed = statement.fixed(block).is_some();
            return contradiction(
                &rules,
                if is_fixed {
                    "the block is fixed elsewhere"
                } else {
                    "the block has no place left in the die"
                },
            );
        }
    }
    Ok(())
}

/// Fixed blocks may overlap each other, so among them alone no rule fails for lack of room.
fn has_a_movable(statement: &Statement, blocks: &[usize]) -> bool {
    blocks.iter().any(|&block| statement.fixed(block).is_none())
}

fn is_rectangle(statement: &Statement, block: usize) -> bool {
    !matches!(statement.design.blocks()[block].shape(), Shape::Hard(outline) if !outline.is_rectangle())
}

/// Why a relation cannot hold even on its own.
fn why_impossible(statement: &Statement, relation: &Relation) -> Option<&'static str> {
    let rigid = |&block: &usize| rigid_outlines(statement, block);
    match relation {
        Relation::Abut(blocks) if blocks.len() > 1 && statement.constraints.spacing > 0 => {
            has_a_movable(statement, blocks).then_some("the spacing keeps the blocks apart")
        }
        Relation::SameShape(blocks) => {
            let size = |outline: &Polygon| {
                (outline.bounding_box().width(), outline.bounding_box().height())
            };
            let choices: Vec<Vec<_>> = blocks
                .iter()
                .filter_map(rigid)
                .map(|outlines| outlines.iter().map(size).collect())
                .collect();
            let is_common = |size| choices.iter().all(|sizes| sizes.contains(size));
            choices
                .first()
                .is_some_and(|first| !first.iter().any(is_common))
                .then_some("the blocks have no size in common")
        }
        Relation::Symmetry { pairs, axes } => {
            let can_mirror = |pair: &[usize; 2], axis: usize| {
                let (Some(first), Some(second)) = (rigid(&pair[0]), rigid(&pair[1])) else {
                    return true;
                };
                let mut mirrored = first
                    .iter()
                    .filter_map(|outline| outline.placed(MIRRORS[axis], (0, 0).into()).ok());
                pair[0] == pair[1] || mirrored.any(|outline| second.contains(&outline))
            };
            let can_hold =
                |axis: usize| axes[axis] && pairs.iter().all(|pair| can_mirror(pair, axis));
            (!can_hold(0) && !can_hold(1)).then_some("a pair's outlines are never mirror images")
        }
        Relation::Boundary { .. } | Relation::Abut(_) | Relation::Align { .. } => None,
    }
}

/// The ways in which a block may lie, or `None` if it is soft and movable.
fn rigid_placements(statement: &Statement, index: usize) -> Option<Vec<PlacedBlock>> {
    let block: &Block = &statement.design.blocks()[index];
    match (statement.fixed(index), block.shape()) {
        (Some(&fixed), _) => Some(vec![fixed]),
        (None, Shape::Soft(_)) => None,
        (None, Shape::Hard(_)) => Some(
            block
                .orientations()
                .iter()
                .map(|turn| PlacedBlock::default().with_orientation(turn))
                .collect(),
        ),
    }
}

/// Their outlines, moved to (0, 0).
fn rigid_outlines(statement: &Statement, index: usize) -> Option<Vec<Polygon>> {
    let at_origin = |mut placed: PlacedBlock| {
        placed.position = (0, 0).into();
        statement.design.blocks()[index].outline(&placed).ok()
    };
    Some(rigid_placements(statement, index)?.into_iter().filter_map(at_origin).collect())
}

/// Whether the block's bounding box can meet these rules of its own within the die's.
fn has_a_place(statement: &Statement, origin: Point, index: usize, rules: &[usize]) -> bool {
    let block = &statement.design.blocks()[index];
    let fits = |orientation: Orientation, mut sides: [[i64; 2]; 2], area: u128| {
        sides.rotate_left(usize::from(orientation.swaps_axes()));
        let longest = [0, 1].map(|axis| {
            longest_side(statement, origin, index, rules, orientation, axis, sides[axis])
        });
        longest[0]
            .zip(longest[1])
            .is_some_and(|(width, height)| width as u128 * height as u128 >= area)
    };
    match rigid_placements(statement, index) {
        Some(ways) => ways.iter().any(|placed| {
            block
                .placed_size(placed)
                .is_ok_and(|(width, height)| fits(placed.orientation, [[width; 2], [height; 2]], 0))
        }),
        None => block
            .orientations()
            .iter()
            .any(|orientation| fits(orientation, [[1, i64::MAX / 4]; 2], block.area())),
    }
}

/// The longest that a block may be along `axis`, if that is at least `least`. It is at most `most`.
fn longest_side(
    statement: &Statement,
    origin: Point,
    block: usize,
    rules: &[usize],
    orientation: Orientation,
    axis: usize,
    [least, most]: [i64; 2],
) -> Option<i64> {
    let (start, (end, is_outline)) = (
        [origin.x, origin.y][axis],
        match &statement.constraints.die {
            Die::Outline(outline) => (outline.bounding_box().corners()[axis + 2], true),
            &Die::Width(width) if axis == 0 => (width, false),
            _ => (i64::MAX / 4, false),
        },
    );
    // The ranges of its low edge and of its high edge.
    let (mut low, mut high, mut grid) = ([start, end], [start, end], (1, 0));
    let limit =
        |range: &mut [i64; 2], from: i64, to: i64| *range = [range[0].max(from), range[1].min(to)];
    if let Some(fixed) = statement.fixed(block) {
        let at = [fixed.position.x, fixed.position.y][axis];
        limit(&mut low, at, at);
    }
    for &rule in rules {
        match statement.list[rule] {
            Constraint::Grid { step, origin } if statement.fixed(block).is_none() => {
                grid = (step[axis], origin[axis])
            }
            Constraint::Halo { margins, .. } => {
                let halo = turned_halo(margins, orientation).corners();
                limit(&mut low, start - halo[axis], end);
                limit(&mut high, start, end - halo[axis + 2]);
            }
            Constraint::Region { region, .. } => {
                limit(&mut low, region.corners()[axis], end);
                limit(&mut high, start, region.corners()[axis + 2]);
            }
            Constraint::Relation(Relation::Boundary { sides, .. }) => {
                limit(&mut low, start, if sides[axis][0] { start } else { end });
                limit(&mut high, if sides[axis][1] && is_outline { end } else { start }, end);
            }
            _ => {}
        }
    }
    limit(&mut low, high[0] - most, high[1] - least);
    let first = low[0] + (grid.1 - low[0]).rem_euclid(grid.0);
    (first <= low[1] && high[0] <= high[1]).then(|| most.min(high[1] - first))
}
