//! Searches of one problem on several threads.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Budget, Lit};

/// A search that falls this many clauses behind misses the oldest.
const MOST_WAITING: usize = 1 << 14;

/// Runs `leader` on this thread and each of `rivals` on another, until the leader ends or a rival has
/// an answer. Each rival gets the limits of `budget`, which is the leader's.
///
/// The result is the leader's, and the answer of the first rival that has one. A rival whose thread
/// cannot be started takes no part.
pub fn race<S, T, A: Send, R: FnOnce(Budget) -> Option<A> + Send>(
    state: &mut S,
    budget: impl Fn(&mut S) -> &mut Budget,
    leader: impl FnOnce(&mut S) -> T,
    rivals: impl IntoIterator<Item = R>,
) -> (T, Option<A>) {
    let finish = Finish(Arc::default());
    let (own, answer) = std::thread::scope(|scope| {
        let start = |rival: R| {
            let (budget, finish) = (budget(state).for_rival(&finish.0), &finish);
            let run = move || rival(budget).inspect(|_| finish.announce());
            std::thread::Builder::new().spawn_scoped(scope, run).ok()
        };
        let threads: Vec<_> = rivals.into_iter().filter_map(start).collect();
        budget(state).enter_race(&finish.0);
        // Dropping it stops the rivals, also if the leader panics.
        let end = Finish(Arc::clone(&finish.0));
        let own = leader(state);
        drop(end);
        let answers = threads.into_iter().map(|thread| thread.join());
        let answers = answers.map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        (own, answers.flatten().next())
    });
    budget(state).leave_race(answer.is_some());
    (own, answer)
}

struct Finish(Arc<AtomicBool>);

impl Finish {
    fn announce(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Drop for Finish {
    fn drop(&mut self) {
        self.announce();
    }
}

#[derive(Debug)]
struct Offer {
    author: usize,
    numbering: u64,
    clause: Box<[Lit]>,
}

#[derive(Debug, Default)]
struct Board {
    offers: VecDeque<Offer>,
    /// How many have been dropped from the front.
    dropped: usize,
}

/// One search's access to the clauses that others have learned.
///
/// Clauses pass only between searches that [agree](Self::agree) on what their first variables mean.
#[derive(Debug)]
pub struct Exchange {
    board: Arc<Mutex<Board>>,
    member: usize,
    seen: usize,
    /// What names the numbering, and how many variables it has.
    agreement: Option<(u64, usize)>,
}

impl Exchange {
    /// The ends of one exchange, for as many searches as take one.
    pub fn members() -> impl Iterator<Item = Exchange> {
        let board = Arc::default();
        (0..).map(move |member| Exchange {
            board: Arc::clone(&board),
            member,
            seen: 0,
            agreement: None,
        })
    }

    /// Says that the first `var_count` variables mean the same to all who give this `numbering`. Only
    /// the first call counts.
    pub fn agree(&mut self, numbering: u64, var_count: usize) {
        self.agreement.get_or_insert((numbering, var_count));
    }

    /// Passes on a clause that follows from the problem, unless it has a variable of this search alone.
    pub fn offer(&mut self, clause: &[Lit]) {
        let Some((numbering, var_count)) = self.agreement else { return };
        if clause.iter().all(|lit| lit.var().index() < var_count) {
            let offer = Offer { author: self.member, numbering, clause: clause.into() };
            let mut board = self.board.lock().unwrap_or_else(PoisonError::into_inner);
            board.offers.push_back(offer);
            if board.offers.len() > MOST_WAITING {
                board.offers.pop_front();
                board.dropped += 1;
            }
        }
    }

    /// What the others have offered since the last call.
    pub fn take(&mut self) -> Vec<Vec<Lit>> {
        let Some((numbering, _)) = self.agreement else { return Vec::new() };
        let board = self.board.lock().unwrap_or_else(PoisonError::into_inner);
        let news = board.offers.range(self.seen.saturating_sub(board.dropped)..);
        self.seen = board.dropped + board.offers.len();
        let news = news.filter(|offer| offer.author != self.member && offer.numbering == numbering);
        news.map(|offer| offer.clause.to_vec()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Reason, Var};

    #[test]
    fn clauses_pass_between_those_who_agree_and_only_over_common_variables() {
        let [p, q, own] = [1, 2, 3].map(|at| Var::from_index(at).literal(true));
        let mut members: Vec<Exchange> = Exchange::members().take(4).collect();
        members.iter_mut().zip([7, 7, 8]).for_each(|(each, numbering)| each.agree(numbering, 3));
        members[0].offer(&[p, !q]);
        members[0].offer(&[p, own]);
        members[3].offer(&[q]);
        let taken: Vec<_> = members.iter_mut().map(Exchange::take).collect();
        assert_eq!(taken, [vec![], vec![vec![p, !q]], vec![], vec![]]);
        assert!(members[1].take().is_empty());
    }

    fn spin(budget: &mut Budget) -> Reason {
        std::iter::repeat_with(|| budget.poll()).find_map(Result::err).unwrap()
    }

    #[test]
    fn an_answer_stops_the_others_and_leaves_the_budget_usable() {
        let mut budget = Budget::default();
        let rival = |answer: Option<u8>| {
            move |mut own: Budget| answer.or_else(|| (spin(&mut own) == Reason::Steps).then_some(0))
        };
        let result = race(&mut budget, |it| it, spin, [None, Some(5)].map(rival));
        assert_eq!(result, (Reason::Interrupted, Some(5)));
        assert_eq!(budget.spend(1000), Ok(()));
        assert_eq!(race(&mut budget, |it| it, |_| 1, [rival(None)]), (1, None));
    }
}
