//! Symmetries of the net graph: permutations that keep each net's weight, edges and neighbours.
//!
//! They are found by individualisation and refinement. Each net has a colour, which is hashed with
//! its neighbours' until no class splits. Singling out one net after another makes all colours
//! differ. Another choice of nets that gives the same colours is a candidate, and is then tested
//! edge by edge. So a hash collision or a lack of work loses a symmetry, and never invents one.

use std::collections::{BTreeMap, BTreeSet};

use layout_core::collections::paced;

use crate::model::NetGraph;
use crate::tuning::exact::{MAX_GROUP_ORDER, MIN_MOVED_DIVISOR};

/// The work of a round of refinement, for each net and for each entry of the graph.
const NET_WORK: u64 = 25;
const ENTRY_WORK: u64 = 1;
/// The work of composing two permutations and looking the product up, for each net.
const PRODUCT_WORK: u64 = 3;

type Permutation = Vec<u32>;
type Colours = Vec<u64>;

/// A group of symmetries.
#[derive(Debug, Default)]
pub struct Group {
    pub generators: Vec<Permutation>,
    /// All but the identity.
    pub elements: Vec<Permutation>,
}

/// As large a group of at most [`MAX_GROUP_ORDER`] symmetries as it finds within about `max_work`,
/// and the work that it took.
pub async fn find(graph: &NetGraph, max_work: u64) -> (Group, u64) {
    let mut finder = Finder { graph, levels: Vec::new(), work: 0, max_work };
    (finder.group().await.unwrap_or_default(), finder.work)
}

struct Finder<'a> {
    graph: &'a NetGraph,
    /// The colours after each net that the first choice singled out. The last all differ.
    levels: Vec<Level>,
    work: u64,
    max_work: u64,
}

#[derive(Clone)]
struct Level {
    colours: Colours,
    sorted: Colours,
}

impl Level {
    /// The nets of the largest class, unless all colours differ.
    fn class(&self) -> Vec<usize> {
        let largest = self.sorted.chunk_by(u64::eq).max_by_key(|class| class.len());
        let colour = largest.filter(|class| class.len() > 1).map(|class| class[0]);
        (0..self.colours.len()).filter(|&net| Some(self.colours[net]) == colour).collect()
    }
}

fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

impl Finder<'_> {
    async fn group(&mut self) -> Option<Group> {
        let mut level = self.refine(self.first_colours()).await?;
        while let Some(&net) = level.class().first() {
            let next = self.single_out(&level, net).await?;
            self.levels.push(std::mem::replace(&mut level, next));
        }
        self.levels.push(level);
        // The deepest levels come first. Their symmetries fix the nets that were singled out above,
        // so they make small groups, to which others can still be added.
        let mut group = Group::default();
        for depth in (0..self.levels.len() - 1).rev() {
            for net in self.levels[depth].class().into_iter().skip(1) {
                if 2 * (group.elements.len() + 1) > MAX_GROUP_ORDER {
                    return Some(group);
                }
                if let Some(symmetry) = self.complete(depth, net).await {
                    self.extend(&mut group, symmetry).await;
                }
            }
        }
        Some(group)
    }

    /// Twins are numbered apart. The search's other rules see to them, so a symmetry that only
    /// exchanged them would gain nothing.
    fn first_colours(&self) -> Colours {
        let mut seen = BTreeMap::<u64, u64>::new();
        let own = |net: &u32| mix(u64::from(*net), 1);
        let nets = (0..).zip(&self.graph.nets).zip(self.graph.neighbourhoods.iter());
        let colour = |((at, net), nets): ((u32, &crate::model::Net), &[u32])| {
            let closed = nets.iter().map(own).fold(0, u64::wrapping_add);
            let twins = [closed, closed.wrapping_sub(own(&at))].map(|hash| {
                let count = seen.entry(hash).or_default();
                std::mem::replace(count, *count + 1)
            });
            let kind = u64::from(net.weight) << 2 | u64::from(net.left) << 1 | u64::from(net.right);
            mix(kind, twins[0] + twins[1])
        };
        nets.map(colour).collect()
    }

    /// None once the work is used up.
    async fn refine(&mut self, mut colours: Colours) -> Option<Level> {
        let (neighbourhoods, mut classes) = (&self.graph.neighbourhoods, 0);
        while self.work < self.max_work {
            self.work += NET_WORK * colours.len() as u64;
            self.work += ENTRY_WORK * neighbourhoods.items().len() as u64;
            paced::pause().await;
            let sum = |nets: &[u32]| {
                nets.iter().map(|&net| colours[net as usize]).fold(0, u64::wrapping_add)
            };
            let next = colours.iter().zip(neighbourhoods.iter());
            colours = next.map(|(&colour, nets)| mix(colour, sum(nets))).collect();
            let mut sorted = colours.clone();
            sorted.sort_unstable();
            let before = std::mem::replace(&mut classes, sorted.chunk_by(u64::eq).count());
            if classes <= before {
                return Some(Level { colours, sorted });
            }
        }
        None
    }

    async fn single_out(&mut self, level: &Level, net: usize) -> Option<Level> {
        let mut colours = level.colours.clone();
        colours[net] = mix(colours[net], 0);
        self.refine(colours).await
    }

    /// A symmetry that maps the first choice at `depth` to `net`, and keeps those before it.
    async fn complete(&mut self, depth: usize, net: usize) -> Option<Permutation> {
        let mut path = vec![(self.levels[depth].clone(), vec![net])];
        while let Some((level, untried)) = path.last_mut() {
            let Some(net) = untried.pop() else {
                path.pop();
                continue;
            };
            let next = self.single_out(level, net).await?;
            let first = &self.levels[depth + path.len()];
            if next.sorted != first.sorted {
                continue;
            }
            let class = next.class();
            if !class.is_empty() {
                path.push((next, class));
                continue;
            }
            let nets: BTreeMap<u64, u32> = next.colours.into_iter().zip(0..).collect();
            let map: Permutation = first.colours.iter().map(|colour| nets[colour]).collect();
            if self.is_symmetry(&map) {
                return Some(map);
            }
        }
        None
    }

    fn is_symmetry(&self, map: &[u32]) -> bool {
        let NetGraph { nets, neighbourhoods } = self.graph;
        let mut met_by = vec![usize::MAX; nets.len()];
        map.iter().map(|&image| image as usize).enumerate().all(|(net, image)| {
            neighbourhoods[image].iter().for_each(|&other| met_by[other as usize] = net);
            nets[net] == nets[image]
                && neighbourhoods[net].iter().all(|&at| met_by[map[at as usize] as usize] == net)
        })
    }

    /// Adds a generator, unless it is local or known, or the group would get too large.
    async fn extend(&mut self, group: &mut Group, symmetry: Permutation) {
        let moved = (0..).zip(&symmetry).filter(|&(net, &image)| net != image).count();
        if moved < symmetry.len() / MIN_MOVED_DIVISOR || group.elements.contains(&symmetry) {
            return;
        }
        let mut pending: Vec<Permutation> = vec![(0..symmetry.len() as u32).collect()];
        let mut elements = BTreeSet::from_iter(pending.clone());
        while let Some(element) = pending.pop() {
            for generator in group.generators.iter().chain([&symmetry]) {
                let product: Permutation =
                    element.iter().map(|&net| generator[net as usize]).collect();
                self.work += PRODUCT_WORK * product.len() as u64;
                if elements.insert(product.clone()) {
                    pending.push(product);
                }
            }
            if elements.len() > MAX_GROUP_ORDER {
                return;
            }
        }
        paced::pause().await;
        group.generators.push(symmetry);
        // The identity sorts first.
        group.elements = elements.into_iter().skip(1).collect();
    }
}
