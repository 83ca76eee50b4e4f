//! What a certificate offers to shorten a replay, in terms of one component's nets. None of it is
//! trusted: [`tracks`](super::tracks) tests it, and states its lemmas.

use layout_core::replay::Meter;
use layout_core::{NetId, Stop};

use crate::Certificate;
use crate::check::minor::Minor;

/// The most symmetries that are read, and the most under which the images of a set are compared.
const MAX_GENERATORS: usize = 8;
const MAX_PRODUCTS: usize = 256;

pub struct Aids {
    pub clique: Vec<usize>,
    /// Each net's image under each claimed symmetry.
    pub maps: Vec<Vec<usize>>,
}

impl Aids {
    /// `nets` are groups of the minor, in rising order. A list that names any other is dropped.
    pub fn new(minor: &Minor<'_>, nets: &[usize], certificate: &Certificate) -> Self {
        let place = |net: &NetId| nets.binary_search(&(*minor.group_of.get(net.index())?)?).ok();
        let map = |pairs: &Vec<[NetId; 2]>| {
            let mut map: Vec<usize> = (0..nets.len()).collect();
            for [net, image] in pairs.iter().take(nets.len()) {
                map[place(net)?] = place(image)?;
            }
            Some(map)
        };
        let clique: Option<_> = certificate.clique.iter().take(nets.len()).map(place).collect();
        let maps = certificate.symmetries.iter().take(MAX_GENERATORS).filter_map(map).collect();
        Self { clique: clique.unwrap_or_default(), maps }
    }
}

/// Some symmetries, and products of them. These are symmetries too.
pub fn products(
    generators: Vec<Vec<usize>>,
    meter: &mut Meter<'_>,
) -> Result<Vec<Vec<usize>>, Stop> {
    let mut all = generators.clone();
    for next in 0..MAX_PRODUCTS {
        for generator in &generators {
            let Some(map) = all.get(next) else { break };
            let product: Vec<usize> = map.iter().map(|&net| generator[net]).collect();
            meter.spend((all.len() * product.len()) as u64)?;
            if all.len() < MAX_PRODUCTS && !all.contains(&product) {
                all.push(product);
            }
        }
    }
    Ok(all)
}
