//! Turns a finding into files that reproduce it.

use super::fault::Kind;
use super::script::Script;
use super::shrink::shrink;
use super::trial::{Finding, Setup, Trial};
use crate::workspace;
use anyhow::Result;
use std::path::Path;
use std::time::{Duration, Instant};

const SHRINKING_TIME: Duration = Duration::from_secs(30);

/// Shrinks the script, saves it at `path` beside the original, and gives the text to show.
pub(super) fn record(
    setup: &Setup,
    script: &Script,
    finding: Finding,
    path: &Path,
) -> Result<String> {
    let original = annotated(script, &finding);
    workspace::write(&path.with_extension("full.smt2"), &original)?;
    // Each step towards a smaller timeout would take the whole limit.
    if finding.fault.kind == Kind::Timeout {
        workspace::write(path, &original)?;
        return Ok(format!("FAILED {}\n{}", path.display(), headline(&finding)));
    }
    let mut trial = Trial::new(setup, &finding.variants);
    let Some(mut latest) = trial.examine(script)? else {
        workspace::write(path, &finding.history)?;
        let note = "; It passes alone. The file has the scripts that came before it too.";
        return Ok(format!("FAILED {}\n{}{note}\n", path.display(), headline(&finding)));
    };
    let start = Instant::now();
    let small = shrink(script, |candidate| {
        if start.elapsed() > SHRINKING_TIME {
            return Ok(false);
        }
        let found = trial.examine(candidate)?;
        let same = found.filter(|found| found.well_formed && found.fault.resembles(&latest.fault));
        Ok(same.map(|found| latest = found).is_some())
    })?;
    let text = annotated(&small, &latest);
    workspace::write(path, &text)?;
    Ok(format!("FAILED {}\n{text}", path.display()))
}

fn headline(finding: &Finding) -> String {
    let culprit = finding.variants.last().map_or("", |variant| &variant.name);
    format!("; {culprit}: {}\n", finding.fault.message)
}

/// With its `expect` line the script can be run by `conformance`, or kept as a test.
fn annotated(script: &Script, finding: &Finding) -> String {
    let answers: String = finding.expected.iter().map(|answer| format!(" {answer}")).collect();
    format!("{}; expect:{answers}\n{script}", headline(finding))
}
