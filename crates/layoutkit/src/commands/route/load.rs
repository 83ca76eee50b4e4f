//! From files to a problem.

use layout_formats::{GridSettings, RoutingFile, RoutingFormat, read_def, read_routing};
use quadroute_bound::{Objective, Problem};

use super::bookshelf;
use crate::commands::companions::CompanionFlags;
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;
use crate::session::Session;

/// Reads the design in `input`. `route` and `check` both come through here.
pub fn read(
    input: &Input,
    (flags, named): (&InputFlags, &CompanionFlags),
    grid: Option<GridSettings>,
    session: &mut Session,
) -> Result<RoutingFile, Failure> {
    let settings = grid.unwrap_or_default();
    match input.format(flags.format.as_deref())? {
        RoutingFormat::Bookshelf => {
            bookshelf::read((input, &flags.file), named, &settings, session)
        }
        RoutingFormat::Def => {
            let library = named.library(input, session)?;
            input.accept(input.accept(read_def(&input.text, &library))?.routing(&settings))
        }
        _ if grid.is_some() => {
            Err(input.refuse("it has its own grid, so --cell-size and --capacity do not apply"))
        }
        format => {
            named.allow_only(&[], input)?;
            input.accept(read_routing(&input.text, format))
        }
    }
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
        | Error::Routing(RoutingError::Segment { net, .. }) => Some(net),
        _ => None,
    };
    match net.and_then(|net| Some((net, file.names.get(net.index())?))) {
        Some((net, name)) => {
            error.to_string().replacen(&net.to_string(), &format!("the net {name:?}"), 1)
        }
        None => error.to_string(),
    }
}
