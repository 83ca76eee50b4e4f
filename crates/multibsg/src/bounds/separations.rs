/// The most items that the exact search takes.
pub const MOST_ITEMS: usize = 12;
/// The node that stands for the origin, and so for every obstacle.
pub const ORIGIN: usize = MOST_ITEMS;
/// The node that stands for the far side of the box.
pub const FAR: usize = MOST_ITEMS + 1;

const NODES: usize = MOST_ITEMS + 2;
/// So low that no sum of real lengths lifts it to one, and three of it do not overflow.
const UNRELATED: i64 = i64::MIN / 4;

/// Least distances between nodes along one axis, closed under addition.
#[derive(Clone, Copy, Debug)]
pub struct Separations([[i64; NODES]; NODES]);

impl Separations {
    pub fn new() -> Self {
        Self(std::array::from_fn(|a| std::array::from_fn(|b| if a == b { 0 } else { UNRELATED })))
    }

    /// `to` lies at least this far beyond `from`.
    #[inline]
    pub fn between(&self, from: usize, to: usize) -> i64 {
        self.0[from][to]
    }

    /// Whether `to` can lie `distance` beyond `from` in a box of at most `side`.
    #[inline]
    pub fn allows(&self, from: usize, to: usize, distance: i64, side: i64) -> bool {
        self.0[to][from] + distance <= 0
            && self.0[ORIGIN][from] + distance + self.0[to][FAR] <= side
    }

    /// Requires `to` to lie at least `distance` beyond `from`, and says whether it can.
    pub fn require(&mut self, from: usize, to: usize, distance: i64) -> bool {
        if self.0[to][from] + distance > 0 {
            return false;
        }
        let onward = self.0[to];
        for row in &mut self.0 {
            let through = row[from] + distance;
            if row[from] > UNRELATED / 2 && through > row[to] {
                row.iter_mut()
                    .zip(onward)
                    .for_each(|(least, rest)| *least = (through + rest).max(*least));
            }
        }
        true
    }
}
