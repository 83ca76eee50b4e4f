//! The packer's errors and figures, in the user's names and units.

use layout_formats::{Decimal, PackingUnits, ScaledDesign};
use multibsg::{BlockId, Certificate, Error, Objective, PackingError, Status};

/// A report shows this many significant digits. The JSON result has them all.
const DIGITS: u32 = 7;

fn block(scaled: &ScaledDesign, id: BlockId) -> String {
    let name = scaled.design.block(id).and_then(|block| block.name());
    name.map_or_else(|| id.to_string(), |name| format!("the block {name:?}"))
}

/// The error's message, with names in place of numbers and lengths in the file's units.
pub fn explain(scaled: &ScaledDesign, error: &Error) -> String {
    let length = |length: i64| scaled.units.length(length);
    match *error {
        Error::Misplaced(id, PackingError::SoftWidth(width)) => {
            format!("{} cannot take a width of {}", block(scaled, id), length(width))
        }
        Error::InKeepOut { block: id, keep_out }
            if keep_out < scaled.constraints.keep_outs.len() =>
        {
            let [x0, y0, x1, y1] = scaled.constraints.keep_outs[keep_out].corners().map(length);
            format!("{} enters the keep-out [{x0}, {y0}, {x1}, {y1}]", block(scaled, id))
        }
        Error::Aspect { width, height } => {
            format!("{error}: it is {} x {}", length(width), length(height))
        }
        _ => with_names(scaled, error),
    }
}

fn with_names(scaled: &ScaledDesign, error: &Error) -> String {
    let (message, mut explained) = (error.to_string(), String::new());
    let mut rest = message.as_str();
    for id in error.blocks() {
        if let Some((before, after)) = rest.split_once(&id.to_string()) {
            explained += &format!("{before}{}", block(scaled, id));
            rest = after;
        }
    }
    explained + rest
}

pub fn why_nothing_fits(scaled: &ScaledDesign, status: Status, certificate: Certificate) -> String {
    let why: String = match (status, certificate) {
        (Status::Infeasible, Certificate::NoRoom) => {
            "nothing fits: the blocks have more area than the die has room".into()
        }
        (Status::Infeasible, Certificate::TooLarge(id)) => {
            format!(
                "nothing fits: {} is too large for the die, however it is turned",
                block(scaled, id)
            )
        }
        (Status::Infeasible, _) => "nothing fits: every arrangement was tried".into(),
        _ => {
            "no packing that fits was found, though one may exist; try a longer --time-limit".into()
        }
    };
    match scaled.cluster_count() {
        0 => why,
        _ => why + ". The blocks include clusters, which --standard-cells ignore leaves out",
    }
}

pub fn objective_name(objective: Objective) -> &'static str {
    match objective {
        Objective::Area => "area",
        Objective::WireLength => "HPWL",
        Objective::Displacement => "displacement",
        _ => "mixed cost",
    }
}

/// A value of the objective for a person to read. A mixed cost is given as an area, or as a wire
/// length if area has no weight; see [`mixed_formula`].
pub fn readable(units: PackingUnits, objective: Objective, value: u128) -> Decimal {
    match (objective, weights(units, objective)) {
        (Objective::Mixed { .. }, [0.0, weight] | [weight, _]) => {
            short(value as f64 / weight, DIGITS)
        }
        _ => units.value(objective, value).significant(DIGITS),
    }
}

/// The same for a run's value or bound, which a penalty makes finer.
pub fn readable_value(scaled: &ScaledDesign, objective: Objective, value: u128) -> Decimal {
    let readable = readable(scaled.units, objective, value);
    match scaled.constraints.penalty {
        Some(_) => short(readable.to_f64() / 1e6, DIGITS),
        None => readable,
    }
}

/// What the mixed cost in a report adds up.
pub fn mixed_formula(units: PackingUnits, objective: Objective) -> String {
    match weights(units, objective) {
        [0.0, _] => "HPWL".into(),
        [area, wire] => format!("area + {} x HPWL", short(wire / area, 4)),
    }
}

/// What one of the file's units of area, and one of wire, add to the objective.
fn weights(units: PackingUnits, objective: Objective) -> [f64; 2] {
    let (area, wire) = objective.weights();
    [(area, Objective::Area), (wire, Objective::WireLength)]
        .map(|(weight, measure)| weight as f64 / units.value(measure, 1).to_f64())
}

fn short(number: f64, digits: u32) -> Decimal {
    format!("{number:.0$e}", digits as usize - 1).parse().unwrap_or_default()
}
