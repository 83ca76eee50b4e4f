//! Holds the checkers of the layoutkit crates apart from their engines. It is no part of the public
//! API.

use std::path::Path;
use std::{fs, io};

/// Ways to reach an engine's code or data without a path from the crate's root.
const BACK_DOORS: [&str; 5] = [".instance", ".model", "#[path", "include!", "crate as"];

/// Defines a test that the crate's `src/check` takes nothing from the rest of the crate but the
/// items and modules listed.
///
/// ```no_run
/// layout_testkit::checker_imports_only!(Certificate, Error, Problem);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! checker_imports_only {
    ($($allowed:ident),*) => {
        #[test]
        fn the_checkers_import_nothing_from_the_engines() {
            let folder = ::std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/check");
            let allowed = ["check", $(stringify!($allowed)),*];
            let found = $crate::independence::foreign_imports(&folder, 1, &allowed).unwrap();
            assert!(found.is_empty(), "{found:#?}");
        }
    };
}

/// Each use of something not `allowed` in `folder`, which lies `depth` modules below the crate's
/// root. Unit tests are exempt.
///
/// # Errors
/// The folder cannot be read.
pub fn foreign_imports(folder: &Path, depth: usize, allowed: &[&str]) -> io::Result<Vec<String>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(foreign_imports(&path, depth + 1, allowed)?);
        } else if !path.ends_with("tests.rs") {
            let depth = depth + usize::from(!path.ends_with("mod.rs"));
            let names = foreign_names(&fs::read_to_string(&path)?, depth, allowed);
            found.extend(names.iter().map(|name| format!("{}: {name}", path.display())));
        }
    }
    Ok(found)
}

fn foreign_names(source: &str, depth: usize, allowed: &[&str]) -> Vec<String> {
    let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap_or(source);
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = code.collect::<Vec<_>>().join(" ");
    let roots = ["crate::".to_owned(), "super::".repeat(depth)];
    let paths = roots.iter().flat_map(|root| code.split(root.as_str()).skip(1));
    let names = paths.flat_map(first_segments).filter(|name| !allowed.contains(name));
    let back_doors = BACK_DOORS.into_iter().filter(|door| code.contains(door));
    names.chain(back_doors).map(str::to_owned).collect()
}

/// The first segment of the path that `code` starts with, or of each path in its braces.
fn first_segments(code: &str) -> Vec<&str> {
    let mut starts = vec![code];
    if code.starts_with('{') {
        let mut nesting = 0;
        starts.clear();
        for (at, symbol) in code.char_indices() {
            nesting += i32::from(symbol == '{') - i32::from(symbol == '}');
            match (nesting, symbol) {
                (0, _) => break,
                (1, '{' | ',') => starts.push(code[at + 1..].trim_start()),
                _ => {}
            }
        }
    }
    let ends_a_name = |symbol: char| !(symbol.is_alphanumeric() || "_*".contains(symbol));
    let names = starts.into_iter().filter_map(|path| path.split(ends_a_name).next());
    names.filter(|name| !name.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_into_an_engine_is_found() {
        for (source, expected) in [
            ("use crate::{Error, model::{Graph, Net},\n bounds,\n};", &["model", "bounds"][..]),
            ("let bound = crate::search::exact::run();", &["search"]),
            ("use super::super::model::Graph; use crate::*;", &["*", "model"]),
            ("problem.instance.whole", &[".instance"]),
            ("use super::flow; use crate::Error;\n/// As [`crate::solve`].", &[]),
            ("#[cfg(test)]\nmod tests {\n use crate::solve; }", &[]),
        ] {
            assert_eq!(foreign_names(source, 2, &["Error"]), expected, "{source}");
        }
    }
}
