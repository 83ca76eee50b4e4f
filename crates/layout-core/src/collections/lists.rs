use std::ops::Index;

use super::paced;

/// Many short lists in one allocation, numbered in the order added (compressed sparse rows).
///
/// ```
/// let lists: layout_core::collections::Lists<u8> = [vec![4, 5], vec![], vec![6]].into_iter().collect();
/// assert_eq!((&lists[0], lists.len(), lists.items().len()), (&[4, 5][..], 3, 3));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    /// No lists, and room for so many with so many items in all.
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    /// Sorts `(list, item)` pairs into `count` lists, keeping their order. Pairs that name a list
    /// past the last are dropped.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone,
    {
        paced::complete(Self::grouped_paced(count, pairs))
    }

    /// As [`grouped`](Self::grouped), with pauses.
    pub async fn grouped_paced(
        count: usize,
        pairs: impl Iterator<Item = (usize, T)> + Clone,
    ) -> Self
    where
        T: Clone,
    {
        // While the items go in, each list's next place is kept where the list will end.
        let mut starts = vec![0; count + 2];
        paced::each(pairs.clone(), |(list, _)| {
            if list < count {
                starts[list + 2] += 1;
            }
        })
        .await;
        (1..=count).for_each(|list| starts[list + 1] += starts[list]);
        let filler = pairs.clone().next().map(|(_, item)| item);
        let mut items = filler.map_or_else(Vec::new, |item| vec![item; starts[count + 1]]);
        paced::each(pairs, |(list, item)| {
            if list < count {
                items[starts[list + 1]] = item;
                starts[list + 1] += 1;
            }
        })
        .await;
        starts.pop();
        Self { starts, items }
    }

    /// Adds a list.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    /// How many lists there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The lists in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// Every item with the number of its list.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, &T)> + Clone {
        self.iter().enumerate().flat_map(|(at, list)| list.iter().map(move |item| (at, item)))
    }

    /// The items of all lists, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

/// A list past the last is empty.
impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        match self.starts.get(list..) {
            Some(&[start, end, ..]) => &self.items[start..end],
            _ => &[],
        }
    }
}

impl<T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(source: I) -> Self {
        let mut lists = Self::default();
        source.into_iter().for_each(|list| lists.push(list));
        lists
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Lists<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Lists<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<Vec<T>>::deserialize(deserializer).map(Self::from_iter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouping_keeps_the_order_within_a_list() {
        let lists = Lists::grouped(3, [(2, 'a'), (0, 'b'), (7, 'x'), (2, 'c')].into_iter());
        assert_eq!(lists, [vec!['b'], vec![], vec!['a', 'c']].into_iter().collect());
        assert!(lists[3].is_empty() && lists[usize::MAX].is_empty());
    }
}
