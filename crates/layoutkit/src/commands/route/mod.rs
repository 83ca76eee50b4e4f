//! `layoutkit route`.

use crate::failure::Failure;
use crate::input::Input;
use crate::output::Answer;
use crate::session::Session;
use crate::summary::Summary;

pub const DEMO_DESIGN: &str = "not built yet";

#[derive(Debug, clap::Args)]
pub struct Flags {}

pub fn run(_: &Flags, _: &mut Session) -> Result<(), Failure> {
    Err(Failure::refused(DEMO_DESIGN))
}

pub fn demo(_: &Session) -> Result<Box<dyn Answer>, Failure> {
    Err(Failure::refused(DEMO_DESIGN))
}

pub fn check(
    _: &super::check::Flags,
    _: &Input,
    _: &Input,
    _: &mut Session,
) -> Result<Summary, Failure> {
    Err(Failure::refused(DEMO_DESIGN))
}
