//! The images of a state under the graph's symmetries. A state and its images are dead together,
//! so the memo keeps only the least of them.

use crate::search::net_orders::Set;

#[derive(Debug, Default)]
pub struct Images<const W: usize> {
    /// The number of symmetries, without the identity.
    count: usize,
    /// For each net, its image under each symmetry.
    of_nets: Vec<Set<W>>,
    /// For each state on the path of the search, its finished nets under each symmetry.
    of_path: Vec<Set<W>>,
    of_child: Vec<Set<W>>,
}

impl<const W: usize> Images<W> {
    pub fn new(symmetries: &[Vec<u32>]) -> Self {
        let nets = symmetries.first().map_or(0, Vec::len);
        let of = |net: usize| symmetries.iter().map(move |map| Set::EMPTY.with(map[net] as usize));
        let (count, of_nets) = (symmetries.len(), (0..nets).flat_map(of).collect());
        let none = vec![Set::EMPTY; count];
        Self { count, of_nets, of_path: none.clone(), of_child: none }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The work of one call of the methods below.
    pub fn work(&self) -> u64 {
        (self.count * W) as u64
    }

    /// Enters the state at `depth` of the path, which finishes `nets` after the one before.
    #[inline(always)]
    pub fn enter(&mut self, depth: usize, nets: Set<W>) {
        if self.count > 0 {
            self.of_path.truncate((depth + 1) * self.count);
            self.finish(nets);
            self.of_path.extend_from_slice(&self.of_child);
        }
    }

    /// The least image of `finished`, which is `nets` more than the state that was entered last.
    #[inline(always)]
    pub fn least(&mut self, finished: Set<W>, nets: Set<W>) -> Set<W> {
        if self.count == 0 {
            return finished;
        }
        self.finish(nets);
        self.of_child.iter().fold(finished, |least, &image| least.min(image))
    }

    #[inline(always)]
    fn finish(&mut self, nets: Set<W>) {
        let Self { count, of_nets, of_path, of_child } = self;
        of_child.copy_from_slice(&of_path[of_path.len() - *count..]);
        nets.for_each(|net| {
            let images = of_child.iter_mut().zip(&of_nets[net * *count..]);
            images.for_each(|(image, &added)| *image = *image | added);
        });
    }
}
