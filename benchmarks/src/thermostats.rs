//! Bounded model checking of a hybrid system: rooms with thermostats that share one clock.
//!
//! A step lasts at most one time unit. A room warms by at most 2 degrees a unit and only if it
//! began the step at 21 or less, so it never passes 23. The first room can pass 22.5 at the last
//! step: let no time pass until then.

use crate::Instance;
use crate::script::{Script, Status, join};
use fastrand::Rng;

pub(crate) fn instances(rng: &mut Rng) -> Vec<Instance> {
    let sizes = [(2, 20, true), (3, 30, true), (4, 40, true), (4, 40, false), (6, 60, false)];
    sizes.map(|(rooms, steps, safe)| unroll(rooms, steps, safe, rng)).into()
}

fn unroll(rooms: usize, steps: usize, safe: bool, rng: &mut Rng) -> Instance {
    let mut script = Script::new("QF_LRA");
    let delays = script.declare_many("delay", steps, "Real");
    for delay in &delays {
        script.assert(format!("(and (<= 0 {delay}) (<= {delay} 1))"));
    }
    let limit = if safe { "23" } else { "22.5" };
    let mut overheated = Vec::new();
    for room in 0..rooms {
        let degrees = script.declare_many(&format!("t{room}_"), steps + 1, "Real");
        let heating = script.declare_many(&format!("on{room}_"), steps, "Bool");
        let (gain, loss) = (rng.u32(3..=9), rng.u32(3..=9));
        script.assert(format!("(and (<= 19 {0}) (<= {0} 21))", degrees[0]));
        for (step, delay) in delays.iter().enumerate() {
            let (now, next, on) = (&degrees[step], &degrees[step + 1], &heating[step]);
            let rise = format!("(- {next} {now})");
            let warm =
                format!("(and (<= (* (/ {gain} 7) {delay}) {rise}) (<= {rise} (* 2 {delay})))");
            let cool = format!("(= {next} (- {now} (* (/ {loss} 11) {delay})))");
            script.assert(format!("(ite {on} {warm} {cool})"));
            script.assert(format!("(ite {on} (<= {now} 21) (>= {now} 19))"));
        }
        let watched = if safe { &degrees[1..] } else { &degrees[steps..] };
        overheated.extend(watched.iter().map(|degree| format!("(> {degree} {limit})")));
    }
    script.assert(join("or", overheated));
    let (kind, status) = if safe { ("safe", Status::Unsat) } else { ("unsafe", Status::Sat) };
    script.finish("thermostats", format!("{kind}-r{rooms}-k{steps}"), status)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn a_room_can_pass_only_the_lower_limit() {
        for safe in [true, false] {
            confirm(&unroll(1, 2, safe, &mut Rng::with_seed(0)), 0..=25);
        }
    }
}
