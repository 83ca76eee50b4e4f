//! **Chains.** Say a cell has just two nets, of one weight and with two ends each, that lead to
//! different places. Joining those places directly, without the cell, keeps the least width. No cut
//! rises, since one of the two nets crossed each gap between them. And put back beside one of them,
//! on the side of the other, the cell changes no cut.

use super::parts::{Net, Part};

/// The part without such cells.
pub fn shortened(Part { cells, mut nets, nets_of, passing }: Part) -> Part {
    let mut pairs: Vec<Option<[usize; 2]>> =
        nets_of.iter().map(|nets| nets.try_into().ok()).collect();
    let (mut kept, mut numbers) = (Vec::new(), vec![0; cells.len()]);
    for (cell, &id) in cells.iter().enumerate() {
        let far = |net: &Net| net.cells.iter().copied().find(|&other| other != cell);
        let has_two_ends = |net: &Net| net.cells.len() + usize::from(net.left || net.right) == 2;
        let is_link = |&[a, b]: &[usize; 2]| {
            let (a, b) = (&nets[a], &nets[b]);
            has_two_ends(a) && has_two_ends(b) && a.weight == b.weight && far(a) != far(b)
        };
        let Some([a, b]) = pairs[cell].filter(is_link) else {
            numbers[cell] = kept.len();
            kept.push(id);
            continue;
        };
        // Net a takes the place of both.
        let ends = [far(&nets[a]), far(&nets[b])];
        nets[a].cells = ends.into_iter().flatten().collect();
        nets[a].left |= nets[b].left;
        nets[a].right |= nets[b].right;
        nets[b].cells.clear();
        if let Some(pair) = ends[1].and_then(|other| pairs[other].as_mut()) {
            *pair = pair.map(|net| if net == b { a } else { net });
        }
    }
    nets.retain(|net| !net.cells.is_empty());
    for net in &mut nets {
        net.cells.iter_mut().for_each(|cell| *cell = numbers[*cell]);
        net.cells.sort_unstable();
    }
    Part::new(kept, nets, passing)
}
