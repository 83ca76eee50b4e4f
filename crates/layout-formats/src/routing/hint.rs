//! Routes from an earlier version of a design.

use layout_core::{LayeredRoutes, NetId, Routes};

use super::net_names::{OtherNets, UnnamedNets, word};
use super::{RoutingFile, contest, guides, routes};
use crate::{Cause, ReadError};

/// A form of routes as text.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteForm {
    /// That of [`write_routes`](crate::write_routes).
    Flat,
    /// That of the ISPD contests.
    Contest,
    /// Route guides.
    Guides,
}

impl RouteForm {
    /// The form of a text for the design in `file`, by its first line with a bracket.
    ///
    /// # Errors
    /// The routes have layers, and the design has none.
    pub fn of(text: &str, file: &RoutingFile) -> Result<Self, ReadError> {
        let has_layers = !file.design.layers().is_empty();
        let mut lines = text.split(['\n', '\r']).map(str::trim);
        let form = match lines.find(|line| line.starts_with('(') || line.ends_with('(')) {
            Some(line) if line.ends_with('(') => Self::Guides,
            Some(line) if line.matches(',').count() > 2 => Self::Contest,
            None if has_layers => Self::Contest,
            _ => Self::Flat,
        };
        if form != Self::Flat && !has_layers {
            let why = "these routes have layers, but the design was read without any";
            return Err(Cause::Invalid(why.into()).into());
        }
        Ok(form)
    }
}

/// Reads routes in any of the three forms of text, as a hint for the design in `file`.
///
/// Nets are found by name. The routes of those that the design no longer has are skipped, and new
/// nets get none.
///
/// ```
/// use layout_core::{Grid, NetId, RoutingDesign};
/// use layout_formats::{RoutingFile, read_route_hint};
///
/// let mut file = RoutingFile::new(RoutingDesign::new(Grid::new(4, 4)?, [[(0, 2), (3, 2)]; 2])?);
/// file.names = vec!["new".into(), "clk".into()];
/// let hint = read_route_hint("clk 0 1\n(0,2)-(3,2)\n!\ngone 1 1\n(0,0)-(1,0)\n!\n", &file)?;
/// assert_eq!([0, 1].map(|net| hint.net(NetId::new(net)).len()), [0, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The routes have layers and the design has none, or as [`read_routes`](crate::read_routes),
/// [`read_contest_routes`](crate::read_contest_routes) and [`read_guides`](crate::read_guides).
pub fn read_route_hint(text: &str, file: &RoutingFile) -> Result<Routes, ReadError> {
    Ok(match RouteForm::of(text, file)? {
        RouteForm::Guides => guides::read::read(text, file, OtherNets::Skipped)?.into(),
        RouteForm::Contest => contest::read(text, file, OtherNets::Skipped)?.into(),
        RouteForm::Flat => {
            let mut names = Vec::new();
            let routes = routes::read(text, |name| names.push(name.to_string()))?;
            by_name(&routes, &names, file)
        }
    })
}

/// The routes of nets with these `names`, in the order of the file's nets.
pub(crate) fn by_name(routes: &Routes, names: &[String], file: &RoutingFile) -> Routes {
    let count = file.design.net_count();
    let (mut unnamed, mut sources) = (UnnamedNets::new(file, 0..count), vec![None; count]);
    for source in 0..routes.net_count() {
        if let Ok(Some(net)) = unnamed.take(&word(names.get(source), source), OtherNets::Skipped) {
            sources[net] = Some(NetId::new(source));
        }
    }
    let sources = sources.into_iter().map(Option::into_iter);
    match routes.layered() {
        Some(layered) => sources
            .map(|net| net.flat_map(|net| layered.net(net)).copied())
            .collect::<LayeredRoutes>()
            .into(),
        None => sources.map(|net| net.flat_map(|net| routes.net(net)).copied()).collect(),
    }
}
