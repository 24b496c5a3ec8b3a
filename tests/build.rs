//! Lists the pages of the manual, so that a new page is tested without being named anywhere.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut pages = vec![root.join("README.md")];
    // A packaged copy of this crate has no manual beside it.
    for entry in fs::read_dir(root.join("docs")).into_iter().flatten() {
        pages.push(entry?.path());
    }
    pages.retain(|page| page.exists() && page.extension().is_some_and(|ending| ending == "md"));
    pages.sort();

    let (mut modules, mut list) = (String::new(), String::new());
    for page in &pages {
        let name = page.strip_prefix(&root).unwrap_or(page).to_string_lossy();
        let module = name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "_");
        modules += &format!("#[doc = include_str!({page:?})] mod {module} {{}}\n");
        list += &format!("({name:?}, include_str!({page:?})),\n");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("doctests.rs"), modules)?;
    fs::write(out.join("pages.rs"), format!("&[{list}]"))?;
    println!("cargo::rerun-if-changed=../README.md\ncargo::rerun-if-changed=../docs");
    Ok(())
}
