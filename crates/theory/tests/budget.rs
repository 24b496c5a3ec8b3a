//! Each limit stops the work, and a restart lifts the stop.

use std::time::Duration;

use quilt_theory::{Budget, Monitor, Reason};

/// How many polls succeed, up to a million, and why the next does not.
fn exhaust(budget: &mut Budget) -> Option<(u64, Reason)> {
    (0..1_000_000).find_map(|polls| Some((polls, budget.poll().err()?)))
}

#[test]
fn the_default_has_no_limit() {
    let mut budget = Budget::default();
    assert_eq!(exhaust(&mut budget), None);
    assert_eq!(budget.steps(), 1_000_000);
}

#[test]
fn a_step_limit_is_exact_and_holds_for_each_check() {
    for limit in [0, 1, 255, 256, 257, 1000] {
        let mut budget = Budget::default();
        budget.set_step_limit(Some(limit));
        assert_eq!(exhaust(&mut budget), Some((limit, Reason::Steps)));
        assert_eq!(budget.poll(), Err(Reason::Steps));
        budget.restart();
        assert_eq!(budget.spend(limit), Ok(()));
        assert_eq!(budget.poll(), Err(Reason::Steps));
    }
}

#[test]
fn limits_of_time_and_memory() {
    let mut budget = Budget::default();
    budget.set_time_limit(Some(Duration::ZERO));
    assert_eq!(exhaust(&mut budget), Some((0, Reason::Timeout)));
    budget.set_time_limit(Some(Duration::MAX));
    budget.set_memory_limit(Some(1));
    assert_eq!(exhaust(&mut budget), Some((0, Reason::Memory)));
    budget.set_memory_limit(Some(usize::MAX));
    assert_eq!(exhaust(&mut budget), None);
}

#[test]
fn an_interrupt_from_another_thread_stops_one_check() {
    let mut budget = Budget::default();
    let interrupt = budget.interrupt();
    std::thread::spawn(move || interrupt.raise()).join().unwrap();
    budget.restart();
    assert_eq!(exhaust(&mut budget), Some((0, Reason::Interrupted)));
    assert_eq!(budget.poll(), Err(Reason::Interrupted));
    budget.restart();
    assert_eq!(exhaust(&mut budget), None);
}

#[test]
fn an_inner_limit_neither_exhausts_nor_extends_the_outer() {
    let mut monitor = Monitor::default();
    monitor.budget.set_step_limit(Some(100));
    let mut within = |steps| monitor.within_steps(steps, |inner| exhaust(&mut inner.budget));
    assert_eq!(within(10), Some((10, Reason::Steps)));
    // The poll that failed was a step too.
    assert_eq!(within(1000), Some((89, Reason::Steps)));
    assert_eq!(monitor.budget.poll(), Err(Reason::Steps));
}
