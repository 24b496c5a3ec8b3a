//! The command lines of other solvers, rewritten as ours.

use std::ffi::OsString;
use std::path::Path;

use clap::{Command, ValueEnum};
use quilt_smt::Interpreter;

/// Whose habits to follow where solvers differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Dialect {
    #[default]
    Standard,
    Z3,
    Yices,
    Cvc5,
}

/// Clients look for a solver's name and a version that they know. Ours follows.
macro_rules! version_like {
    ($theirs:literal) => {
        concat!($theirs, " - imitated by quilt-smt ", env!("CARGO_PKG_VERSION"))
    };
}

impl Dialect {
    /// The solver whose name the program was started under.
    fn of_program(program: &Path) -> Option<Dialect> {
        let name = program.file_name()?.to_string_lossy().to_ascii_lowercase();
        let names = [("z3", Dialect::Z3), ("yices", Dialect::Yices), ("cvc", Dialect::Cvc5)];
        names.into_iter().find(|(start, _)| name.starts_with(start)).map(|each| each.1)
    }

    /// The options in which it differs from the standard.
    pub(crate) fn options(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Dialect::Standard | Dialect::Cvc5 => &[],
            Dialect::Yices => &[("quote-echo", "false")],
            Dialect::Z3 => &[
                ("assumptions-in-cores", "true"),
                ("bool-as-number", "true"),
                ("brief-reasons", "true"),
                ("quote-echo", "false"),
                ("reset-keeps-declarations", "true"),
            ],
        }
    }
}

/// The file, if `arguments` are only our own name and one that can only be a script's.
pub(crate) fn lone_script(arguments: &[OsString]) -> Option<&str> {
    let [program, file] = arguments else { return None };
    let is_script = |it: &&str| it.ends_with(".smt2") && !it.starts_with('-') && !it.contains('=');
    file.to_str().filter(is_script).filter(|_| Dialect::of_program(program.as_ref()).is_none())
}

/// Rewrites `arguments`, which start with the program, for `command`. What is not known stays as it
/// is, for the usual error.
pub(crate) fn translate(command: Command, arguments: Vec<OsString>) -> (Command, Vec<OsString>) {
    let mut rest = arguments.into_iter().peekable();
    let program = rest.next().unwrap_or_default();
    let named = Dialect::of_program(program.as_ref());
    let (mut ours, mut has_z3_flag) = (vec![program], false);
    while let Some(argument) = rest.next() {
        let text = argument.to_str().unwrap_or_default();
        let native = command
            .get_arguments()
            .find(|flag| flag.get_long().is_some_and(|long| Some(long) == text.strip_prefix("--")));
        if text == "--" || ours.len() == 1 && command.find_subcommand(text).is_some() {
            ours.extend([argument].into_iter().chain(rest.by_ref()));
        } else if let Some(flag) = native {
            let takes_next = flag.get_action().takes_values() && !flag.is_require_equals_set();
            ours.extend([argument].into_iter().chain(rest.next_if(|_| takes_next)));
        } else if let Some(flags) = z3_flag(text) {
            has_z3_flag = true;
            ours.extend(flags.map(OsString::from));
        } else {
            let next = rest.peek().and_then(|next| next.to_str());
            let value = next.filter(|next| takes_as_value(text, next));
            match other_flag(&command, text, value, named) {
                Some(flags) => {
                    let takes_next = value.is_some();
                    rest.next_if(|_| takes_next);
                    ours.extend(flags.map(OsString::from));
                }
                None => ours.push(argument),
            }
        }
    }
    // It comes first, so that a `--dialect` of the user's wins.
    if let Some(name) = named.or(has_z3_flag.then_some(Dialect::Z3)).and_then(name_of) {
        ours.insert(1, format!("--dialect={name}").into());
    }
    let command = match named {
        Some(Dialect::Z3) => command.display_name("Z3").version(version_like!("version 4.11.0")),
        Some(Dialect::Yices) => command.display_name("Yices").version(version_like!("2.6.5")),
        Some(_) => command.display_name("This is cvc5").version(version_like!("version 1.0.5")),
        None => command,
    };
    (command, ours)
}

fn name_of(dialect: Dialect) -> Option<String> {
    Some(dialect.to_possible_value()?.get_name().into())
}

/// Our flag for another solver's, or none if it asks for what we do anyway.
type Translation = Option<String>;

fn z3_flag(text: &str) -> Option<Translation> {
    let Some(flag) = text.strip_prefix('-') else {
        let is_parameter = text.contains('=') && !Path::new(text).exists();
        return is_parameter.then(|| Some(format!("--option={text}")));
    };
    Some(Some(match flag.split_once(':').unwrap_or((flag, "")) {
        ("in" | "nw", "") => return Some(None),
        ("T" | "t" | "v" | "memory", number) if number.parse() == Ok(0) => return Some(None),
        ("smt2" | "dimacs", "") => format!("--language={flag}"),
        ("st", "") => "--stats".into(),
        ("model", "") => "--option=dump-models=true".into(),
        ("version", "") => "--version".into(),
        ("?", "") => "--help".into(),
        (_, "") => return None,
        ("T", seconds) => format!("--total-timeout={seconds}"),
        ("t", milliseconds) => format!("--option=timeout={milliseconds}"),
        ("v", level) => format!("--option=verbosity={level}"),
        ("memory", megabytes) => format!("--memory={megabytes}"),
        ("file", path) => Path::new(".").join(path).to_str()?.into(),
        _ => return None,
    }))
}

/// Whether `next` is the value of the flag before it, and not a file.
fn takes_as_value(flag: &str, next: &str) -> bool {
    let is_number = next.parse::<u64>().is_ok() && !Path::new(next).exists();
    ["-t", "-L", "--lang", "--input-language", "--output-lang", "--output-language"].contains(&flag)
        || is_number && flag.starts_with('-') && !flag.contains('=')
}

/// The flags of Yices, cvc5 and Bitwuzla. Most are options of their scripts too.
fn other_flag(
    command: &Command,
    text: &str,
    next: Option<&str>,
    named: Option<Dialect>,
) -> Option<Translation> {
    let (flag, value) = text.split_once('=').map_or((text, next), |(flag, it)| (flag, Some(it)));
    Some(Some(match (flag, value) {
        ("-i" | "-m" | "-q" | "--quiet" | "--verbose" | "--interactive", None)
        | ("-v", None | Some("0"))
        | ("-n" | "--force-logic", Some(_))
        | ("-t" | "--tlimit" | "--time-limit", Some("0")) => return Some(None),
        ("--timeout", Some("0")) if named == Some(Dialect::Yices) => return Some(None),
        ("--no-interactive", None) => "--no-prompt".into(),
        ("-s", None) => "--stats".into(),
        ("--smt2", None) => "--language=smt2".into(),
        (
            "-L" | "--lang" | "--input-language" | "--output-lang" | "--output-language",
            Some(it),
        ) => {
            let version = it.strip_prefix("smtlib").or(it.strip_prefix("smt"));
            let is_ours = version.is_some_and(|it| it.is_empty() || it.starts_with('2'));
            format!("--language={}", if is_ours { "smt2" } else { it })
        }
        ("-v", Some(level)) => format!("--option=verbosity={level}"),
        ("-t", Some(seconds)) => format!("--timeout={seconds}"),
        ("--tlimit" | "--time-limit", Some(milliseconds)) => {
            format!("--total-timeout={milliseconds}e-3")
        }
        _ => {
            let name = flag.strip_prefix("--")?;
            if command.get_arguments().any(|ours| ours.get_long() == Some(name)) {
                return None;
            }
            let (name, value) = match (name.strip_prefix("no-"), value) {
                (Some(name), None) => (name, "false"),
                _ => (name, value.unwrap_or("true")),
            };
            Interpreter::new().set_default(name, value).ok()?;
            format!("--option={name}={value}")
        }
    }))
}
