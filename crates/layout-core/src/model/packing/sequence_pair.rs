/// Two orders of a design's blocks, by their indices, which say for any two which lies beside or
/// above the other. A block is west of those that follow it in both orders, and north of those that
/// follow it in `positive` and precede it in `negative`.
///
/// Change the orders as you like. Whatever reads them checks that each has every block once.
///
/// ```
/// // A row of three blocks.
/// let mut pair = layout_core::SequencePair { positive: vec![0, 1, 2], negative: vec![0, 1, 2] };
/// // Block 0 goes north of block 1, and both stay west of block 2.
/// pair.negative.swap(0, 1);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SequencePair {
    /// The blocks from north-west to south-east.
    pub positive: Vec<usize>,
    /// The blocks from south-west to north-east.
    pub negative: Vec<usize>,
}
