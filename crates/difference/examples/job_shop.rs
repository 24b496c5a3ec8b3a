//! Prints a shortest schedule for a job shop: the file named as the argument, or `job_shop.txt`.
//!
//! The order within a job is a difference constraint. When a solution puts two tasks on a machine
//! at once, the search tries them in both orders.

use std::error::Error;

use quilt_difference::{Constraint, Rational, Solution, System, Variable};

const SAMPLE: &str = include_str!("job_shop.txt");

struct Task {
    job: usize,
    machine: i64,
    duration: i64,
    start: Variable,
}

impl Task {
    fn ends_by(&self, time: Variable) -> Constraint {
        (time - self.start).ge(self.duration)
    }

    fn end(&self, schedule: &Solution) -> Rational {
        &schedule[self.start] + Rational::from(self.duration)
    }
}

struct Shop {
    system: System,
    tasks: Vec<Task>,
    makespan: Variable,
}

impl Shop {
    fn read(text: &str) -> Result<Shop, Box<dyn Error>> {
        let mut system = System::new();
        let (mut tasks, makespan) = (Vec::<Task>::new(), system.integer("makespan"));
        let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
        for (job, line) in lines.enumerate() {
            let numbers: Result<Vec<u32>, _> = line.split_whitespace().map(str::parse).collect();
            let numbers = numbers.map_err(|error| format!("job {job}: {error}"))?;
            let (pairs, []) = numbers.as_chunks() else {
                return Err(format!("job {job}: a machine has no duration").into());
            };
            for (step, &[machine, duration]) in pairs.iter().enumerate() {
                let start = system.integer(format!("start{job}.{step}"));
                let previous = tasks.last().filter(|task| task.job == job);
                system.add(previous.map_or(start.ge(0), |task| task.ends_by(start)));
                let task = Task { job, machine: machine.into(), duration: duration.into(), start };
                system.add(task.ends_by(makespan));
                tasks.push(task);
            }
        }
        Ok(Shop { system, tasks, makespan })
    }

    /// The two ways to order some tasks that `schedule` lets overlap.
    fn clash(&self, schedule: &Solution) -> Option<[Constraint; 2]> {
        let reaches = |a: &Task, b: &Task| a.end(schedule) > schedule[b.start];
        self.tasks.iter().enumerate().find_map(|(index, a)| {
            let clashes = |b: &&Task| a.machine == b.machine && reaches(a, b) && reaches(b, a);
            let b = self.tasks[..index].iter().find(clashes)?;
            Some([a.ends_by(b.start), b.ends_by(a.start)])
        })
    }

    /// Replaces `best` with ever shorter schedules in which `choice` holds.
    fn improve(&mut self, choice: Constraint, best: &mut Option<Solution>) {
        let mark = self.system.add(choice).index();
        loop {
            if let Some(best) = best {
                self.system.add(self.makespan.lt(best[self.makespan].clone()));
            }
            let Some(schedule) = self.system.check().model() else { break };
            if let Some(orders) = self.clash(&schedule) {
                orders.into_iter().for_each(|order| self.improve(order, best));
                break;
            }
            *best = Some(schedule);
        }
        self.system.truncate(mark);
    }
}

fn shortest_schedule(text: &str) -> Result<String, Box<dyn Error>> {
    let (mut shop, mut best) = (Shop::read(text)?, None);
    shop.improve(shop.makespan.ge(0), &mut best);
    let schedule = best.ok_or("there is no schedule")?;
    shop.tasks.sort_by_key(|task| (task.machine, &schedule[task.start]));
    let mut report = format!("makespan {}\n", schedule[shop.makespan]);
    for tasks in shop.tasks.chunk_by(|a, b| a.machine == b.machine) {
        let slot = |task: &Task| {
            format!("job {} at {}..{}", task.job, schedule[task.start], task.end(&schedule))
        };
        let slots: Vec<String> = tasks.iter().map(slot).collect();
        report += &format!("machine {}: {}\n", tasks[0].machine, slots.join(", "));
    }
    Ok(report)
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    print!("{}", shortest_schedule(&text)?);
    Ok(())
}

#[test]
fn schedules_the_sample() {
    insta::assert_snapshot!(shortest_schedule(SAMPLE).unwrap(), @"
    makespan 11
    machine 0: job 0 at 0..3, job 1 at 3..5, job 3 at 6..10
    machine 1: job 2 at 0..4, job 0 at 4..6, job 1 at 6..10, job 3 at 10..11
    machine 2: job 3 at 3..5, job 1 at 5..6, job 2 at 6..9, job 0 at 9..11
    ");
}

#[test]
fn refuses_a_machine_without_a_duration() {
    let error = shortest_schedule("0 3\n1 2 0").unwrap_err();
    assert_eq!(error.to_string(), "job 1: a machine has no duration");
}
