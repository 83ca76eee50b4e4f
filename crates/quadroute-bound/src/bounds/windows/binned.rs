//! The pins of a scan, sorted into *bins*: the rectangles between its lines.

use std::ops::Range;

use crate::Problem;
use crate::search::Worker;

/// The steps of binning a net, and each pin that it looks at.
const NET_STEPS: usize = 40;
const PIN_STEPS: usize = 15;

/// A pin's bin along the strips, and its row of bins.
type Bin = (u16, u16);

/// A pin, and the nearest pins of its net on either side that are in the strip when it is added.
/// `Binned::width` stands for no such pin.
#[derive(Clone, Copy)]
pub struct Pin {
    /// Where it is in `Binned::bins`.
    place: u32,
    bin: u16,
    weight: i16,
    before: u16,
    after: u16,
    /// The neighbours must be sought again for strips that start at this row or above.
    stale_from: u16,
}

/// The nets of one scan.
pub struct Binned {
    /// Each net's bins, in order, between two `SENTINEL`s.
    bins: Vec<Bin>,
    width: u16,
    /// The pins in each row of bins.
    pub rows: Vec<Vec<Pin>>,
    /// For each row, the nets that end in it and have no pin beyond the lines: their lowest row,
    /// first bin and last bin, and their weight.
    pub spans: Vec<Vec<([u16; 3], i16)>>,
}

/// How many nets are fetched at a time.
const BATCH: usize = 128;
const SENTINEL: Bin = (u16::MAX, u16::MAX);

impl Binned {
    /// Bins the nets between `lines`, for strips along `axis`.
    pub async fn new(
        problem: &Problem,
        lines: &[Vec<u32>; 2],
        axis: usize,
        mut nets: impl Iterator<Item = u32>,
        worker: &mut Worker,
    ) -> Self {
        let bins_of = |lines: &[u32]| -> Vec<u16> {
            let widths = lines.windows(2).map(|ends| (ends[1] - ends[0]) as usize);
            (0..).zip(widths).flat_map(|(bin, width)| std::iter::repeat_n(bin, width)).collect()
        };
        let tables = [bins_of(&lines[0]), bins_of(&lines[1])];
        let (height, left, bottom) = (lines[1 - axis].len() - 1, lines[0][0], lines[1][0]);
        let (rows, spans) = (vec![Vec::new(); height], vec![Vec::new(); height]);
        let width = lines[axis].len() as u16 - 1;
        let (mut binned, mut own) = (Self { bins: vec![SENTINEL], width, rows, spans }, Vec::new());
        worker.spend(tables[0].len() + tables[1].len()).await;
        let mut fetched = Vec::new();
        loop {
            // A tile's nets lie all over memory. Fetched in a batch, their cache misses overlap.
            if fetched.is_empty() {
                fetched.extend(nets.by_ref().take(BATCH).map(|net| (problem.scan_net(net), false)));
                for ((pins, _), starts_before) in &mut fetched {
                    *starts_before = pins.first().is_some_and(|first| first.x < left);
                }
            }
            let Some(((pins, weight), starts_before)) = fetched.pop() else { break };
            let from =
                &pins[if starts_before { pins.partition_point(|pin| pin.x < left) } else { 0 }..];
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
                binned.push(&own, weight, is_within);
            }
            worker.spend(NET_STEPS + PIN_STEPS * seen).await;
        }
        binned
    }

    fn push(&mut self, net: &[Bin], weight: i16, is_within: bool) {
        let (mut lowest, mut highest) = (u16::MAX, 0);
        for &bin @ (_, row) in net {
            let place = self.bins.len() as u32;
            self.rows[usize::from(row)].push(Pin {
                place,
                bin: bin.0,
                weight,
                before: 0,
                after: 0,
                stale_from: 0,
            });
            self.bins.push(bin);
            (lowest, highest) = (lowest.min(row), highest.max(row));
        }
        self.bins.push(SENTINEL);
        if is_within {
            self.spans[usize::from(highest)]
                .push(([lowest, net[0].0, net[net.len() - 1].0], weight));
        }
    }

    /// Adds some pins of the newest row to the entries of the strip that starts at row `low`, which
    /// may only rise from call to call. A pin replaces the pair of its two neighbours by two pairs
    /// with itself. Pairs without a neighbour fall into a spare row and column of `entries`.
    /// Returns the steps spent on finding neighbours.
    pub fn add_pins(
        &mut self,
        row: u16,
        pins: Range<usize>,
        low: u16,
        entries: &mut [i32],
    ) -> usize {
        let (width, mut steps) = (self.width, 0);
        for pin in &mut self.rows[usize::from(row)][pins] {
            if low >= pin.stale_from {
                // A row's pins are entered from first to last, so those after this are not in yet.
                let mut stops = |bin: &&Bin, end: u16| {
                    steps += 1;
                    **bin == SENTINEL || (low..end).contains(&bin.1)
                };
                let (earlier, later) = self.bins.split_at(pin.place as usize);
                let before = earlier.iter().rfind(|bin| stops(bin, row + 1)).unwrap_or(&SENTINEL);
                let after = later[1..].iter().find(|bin| stops(bin, row)).unwrap_or(&SENTINEL);
                (pin.before, pin.after) = (before.0.min(width), after.0.min(width));
                pin.stale_from = before.1.min(after.1).saturating_add(1);
            }
            let at = |first: u16, last: u16| {
                usize::from(first) * usize::from(width + 1) + usize::from(last)
            };
            let weight = i32::from(pin.weight);
            entries[at(pin.bin, pin.bin)] += weight;
            entries[at(pin.before, pin.after)] += weight;
            entries[at(pin.before, pin.bin)] -= weight;
            entries[at(pin.bin, pin.after)] -= weight;
        }
        steps
    }
}
