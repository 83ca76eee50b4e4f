use layout_core::{NetId, RoutingDesign};

use crate::search::Partner;

/// A pin's bin along the strips, and its row of bins.
type Bin = (u16, u16);

/// The nets of one scan.
pub struct Binned {
    /// Each net's bins, in order, between two `GAP`s.
    bins: Vec<Bin>,
    /// For each row, its pins' places in `bins`.
    pub rows: Vec<Vec<u32>>,
    /// For each row, the nets that end in it and have no pin beyond the lines: their lowest row,
    /// first bin and last bin.
    pub spans: Vec<Vec<[u16; 3]>>,
}

const GAP: Bin = (u16::MAX, u16::MAX);

impl Binned {
    /// Bins the nets between `lines`, for strips along `axis`.
    pub async fn new(
        design: &RoutingDesign,
        lines: &[Vec<u32>; 2],
        axis: usize,
        nets: impl Iterator<Item = NetId>,
        partner: &mut Partner,
    ) -> Self {
        let bins_of = |lines: &[u32]| -> Vec<u16> {
            let widths = lines.windows(2).map(|ends| (ends[1] - ends[0]) as usize);
            (0..).zip(widths).flat_map(|(bin, width)| std::iter::repeat_n(bin, width)).collect()
        };
        let tables = [bins_of(&lines[0]), bins_of(&lines[1])];
        let (height, left, bottom) = (lines[1 - axis].len() - 1, lines[0][0], lines[1][0]);
        let (rows, spans) = (vec![Vec::new(); height], vec![Vec::new(); height]);
        let (mut binned, mut own) = (Self { bins: vec![GAP], rows, spans }, Vec::new());
        partner.spend(tables[0].len() + tables[1].len()).await;
        for pins in nets.map(|net| design.net(net)) {
            let from = &pins[pins.partition_point(|pin| pin.x < left)..];
            let columns = from.iter().map_while(|pin| {
                Some((*tables[0].get((pin.x - left) as usize)?, pin.y.wrapping_sub(bottom)))
            });
            let mut seen = 0;
            own.clear();
            own.extend(columns.inspect(|_| seen += 1).filter_map(|(x, y)| {
                let y = *tables[1].get(y as usize)?;
                Some(if axis == 0 { (x, y) } else { (y, x) })
            }));
            let is_within = own.len() == pins.len();
            own.sort_unstable();
            own.dedup();
            if own.len() > usize::from(is_within) {
                binned.push(&own, is_within);
            }
            partner.spend(40 + 15 * seen).await;
        }
        binned
    }

    fn push(&mut self, net: &[Bin], is_within: bool) {
        let (mut lowest, mut highest) = (u16::MAX, 0);
        for &bin @ (_, row) in net {
            self.rows[usize::from(row)].push(self.bins.len() as u32);
            self.bins.push(bin);
            (lowest, highest) = (lowest.min(row), highest.max(row));
        }
        self.bins.push(GAP);
        if is_within {
            self.spans[usize::from(highest)].push([lowest, net[0].0, net[net.len() - 1].0]);
        }
    }

    /// Enters pins of the newest row of the strip that starts at row `low`. Returns the steps taken.
    pub fn add_pins(&self, places: &[u32], low: u16, width: usize, entries: &mut [i32]) -> usize {
        let mut steps = 0;
        let mut add = |first: Bin, last: Bin, change: i32| {
            if first != GAP && last != GAP {
                entries[usize::from(first.0) * width + usize::from(last.0)] += change;
            }
        };
        for place in places.iter().map(|&place| place as usize) {
            let pin @ (_, row) = self.bins[place];
            // A row's pins are entered from first to last, so those after this one are not in yet.
            let mut stops = |bin: &&Bin, end: u16| {
                steps += 1;
                **bin == GAP || (low..end).contains(&bin.1)
            };
            let before =
                *self.bins[..place].iter().rfind(|bin| stops(bin, row + 1)).unwrap_or(&GAP);
            let after = *self.bins[place + 1..].iter().find(|bin| stops(bin, row)).unwrap_or(&GAP);
            add(pin, pin, 1);
            add(before, after, 1);
            add(before, pin, -1);
            add(pin, after, -1);
        }
        steps
    }
}
