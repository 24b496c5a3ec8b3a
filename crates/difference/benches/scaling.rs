//! Time and memory of the native API on sparse graphs, up to a million constraints.
//!
//! Each measurement runs in a process of its own, so that the peak memory is its own.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use quilt_difference::{Monitor, System};

const CONSTRAINTS_PER_VARIABLE: usize = 10;
const FAMILIES: [&str; 4] = ["random", "chain", "shuffled-chain", "zigzag"];

/// A system that hidden values satisfy, with a tight chain through all variables in every family
/// but `random`. To make it unsatisfiable, one more constraint contradicts that chain, or a short one.
fn generate(family: &str, count: usize, satisfiable: bool) -> System {
    let mut random = fastrand::Rng::with_seed(1);
    let mut system = System::new();
    let mut variables: Vec<_> = (0..count).map(|i| system.integer(format!("x{i}"))).collect();
    // The chain runs against the order of creation, so a plain pass would advance it by one edge.
    variables.reverse();
    if family != "chain" {
        random.shuffle(&mut variables);
    }
    let mut values = vec![0_i64];
    for index in 1..count {
        values.push(match family {
            "random" => random.i64(0..1_000_000),
            "zigzag" => values[index - 1] + random.i64(-12..10),
            _ => values[index - 1] - random.i64(1..10),
        });
    }
    let bound = |from: usize, to: usize, slack: i64| {
        (variables[to] - variables[from]).le(values[to] - values[from] + slack)
    };
    let links = if family == "random" { 100 } else { count - 1 };
    (0..links).for_each(|index| _ = system.add(bound(index, index + 1, 0)));
    for _ in links + 1..count * CONSTRAINTS_PER_VARIABLE {
        system.add(bound(random.usize(..count), random.usize(..count), random.i64(2..1000)));
    }
    system.add(bound(links, 0, if satisfiable { 0 } else { -1 }));
    system
}

/// The most memory that this process has held, where the system tells.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

fn measure(family: &str, variables: usize, answer: &str) {
    let system = generate(family, variables, answer == "sat");
    let mut monitor = Monitor::default();
    let start = Instant::now();
    let outcome = system.check_with(&mut monitor);
    let seconds = start.elapsed().as_secs_f64();
    assert!(if answer == "sat" { outcome.is_sat() } else { outcome.is_unsat() });
    let constraints = variables * CONSTRAINTS_PER_VARIABLE;
    let (total, each) = (seconds * 1e3, seconds * 1e9 / constraints as f64);
    let memory = peak_megabytes().map_or("-".into(), |megabytes| format!("{megabytes:.0}"));
    let visits = monitor.budget.steps() as f64 / variables as f64;
    print!("{family:<15}{answer:<7}{variables:>9}{constraints:>13}");
    println!("{visits:>17.1}{total:>8.1}{each:>9.0}{memory:>9}");
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, family, variables, answer] = &arguments[..]
        && flag == "--measure"
    {
        measure(family, variables.parse()?, answer);
        return Ok(());
    }
    // `cargo test --benches` runs this too, unoptimised and without the flag.
    let is_bench = arguments.iter().any(|argument| argument == "--bench");
    let sizes: &[&str] = if is_bench { &["10000", "30000", "100000"] } else { &["1000"] };
    println!(
        "family         answer variables  constraints  visits/variable      ms  ns each  peak MB"
    );
    for family in FAMILIES {
        for answer in ["sat", "unsat"] {
            for variables in sizes {
                let arguments = ["--measure", family, variables, answer];
                if !Command::new(std::env::current_exe()?).args(arguments).status()?.success() {
                    return Err(format!("{family} failed").into());
                }
            }
        }
    }
    Ok(())
}
