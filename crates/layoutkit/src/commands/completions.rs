//! `layoutkit completions`.

use clap::{Args, CommandFactory};
use clap_complete::{Shell, generate};

use crate::failure::Failure;
use crate::{Cli, terminal};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  source <(layoutkit completions bash)
  layoutkit completions fish > ~/.config/fish/completions/layoutkit.fish")]
pub struct Flags {
    /// The shell to write a script for
    shell: Shell,
}

pub fn run(flags: &Flags) -> Result<(), Failure> {
    // Written straight to a closed pipe, the generator would panic.
    let mut script = Vec::new();
    generate(flags.shell, &mut Cli::command(), "layoutkit", &mut script);
    terminal::print(&String::from_utf8_lossy(&script)).map(drop)
}
