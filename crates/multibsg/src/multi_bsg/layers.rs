//! Section 3.2: which element of each block lies on each layer.

use super::cover::MAX_ELEMENT_CORNERS;
use crate::Error;

/// The greedy construction takes cubic time, so it is tried only up to this many elements.
const MOST_FOR_GREEDY: usize = 160;
const MOST_ENTRIES: usize = 1 << 26;

/// An assignment that meets Layer-Share: any two elements of different blocks share a layer.
///
/// That is a covering array of strength 2, and rectangles need no column in it. For convexity 2
/// it has the fewest layers possible. Beyond that it has at most t(t - 1) ⌈log_t n⌉ + t layers,
/// for n blocks that are not rectangles and the least prime t that no convexity exceeds.
///
/// ```
/// let layers = multibsg::multi_bsg::LayerAssignment::new(&[2; 10])?;
/// assert_eq!(layers.multiplicity(), 6);
/// # Ok::<(), multibsg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerAssignment {
    /// For each block, its element on each layer. Empty for a rectangle.
    columns: Vec<Vec<u8>>,
    /// Whether the rectangles lie on each layer.
    has_rectangles: Vec<bool>,
}

impl LayerAssignment {
    /// The assignment for blocks with these numbers of elements. Takes time about linear in its
    /// size.
    ///
    /// # Errors
    /// [`Error::Parameter`] if a convexity is 0 or above 64, or the table would be too large.
    pub fn new(convexities: &[usize]) -> Result<Self, Error> {
        Self::build(convexities, false)
    }

    /// With `as_printed`, convexity 2 has the paper's construction, and a rectangle lies on every
    /// layer.
    pub(super) fn build(convexities: &[usize], as_printed: bool) -> Result<Self, Error> {
        if convexities.iter().any(|t| !(1..=MAX_ELEMENT_CORNERS).contains(t)) {
            return Err(Error::Parameter("convexities from 1 to 64"));
        }
        let shaped: Vec<usize> = convexities.iter().copied().filter(|&t| t > 1).collect();
        let is_binary = shaped.iter().all(|&t| t == 2);
        let mut columns = match shaped[..] {
            [] => Vec::new(),
            _ if is_binary && as_printed => doubled(shaped.len()),
            [t] => vec![(0..t as u8).collect()],
            _ if is_binary => subsets(shaped.len()),
            _ => {
                let by_digits = digits(&shaped)?;
                let small = shaped.iter().sum::<usize>() <= MOST_FOR_GREEDY;
                let fewer =
                    small.then(|| greedy(&shaped)).filter(|g| g[0].len() < by_digits[0].len());
                fewer.unwrap_or(by_digits)
            }
        }
        .into_iter();
        let multiplicity = columns.as_slice().first().map_or(1, Vec::len);
        let has_rectangles = match as_printed {
            true => vec![true; multiplicity],
            false => rectangle_layers(columns.as_slice(), multiplicity),
        };
        let column =
            |&t: &usize| if t > 1 { columns.next().unwrap_or_default() } else { Vec::new() };
        Ok(Self { columns: convexities.iter().map(column).collect(), has_rectangles })
    }

    /// The same for the blocks in another order.
    pub(super) fn reordered(&self, order: impl Iterator<Item = usize>) -> Self {
        let columns = order.map(|block| self.columns[block].clone()).collect();
        Self { columns, has_rectangles: self.has_rectangles.clone() }
    }

    /// The number of layers, which the paper calls k.
    pub fn multiplicity(&self) -> usize {
        self.has_rectangles.len()
    }

    /// The element of `block` that lies on `layer`, if any. A rectangle need not lie on every layer.
    pub fn element(&self, block: usize, layer: usize) -> Option<usize> {
        match &self.columns.get(block)?[..] {
            [] => self.has_rectangles.get(layer)?.then_some(0),
            column => column.get(layer).map(|&element| element.into()),
        }
    }
}

/// A few layers that hold every element between them. On any more, rectangles would only be
/// constrained further.
fn rectangle_layers(columns: &[Vec<u8>], multiplicity: usize) -> Vec<bool> {
    let (mut chosen, mut met) = (vec![false; multiplicity], vec![0_u64; columns.len()]);
    loop {
        let gain = |&layer: &usize| {
            columns.iter().zip(&met).filter(|(c, met)| *met >> c[layer] & 1 == 0).count()
        };
        let layer = (0..multiplicity).max_by_key(gain).unwrap_or(0);
        if gain(&layer) == 0 && chosen.contains(&true) {
            return chosen;
        }
        chosen[layer] = true;
        met.iter_mut().zip(columns).for_each(|(met, column)| *met |= 1 << column[layer]);
    }
}

/// Equations (1) and (2): five layers for four blocks, and two more each time that they double.
fn doubled(count: usize) -> Vec<Vec<u8>> {
    let column = |block: usize| {
        let mut column =
            Vec::from_iter((0..5).map(|layer| u8::from(layer == block % 4 || layer == 4)));
        for place in 2..count.next_power_of_two().ilog2() {
            column.iter_mut().for_each(|element| *element ^= (block >> place & 1) as u8);
            column.extend([1, 0]);
        }
        column
    };
    (0..count).map(column).collect()
}

/// Distinct sets of ⌈k/2⌉ of the first k - 1 layers: any two meet, differ, and miss the last.
fn subsets(count: usize) -> Vec<Vec<u8>> {
    let sets = |k: u32| (0..1_u64 << (k - 1)).filter(move |set| set.count_ones() == k.div_ceil(2));
    let k = (4..64).find(|&k| sets(k).nth(count - 1).is_some()).unwrap_or(64);
    sets(k).take(count).map(|set| (0..k).map(|layer| (set >> layer & 1) as u8).collect()).collect()
}

/// Numbers the blocks in base p. Two differ in some digit d, and there the layers a + b·d give
/// every pair of different elements. The layers with b = 0 give the equal pairs.
fn digits(convexities: &[usize]) -> Result<Vec<Vec<u8>>, Error> {
    let most = convexities.iter().copied().fold(2, usize::max);
    let p = (most..).find(|&p| (2..p).all(|divisor| p % divisor != 0)).unwrap_or(most);
    let places = (convexities.len() - 1).ilog(p) + 1;
    if (p * p * places as usize).saturating_mul(convexities.len()) > MOST_ENTRIES {
        return Err(Error::Parameter(
            "fewer blocks or simpler ones, for its layers to fit in memory",
        ));
    }
    let column = |(block, &t): (usize, &usize)| {
        let slopes =
            (0..places).flat_map(|place| (1..p).map(move |b| b * (block / p.pow(place) % p)));
        let lines = std::iter::once(0).chain(slopes);
        lines.flat_map(|slope| (0..p).map(move |a| ((a + slope) % p % t) as u8)).collect()
    };
    Ok(convexities.iter().enumerate().map(column).collect())
}

/// Builds a layer at a time, giving each block the element that joins the most open pairs.
fn greedy(convexities: &[usize]) -> Vec<Vec<u8>> {
    let owners: Vec<usize> =
        convexities.iter().enumerate().flat_map(|(b, &t)| vec![b; t]).collect();
    let mut open: Vec<Vec<bool>> =
        owners.iter().map(|a| owners.iter().map(|b| a != b).collect()).collect();
    let mut columns = vec![Vec::new(); convexities.len()];
    loop {
        let wants: Vec<usize> =
            open.iter().map(|row| row.iter().filter(|&&open| open).count()).collect();
        let (mut layer, mut waiting): (Vec<usize>, Vec<usize>) =
            (Vec::new(), (0..owners.len()).collect());
        if wants.iter().all(|&count| count == 0) {
            return columns;
        }
        let gain =
            |layer: &[usize], element: usize| layer.iter().filter(|&&e| open[e][element]).count();
        while let Some(&element) = waiting.iter().max_by_key(|&&e| (gain(&layer, e), wants[e])) {
            let block = owners[element];
            columns[block].push((element - owners.partition_point(|&owner| owner < block)) as u8);
            waiting.retain(|&other| owners[other] != block);
            layer.push(element);
        }
        layer.iter().for_each(|&a| layer.iter().for_each(|&b| open[a][b] = false));
    }
}
