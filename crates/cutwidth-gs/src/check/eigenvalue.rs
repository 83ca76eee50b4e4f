//! Recounts a [`WidthMatrix`] by the rules in its documentation, in integers alone.
//!
//! Write a gap as a vector x, with 1 for each cell on its left and -1 for the others. The entries of
//! B between the two sides add up to at most `scale` times the gap's cut, and that sum is
//! Σ B(u, v) (1 - x(u) x(v)) / 4 over all u ≠ v. Move the cells to the left one by one, each from
//! -1 to 1 by degrees. The sum then runs straight from one gap's to the next, and somewhere
//! w · x = 0, since x ends as its own negative. There xᵀ B x ≤ 0, and only one cell m is not at ±1.
//! So four times the sum is at least Σ B - B(m, m) (1 - x(m)²).

use std::collections::BTreeMap;

use layout_core::replay::{Halt, Meter};
use layout_core::{CellId, Netlist, WidthMatrix};

use super::bound::{is_through, malformed, require_distinct};
use crate::Error;

const MAX_CELLS: usize = 1024;
const MAX_NET_CELLS: usize = 8;
/// The factorisation counts in 2^-72 of an entry. Below `MAX_ENTRY`, that fits 123 bits.
const FRACTION_BITS: u32 = 72;
const MAX_ENTRY: u128 = 1 << 50;
/// The certificate's w wᵀ counts in 2^-20 of an entry.
const BALANCE_BITS: u32 = 20;
/// What the factorisation holds back on the diagonal, to cover its remainders: 1/16 of an entry.
const MARGIN: i128 = 1 << (FRACTION_BITS - 4);
/// The bytes of the matrix and its factor, for each entry of the square.
const ENTRY_BYTES: usize = 12;
/// The work of a net, of a triangle, and of an entry of the factor apart from its products.
const NET_WORK: u64 = 100;
const TRIANGLE_WORK: u64 = 5;
const ENTRY_WORK: usize = 30;

/// The rows of a symmetric matrix, each up to the diagonal.
struct Symmetric(Vec<Vec<i128>>);

impl Symmetric {
    fn at(&mut self, u: usize, v: usize) -> &mut i128 {
        &mut self.0[u.max(v)][u.min(v)]
    }
}

/// The width that the matrix proves, apart from the nets that run from edge to edge.
pub fn proved_width(
    netlist: &Netlist,
    certificate: &WidthMatrix,
    meter: &mut Meter<'_>,
) -> Result<u64, Halt<Error>> {
    let WidthMatrix { cells, scale, diagonal, balance, .. } = certificate;
    if cells.len() > MAX_CELLS {
        return Err(malformed("is too large"));
    }
    if diagonal.len() != cells.len() || balance.len() != cells.len() || *scale == 0 {
        return Err(malformed("has no scale, or not one diagonal entry and one balance a cell"));
    }
    require_distinct(netlist, cells).map_err(Halt::Refuted)?;
    meter.require_memory((ENTRY_BYTES * cells.len() * cells.len()) as u64)?;
    let mut matrix = matrix_of_nets(netlist, cells, *scale, meter)?;
    apply_triangles(&mut matrix, certificate, meter)?;
    diagonal.iter().enumerate().for_each(|(u, &entry)| *matrix.at(u, u) = entry.into());
    if matrix.0.iter().flatten().any(|entry| entry.unsigned_abs() >= MAX_ENTRY) {
        return Err(malformed("is too large"));
    }
    require_definite(&matrix, balance, meter)?;

    let trace: i128 = diagonal.iter().map(|&entry| i128::from(entry)).sum();
    let sum = 2 * matrix.0.iter().flatten().sum::<i128>() - trace;
    let highest = diagonal.iter().copied().fold(0, i64::max);
    let crossing = (sum - i128::from(highest)).max(0).unsigned_abs();
    Ok(crossing.div_ceil(4 * u128::from(*scale)).try_into().unwrap_or(0))
}

/// A gap parts at most ⌊k² / 4⌋ pairs of a net's k cells, and none unless it cuts the net.
fn matrix_of_nets(
    netlist: &Netlist,
    cells: &[CellId],
    scale: u32,
    meter: &mut Meter<'_>,
) -> Result<Symmetric, Halt<Error>> {
    let mut matrix = Symmetric((1..=cells.len()).map(|length| vec![0; length]).collect());
    let number: BTreeMap<CellId, usize> = cells.iter().copied().zip(0..).collect();
    for (u, &cell) in cells.iter().enumerate() {
        for &net in netlist.nets_of(cell) {
            meter.spend(NET_WORK)?;
            if netlist.cells_of(net).len() > MAX_NET_CELLS || is_through(netlist, net) {
                continue;
            }
            let ends = netlist.cells_of(net).iter().filter_map(|end| number.get(end).copied());
            let parted = (ends.clone().count().pow(2) / 4) as i128;
            for v in ends.filter(|&v| v < u) {
                *matrix.at(u, v) += i128::from(netlist.weight(net)) * i128::from(scale) / parted;
            }
        }
    }
    Ok(matrix)
}

/// A gap that parts s from just one of u and v parts u from v, so no triangle raises a gap's sum.
fn apply_triangles(
    matrix: &mut Symmetric,
    certificate: &WidthMatrix,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let cells = certificate.cells.len();
    for (u, v, first, amounts) in &certificate.triangles {
        let [u, v, first] = [*u, *v, *first].map(usize::from);
        if u >= cells || v >= cells || first + amounts.len() > cells {
            return Err(malformed("has a triangle on a cell that it does not list"));
        }
        meter.spend(TRIANGLE_WORK * (1 + amounts.len() as u64))?;
        for (s, amount) in (first..).zip(amounts.iter().map(|&amount| i128::from(amount))) {
            *matrix.at(u, v) -= amount.abs();
            *matrix.at(u, s) -= amount;
            *matrix.at(v, s) += amount;
        }
    }
    Ok(())
}

/// Shows that w wᵀ - B is positive semidefinite, by Cholesky's method in whole numbers. It is L Lᵀ
/// plus a matrix of the divisions' remainders, whose diagonal is at least `MARGIN`. That matrix is
/// positive semidefinite too if the rest of each row adds up to no more, by Gershgorin's theorem.
fn require_definite(
    matrix: &Symmetric,
    balance: &[i32],
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let indefinite = || malformed("has a matrix that is not definite");
    let entry = |u: usize, v: usize| {
        let product = i128::from(balance[u]) * i128::from(balance[v]);
        (product << (FRACTION_BITS - BALANCE_BITS)) - (matrix.0[u][v] << FRACTION_BITS)
    };
    let (mut factor, mut remainders) = (Vec::<Vec<i64>>::new(), vec![0; balance.len()]);
    for u in 0..balance.len() {
        meter.spend((u * (ENTRY_WORK + u / 2)) as u64)?;
        // The squares of a row never add up to more than this, so no sum of products overflows.
        let mut unspent = entry(u, u) - MARGIN;
        let mut row = Vec::with_capacity(u + 1);
        for (v, above) in factor.iter().enumerate() {
            let products = row.iter().zip(above).map(|(&a, &b)| i128::from(a) * i128::from(b));
            let (rest, pivot) = (entry(u, v) - products.sum::<i128>(), i128::from(above[v]));
            let quotient = i64::try_from(rest / pivot).map_err(|_| indefinite())?;
            unspent -= i128::from(quotient).pow(2);
            if unspent <= 0 {
                return Err(indefinite());
            }
            remainders[u] += (rest % pivot).abs();
            remainders[v] += (rest % pivot).abs();
            row.push(quotient);
        }
        if unspent <= 0 {
            return Err(indefinite());
        }
        row.push(unspent.isqrt() as i64);
        factor.push(row);
    }
    if remainders.iter().any(|&sum| sum > MARGIN) { Err(malformed("is too large")) } else { Ok(()) }
}
