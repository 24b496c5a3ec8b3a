//! The ways in which our solver can be asked to decide a script.

use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::{Command, Stdio};

pub(crate) const DEFAULT: &str = "default";
pub(crate) const THEORY_CHECKS: [&str; 3] = ["eager", "somewhat-lazy", "lazy"];

/// `default`, a procedure, a theory-check mode, or several of these joined by `+`.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) arguments: Vec<String>,
}

impl Variant {
    /// `listed` are the procedures that the solver has.
    pub(crate) fn parse(name: &str, listed: &[String]) -> Result<Self> {
        let mut arguments = Vec::new();
        for part in name.split('+').filter(|&part| part != DEFAULT) {
            let is_mode = THEORY_CHECKS.contains(&part);
            ensure!(
                is_mode || listed.iter().any(|procedure| procedure == part),
                "the solver lists no procedure `{part}`"
            );
            let flag = if is_mode { "--theory-check" } else { "--procedure" };
            arguments.extend([flag.to_owned(), part.to_owned()]);
        }
        Ok(Self { name: name.to_owned(), arguments })
    }

    pub(crate) fn is_default(&self) -> bool {
        self.arguments.is_empty()
    }

    /// A forced procedure may meet a script outside its fragment. A mode has no such excuse.
    pub(crate) fn may_give_up(&self) -> bool {
        self.arguments.iter().any(|argument| argument == "--procedure")
    }
}

/// The names that the solver prints for `--list-procedures`; none if it lacks that flag.
pub(crate) fn listed_procedures(solver: &Path) -> Result<Vec<String>> {
    let output = Command::new(solver)
        .arg("--list-procedures")
        .stdin(Stdio::null())
        .output()
        .with_context(|| format!("cannot run {}", solver.display()))?;
    if !output.status.success() {
        eprintln!("warning: {} lists no procedures", solver.display());
        return Ok(Vec::new());
    }
    let text = String::from_utf8_lossy(&output.stdout);
    Ok(text.lines().filter_map(|line| line.split_whitespace().next()).map(Into::into).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_flags() {
        let parse = |name| Variant::parse(name, &["omega".into()]);
        assert!(parse("default").unwrap().is_default());
        assert!(!parse("lazy").unwrap().may_give_up());
        let both = parse("omega+lazy").unwrap();
        assert_eq!(both.arguments, ["--procedure", "omega", "--theory-check", "lazy"]);
        assert!(both.may_give_up());
        assert_eq!(
            parse("magic").unwrap_err().to_string(),
            "the solver lists no procedure `magic`"
        );
    }
}
