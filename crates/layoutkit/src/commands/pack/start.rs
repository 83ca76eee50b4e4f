//! Going on from a saved result.

use layout_formats::{BlockDraft, Decimal, PackRecord};
use multibsg::Placement;

use super::explain::explain;
use super::job::Job;
use super::load::Loaded;
use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

/// The database unit of a result to start from. Going on in it keeps the values comparable.
pub fn resolution(record: &PackRecord, draft: &BlockDraft) -> Option<Decimal> {
    let recovered = || Some(record.design(draft).ok()?.value.units.length(1));
    let lengths = record.resolution.or_else(recovered).into_iter().chain(record.lengths());
    lengths.max_by_key(|length| length.places())
}

/// The result's placement, if that is legal. A result of another model need not be, and then becomes
/// the job's hint.
pub fn take(
    file: &Input,
    record: &PackRecord,
    job: Job,
    loaded: &Loaded,
) -> Result<(Job, Option<Placement>), Failure> {
    let legal =
        record.start(&job.scaled).map_err(|error| error.to_string()).and_then(|placement| {
            let checked = multibsg::check(&job.problem, &placement);
            checked.map(|_| placement).map_err(|error| explain(&job.scaled, &error))
        });
    let why = match legal {
        Ok(placement) => return Ok((job, Some(placement))),
        Err(_) if job.scaled.cluster_count() > 0 && record.clusters.is_empty() => {
            "it leaves the standard cells out".into()
        }
        Err(cause) if loaded.library.is_some() && record.model.is_none() => {
            format!("it was made without the DEF's rows, halos, regions and rings, and {cause}")
        }
        Err(cause) => {
            let advice = "to go on from a packing that is not legal, use --hint";
            return Err(file.refuse(format_args!("{cause}; {advice}")));
        }
    };
    let is_hint = job.hint.is_empty();
    let result = if is_hint { "it is taken as a hint" } else { "only --hint counts" };
    terminal::note(format_args!("warning: {}: {why}; so {result}", file.name()));
    Ok((if is_hint { job.with_hint(file, &record.to_hint())? } else { job }, None))
}
