//! Blocks and dies with hundreds of corners.

use layout_core::Stream;
use multibsg::*;

use crate::support::*;

/// Its box is 10 wide for each tooth, and 200 tall.
fn comb(teeth: i64, stream: &mut Stream) -> Vec<(i64, i64)> {
    let mut corners = vec![(10 * teeth, 0), (0, 0)];
    for x in (0..teeth).map(|tooth| 10 * tooth) {
        let height = if x == 0 { 200 } else { 10 + stream.below(190) as i64 };
        corners.extend([(x, 5), (x + 5, 5), (x + 5, height), (x + 10, height)]);
    }
    corners
}

fn combs(count: usize, teeth: i64) -> Vec<Block> {
    let mut stream = Stream::new(0, 0);
    (0..count).map(|_| polygon(&comb(teeth, &mut stream))).collect()
}

#[test]
fn the_first_packing_of_long_combs_is_nearly_square() {
    for count in 25..=60 {
        let Measures { width, height, .. } = packed(&problem(combs(count, 60), free()), 0);
        assert!(2 * width.max(height) <= 3 * width.min(height), "{count}: {width} x {height}");
    }
    for count in [30, 40, 50] {
        let Measures { width, height, area, .. } = packed(&problem(combs(count, 250), free()), 0);
        assert_eq!(area, count as u128 * 2500 * 200);
        assert!(width.max(height) <= 2 * width.min(height), "{count}: {width} x {height}");
    }
}

#[test]
fn small_blocks_go_between_the_teeth() {
    for spacing in [0, 1] {
        let blocks = combs(4, 100).into_iter().chain(vec![rectangle(3, 150); 100]);
        let problem = problem(blocks, free().with_spacing(spacing));
        assert!(packed(&problem, 100).area <= 4 * 1001 * 201);
    }
}

#[test]
fn a_die_may_be_a_comb_that_opens_either_way() {
    for sideways in [false, true] {
        let corners = comb(250, &mut Stream::new(0, 0)).into_iter();
        let die = Polygon::new(corners.map(|(x, y)| if sideways { (y, x) } else { (x, y) }));
        let constraints = free().with_die(Die::Outline(die.unwrap()));
        let measures = packed(&problem(vec![rectangle(5, 100); 60], constraints), 50);
        assert_eq!(measures.block_area, 60 * 500);
    }
}
