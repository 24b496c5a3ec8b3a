//! Quantifiers as a game, after Bjørner and Janota, on the formula's own tree and not a prefix.
//!
//! A player proposes a model of its block's body. Each inner block that the model needs to be false
//! then gets to answer, knowing the values of its outer atoms. If it has no answer, a core of those
//! atoms says why. If it has one that stands, its projection is a premise that implies the block, and
//! the players above must move again.

use quilt_term::{Model, Op, Sort, Term, TermStore};
use quilt_theory::{Monitor, Outcome, Reason, Statistics, Subsolver};

use crate::blocks::Blocks;
use crate::boolean::junction;
use crate::event::{Event, emit, show, show_all};
use crate::implicant::{Implicant, Reader};
use crate::leaves::Leaves;
use crate::player::Player;
use crate::point::Point;
use crate::projection::{Projected, Projector, Purpose};

/// Beyond this many, a solver is freed after its turn, since each takes memory for every term.
const MOST_SOLVERS: usize = 24;
/// How many of a block's latest refutations are tried before its solver is asked.
const RECENT_REFUTATIONS: usize = 16;
/// One in this many instances of a block has only constants for bit-vectors.
const ROUNDS_PER_CONSTANT_INSTANCE: u64 = 3;

#[derive(Default)]
struct Seat {
    player: Option<Player>,
    /// Conjunctions of outer literals under which the block is false.
    refutations: Vec<Vec<Term>>,
    wins: u64,
}

/// A move that is being answered.
#[derive(Default)]
struct Turn {
    /// The seat: 0 for the whole formula, or one more than the index of a block.
    seat: usize,
    point: Point,
    implicant: Implicant,
    /// Whether the move stands so far.
    stands: bool,
}

pub(crate) struct Game<'a> {
    pub terms: &'a mut TermStore,
    pub monitor: &'a mut Monitor,
    prototype: &'a dyn Subsolver,
    statistics: &'a mut Statistics,
    purpose: Purpose,
    blocks: Blocks,
    leaves: Leaves,
    seats: Vec<Seat>,
    /// The turns from the outermost in. Those past `depth` are kept for their allocations.
    turns: Vec<Turn>,
    depth: usize,
    solvers: usize,
    assertions: Vec<Term>,
}

impl Drop for Game<'_> {
    fn drop(&mut self) {
        let players = self.seats.iter_mut().filter_map(|seat| seat.player.as_mut());
        players.for_each(|player| player.sleep(self.statistics));
    }
}

impl<'a> Game<'a> {
    pub(crate) fn new(
        terms: &'a mut TermStore,
        monitor: &'a mut Monitor,
        prototype: &'a dyn Subsolver,
        statistics: &'a mut Statistics,
        purpose: Purpose,
    ) -> Game<'a> {
        let seats = vec![Seat { player: Some(Player::default()), ..Seat::default() }];
        let (blocks, leaves, assertions) = Default::default();
        let (turns, depth, solvers) = (vec![Turn::default()], 0, 0);
        Game {
            terms,
            monitor,
            prototype,
            statistics,
            purpose,
            blocks,
            leaves,
            seats,
            turns,
            depth,
            solvers,
            assertions,
        }
    }

    pub(crate) fn assert(&mut self, formula: Term) -> Result<(), Reason> {
        let image = self.blocks.abstracted(self.terms, self.monitor, formula)?;
        self.assertions.push(image);
        player(&mut self.seats, 0).assert(self.terms, &self.blocks, image);
        Ok(())
    }

    /// What to assume in place of `formula`.
    pub(crate) fn condition(&mut self, formula: Term) -> Result<Term, Reason> {
        let image = self.blocks.abstracted(self.terms, self.monitor, formula)?;
        player(&mut self.seats, 0).meet(self.terms, &self.blocks, image, true);
        Ok(image)
    }

    /// Plays until a model of the assertions and `conditions` stands, or else returns a core.
    pub(crate) fn play(&mut self, conditions: &[Term]) -> Result<Option<Vec<Term>>, Reason> {
        self.depth = 0;
        self.turns[0].stands = false;
        self.turns[0].implicant.clear();
        loop {
            self.monitor.budget.poll()?;
            let turn = &mut self.turns[self.depth];
            if let Some(block) = turn.implicant.denied.pop() {
                self.challenge(block)?;
            } else if turn.stands && self.depth == 0 {
                return Ok(None);
            } else if turn.stands {
                self.win()?;
            } else if let Some(core) = self.make_move(conditions)? {
                if self.depth == 0 {
                    return Ok(Some(core));
                }
                self.lose(core)?;
            }
        }
    }

    /// The model that stands.
    pub(crate) fn take_model(&mut self) -> Model {
        self.turns[0].point.take_model()
    }

    /// Formulas without quantifiers that hold in the model that stands, and imply the assertions.
    /// Later models avoid them.
    pub(crate) fn take_case(&mut self) -> Result<Term, Reason> {
        let literals = self.project()?.literals;
        let case = junction(self.terms, Op::And, &literals);
        emit(self.monitor, || Event::Case { formula: show(self.terms, case) });
        let others = self.terms.negate(case);
        player(&mut self.seats, 0).assert(self.terms, &self.blocks, others);
        Ok(case)
    }

    /// Gives the turn to a block that the present move needs to be false.
    fn challenge(&mut self, index: usize) -> Result<(), Reason> {
        self.seats.resize_with(self.blocks.list.len() + 1, Seat::default);
        let (seat, point) = (&mut self.seats[index + 1], &mut self.turns[self.depth].point);
        let mut recent = seat.refutations.iter().rev().take(RECENT_REFUTATIONS);
        let applies = |core: &&Vec<Term>| core.iter().all(|&each| point.holds(self.terms, each));
        if let Some(core) = recent.find(applies).cloned() {
            return self.justify(&core);
        }
        seat.player.get_or_insert_with(|| {
            let (mut player, block) = (Player::default(), &self.blocks.list[index]);
            player.bind(self.terms, &block.variables);
            player.assert(self.terms, &self.blocks, block.body);
            player
        });
        self.depth += 1;
        if self.depth == self.turns.len() {
            self.turns.push(Turn::default());
        }
        let turn = &mut self.turns[self.depth];
        (turn.seat, turn.stands) = (index + 1, false);
        turn.implicant.clear();
        Ok(())
    }

    /// Looks for a model of the present block, or else returns a core.
    fn make_move(&mut self, conditions: &[Term]) -> Result<Option<Vec<Term>>, Reason> {
        let (before, rest) = self.turns.split_at_mut(self.depth);
        let (turn, terms) = (&mut rest[0], &mut *self.terms);
        let player = player(&mut self.seats, turn.seat);
        player.catch_up(terms, &self.blocks);
        let assumptions: Vec<Term> = match before.last_mut() {
            Some(last) => {
                player.atoms.iter().map(|&atom| last.point.literal(terms, atom)).collect()
            }
            None => conditions.to_vec(),
        };
        self.solvers += usize::from(!player.is_awake());
        self.statistics.add("quantifier-moves", 1);
        match player.check(terms, self.monitor, self.prototype, &assumptions) {
            Outcome::Sat(model) => turn.point.move_to(model),
            Outcome::Unsat(core) => return Ok(Some(core)),
            Outcome::Unknown(reason) => return Err(reason),
        }
        turn.stands = true;
        turn.implicant.clear();
        let goals = match turn.seat.checked_sub(1).map(|index| &self.blocks.list[index]) {
            Some(block) => {
                emit(self.monitor, || {
                    let mut value = |&variable: &Term| {
                        let value = turn.point.value(terms, variable);
                        let value = terms.display_value(value, terms.sort(variable));
                        format!("{} = {value}", terms.display(variable))
                    };
                    let values = block.variables.iter().map(&mut value).collect();
                    Event::Witness { block: show(terms, block.proxy), values }
                });
                vec![block.body]
            }
            None => [&self.assertions, conditions].concat(),
        };
        self.justify(&goals).and(Ok(None))
    }

    fn justify(&mut self, formulas: &[Term]) -> Result<(), Reason> {
        let Turn { seat, point, implicant, .. } = &mut self.turns[self.depth];
        let scope = &mut player(&mut self.seats, *seat).scope;
        let mut reader = Reader { terms: self.terms, blocks: &self.blocks, scope, point };
        implicant.justify(&mut reader, &mut self.monitor.budget, formulas)
    }

    /// Ends the turn of a block that is false wherever `core` holds.
    fn lose(&mut self, core: Vec<Term>) -> Result<(), Reason> {
        let seat = self.end_turn();
        emit(self.monitor, || Event::Refute {
            block: show(self.terms, self.blocks.list[seat - 1].proxy),
            reason: show_all(self.terms, &core),
        });
        self.justify(&core)?;
        self.seats[seat].refutations.push(core);
        Ok(())
    }

    /// Learns from a move that stands.
    fn win(&mut self) -> Result<(), Reason> {
        let Projected { literals, words } = self.project()?;
        let (index, case) =
            (self.turns[self.depth].seat - 1, junction(self.terms, Op::And, &literals));
        // From now on the player hears of these atoms, and so cannot find this case again in vain.
        player(&mut self.seats, index + 1).meet(self.terms, &self.blocks, case, false);
        let instance = self.instance(index, &words)?;
        let is_implied = instance.is_some() && self.blocks.list[index].is_innermost();
        for premise in instance.into_iter().chain((!is_implied).then_some(case)) {
            let block = &mut self.blocks.list[index];
            block.premises.push(premise);
            self.statistics.add("quantifier-lemmas", 1);
            emit(self.monitor, || Event::Learn {
                block: show(self.terms, block.proxy),
                premise: show(self.terms, premise),
            });
        }
        self.end_turn();
        // The move has fallen. Only answers that take a single check are still worth hearing.
        let turn = &mut self.turns[self.depth];
        turn.stands = false;
        turn.implicant.denied.retain(|&other| self.blocks.list[other].is_innermost());
        Ok(())
    }

    fn end_turn(&mut self) -> usize {
        let seat = self.turns[self.depth].seat;
        self.depth -= 1;
        if self.solvers > MOST_SOLVERS + self.depth && self.blocks.list[seat - 1].is_innermost() {
            player(&mut self.seats, seat).sleep(self.statistics);
            self.solvers -= 1;
        }
        seat
    }

    fn project(&mut self) -> Result<Projected, Reason> {
        let Turn { seat, point, implicant, .. } = &mut self.turns[self.depth];
        self.seats[*seat].wins += 1;
        let inverts = self.purpose == Purpose::Reading
            || !self.seats[*seat].wins.is_multiple_of(ROUNDS_PER_CONSTANT_INSTANCE);
        Projector {
            terms: self.terms,
            budget: &mut self.monitor.budget,
            leaves: &mut self.leaves,
            scope: &mut player(&mut self.seats, *seat).scope,
            point,
            purpose: self.purpose,
            inverts,
        }
        .project(&implicant.literals)
    }

    /// The whole body at the terms that the projection chose, if the block binds no numbers. It says
    /// more than the projection, since it keeps the other disjuncts and the inner quantifiers.
    fn instance(&mut self, index: usize, words: &[(Term, Term)]) -> Result<Option<Term>, Reason> {
        let (block, point) = (&self.blocks.list[index], &mut self.turns[self.depth].point);
        let sorts = || block.variables.iter().map(|&variable| self.terms.sort(variable));
        if sorts().any(Sort::is_numeric)
            || !block.is_innermost() && sorts().all(|it| it == Sort::BOOL)
        {
            return Ok(None);
        }
        let pair = |&variable: &Term| match words.iter().find(|pair| pair.0 == variable) {
            Some(&pair) => pair,
            None => (variable, point.value_term(self.terms, variable)),
        };
        let pairs: Vec<_> = block.variables.iter().map(pair).collect();
        let instance = self.terms.substitute(block.source, &pairs);
        self.blocks.abstracted(self.terms, self.monitor, instance).map(Some)
    }
}

fn player(seats: &mut [Seat], seat: usize) -> &mut Player {
    seats[seat].player.as_mut().expect("a seat that has had a turn has a player")
}
