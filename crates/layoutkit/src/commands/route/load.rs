//! From files to a problem.

use layout_formats::{
    GridSettings, LayerSettings, Parsed, ReadError, RoutingFile, RoutingFormat, read_def, read_gr,
    read_routing,
};
use quadroute_bound::{Objective, Problem};

use super::bookshelf;
use super::memory::has_uneven_cells;
use crate::commands::companions::CompanionFlags;
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;
use crate::session::Session;

/// Looks at a design's grid and nets, and may refuse it, before its capacities take any memory. It
/// is also told whether those are yet to be counted edge by edge.
pub type Admission<'a> = &'a dyn Fn(&RoutingFile, bool, &Session) -> Result<(), Failure>;

/// How a design is read. A saved result holds all three.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub grid: Option<GridSettings>,
    pub layers: Option<LayerSettings>,
    /// Whether a DEF is taken under the coarse model, with each pin at its centre.
    pub is_coarse: bool,
}

/// Reads the design in `input`. `route` and `check` both come through here.
pub fn read(
    input: &Input,
    (flags, named): (&InputFlags, &CompanionFlags),
    reading: &Reading,
    admission: Option<Admission<'_>>,
    session: &mut Session,
) -> Result<RoutingFile, Failure> {
    let (settings, layers) =
        (reading.grid.unwrap_or_default(), reading.layers.clone().unwrap_or_default());
    let format = input.format(flags.format.as_deref())?;
    let has_layers = matches!(format, RoutingFormat::Def | RoutingFormat::Ispd);
    if !has_layers && (layers.range.is_some() || !layers.layer_deratings.is_empty()) {
        return Err(input.refuse("it has no layers; only a DEF and an ISPD .gr file have any"));
    }
    let admit_placement = |lay_grid: &dyn Fn(&GridSettings) -> _, has_tracks, session: &_| {
        let Some(admit) = admission else { return Ok(()) };
        // Without tracks all edges are alike. Any fault shows again when the grid is laid in earnest.
        let Ok::<Parsed<_>, ReadError>(bare) = lay_grid(&settings.with_capacity(0, 0)) else {
            return Ok(());
        };
        let edges_differ =
            has_tracks || (settings.capacity.is_some() && has_uneven_cells(&bare.value));
        admit(&bare.value, edges_differ, session)
    };
    let mut file = match format {
        RoutingFormat::Bookshelf => {
            let (design, positions) =
                bookshelf::read((input, &flags.file), named, &settings, session)?;
            admit_placement(&|settings| design.routing(settings), false, session)?;
            positions.accept(design.routing(&settings))
        }
        RoutingFormat::Def => {
            let library = named.library(input, session)?;
            let design = input.accept(read_def(&input.text, &library))?;
            let lay_grid = |settings: &GridSettings| match reading.is_coarse {
                true => design.routing_at_centres(settings),
                false => design.layered_routing(settings, &layers),
            };
            admit_placement(&lay_grid, true, session)?;
            input.accept(lay_grid(&settings))
        }
        _ if reading.grid.is_some() => {
            Err(input.refuse("it has its own grid, so --cell-size and --capacity do not apply"))
        }
        format => {
            named.allow_only(&[], input)?;
            let file = input.accept(match format {
                RoutingFormat::Ispd => read_gr(&input.text, &layers),
                _ => read_routing(&input.text, format),
            })?;
            admission.map_or(Ok(()), |admit| admit(&file, false, session))?;
            Ok(file)
        }
    }?;
    if reading.layers.is_some() && !file.design.grid().has_capacities() {
        return Err(input.refuse("it has no capacities to hold a share of back"));
    } else if reading.layers.is_some() && !has_layers {
        file.design = file.design.derated(|_| layers.derating);
    }
    Ok(file)
}

/// The problem with `objective`, or with the one that suits the design.
pub fn problem(file: &RoutingFile, objective: Option<Objective>) -> Result<Problem, String> {
    let problem = Problem::new(&file.design);
    let chosen =
        |problem: Problem| objective.into_iter().try_fold(problem, Problem::with_objective);
    problem.and_then(chosen).map_err(|error| explain(file, &error))
}

/// The error's message, with the net's name in place of its index.
pub fn explain(file: &RoutingFile, error: &quadroute_bound::Error) -> String {
    use quadroute_bound::{Error, RoutingError};
    let net = match error {
        Error::NetTooLarge(net)
        | Error::Disconnected { net, .. }
        | Error::Routing(
            RoutingError::Segment { net, .. } | RoutingError::LayerSegment { net, .. },
        ) => Some(net),
        _ => None,
    };
    match net.and_then(|net| Some((net, file.names.get(net.index())?))) {
        Some((net, name)) => {
            error.to_string().replacen(&net.to_string(), &format!("the net {name:?}"), 1)
        }
        None => error.to_string(),
    }
}
