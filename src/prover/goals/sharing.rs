//! Shares the proofs of one module out among toplevels, so that no core is idle while one is replayed.
//!
//! All go through the pieces in order. Each plays the next that nobody has taken, and passes over
//! those of the others. The first, the leader, is alone until a core has no module left to begin.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::constraints::{Constraints, are_consistent};
use super::effect::Effect;
use super::outline::Piece;
use super::player::{Part, Player};
use crate::base::interrupt::Interrupt;
use crate::prover::failure::Failure;

/// How long a module's proofs must have taken before it gets help. A helper needs about that to start.
const PATIENCE: Duration = Duration::from_secs(1);
/// Every helper runs all definitions and statements, so more than these would gain nothing.
const MOST_HELPERS: usize = 7;

/// The work on one module, as its toplevels share it.
pub struct SharedModule {
    pub pieces: Vec<Piece>,
    /// Stops the helpers that are still under way when the leader needs no more.
    pub dismissal: Interrupt,
    /// Whether some of its proofs can be admitted at all.
    can_be_shared: bool,
    state: Mutex<State>,
    has_changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The place of the first piece that nobody has taken.
    next: usize,
    /// The effects of the proofs that have ended, as far as an admission needs them.
    effects: BTreeMap<usize, Effect>,
    /// The places of the proofs that were admitted before they had ended.
    foreseen: BTreeSet<usize>,
    /// When the first opaque proof was taken.
    proving_since: Option<Instant>,
    helpers: usize,
    /// How many helpers have taken a piece, and the parts of those that are done.
    partners: usize,
    parts: Vec<Part>,
    /// Whether nothing more is to be taken, since a toplevel has failed or the leader is done.
    is_closed: bool,
}

/// What a toplevel does next.
enum Turn {
    Play,
    /// It passes over a piece, on its way to the one at this place.
    PassOver(usize),
    Stop,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Leader,
    /// A helper that has taken no piece yet, so that nobody waits for it.
    Newcomer,
    Partner,
}

impl SharedModule {
    /// The work on a module that nobody has begun.
    pub fn new(pieces: Vec<Piece>, can_be_shared: bool) -> Self {
        let (dismissal, state, has_changed) = Default::default();
        SharedModule { pieces, dismissal, can_be_shared, state, has_changed }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        // A panic ends the run anyway.
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_until(&self, holds: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let waited = self.has_changed.wait_while(self.state(), |state| !holds(state));
        waited.unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state());
        self.has_changed.notify_all();
    }

    /// Whether it may yet want another helper.
    pub fn is_open(&self) -> bool {
        let state = self.state();
        let has_work = !state.is_closed && state.next < self.pieces.len();
        self.can_be_shared && has_work && state.helpers < MOST_HELPERS
    }

    /// How many pieces are left for each of its toplevels, if it wants another helper now.
    pub fn need(&self) -> Option<usize> {
        let state = self.is_open().then(|| self.state())?;
        let is_slow = state.proving_since.is_some_and(|since| since.elapsed() > PATIENCE);
        is_slow.then(|| (self.pieces.len() - state.next) / (state.helpers + 1))
    }

    /// Plays the module, with any help that comes. Gives the parts that make up the replay of a
    /// toplevel which is alone, or nothing if these would not be sure to.
    pub fn lead(&self, player: Result<Player, Failure>) -> Option<Vec<Part>> {
        let own = player.map_or_else(Part::failed, |player| self.work(player, &mut Role::Leader));
        let is_enough = own.is_unbroken && (own.failure.is_some() || self.state().partners == 0);
        if own.failure.is_none() {
            drop(self.wait_until(|state| state.is_closed || state.parts.len() == state.partners));
        }
        self.change(|state| state.is_closed = true);
        self.dismissal.raise();
        if is_enough {
            return Some(vec![own]);
        }
        let mut state = self.state();
        let is_complete = state.parts.len() == state.partners;
        let mut parts = std::mem::take(&mut state.parts);
        parts.push(own);
        let is_as_foreseen =
            |place: &usize| state.effects.get(place).is_some_and(Effect::is_foreseeable);
        (is_complete && state.foreseen.iter().all(is_as_foreseen) && agree(&parts)).then_some(parts)
    }

    /// Takes pieces for as long as there are any. `start` starts the toplevel.
    pub fn help<'p>(&self, start: impl FnOnce() -> Result<Player<'p>, Failure>) {
        self.change(|state| state.helpers += 1);
        let Ok(player) = start() else { return };
        let mut role = Role::Newcomer;
        let part = self.work(player, &mut role);
        if role == Role::Partner {
            self.change(|state| {
                state.is_closed |= part.failure.is_some();
                state.parts.push(part);
            });
        }
    }

    fn work(&self, mut player: Player, role: &mut Role) -> Part {
        let mut take_turns = || loop {
            match self.turn(&player, role) {
                Turn::Play => self.play(&mut player)?,
                Turn::PassOver(goal) => self.pass_over(&mut player, goal)?,
                Turn::Stop => return Ok(()),
            }
        };
        let failure = take_turns().err();
        player.finish(failure)
    }

    fn turn(&self, player: &Player, role: &mut Role) -> Turn {
        let place = player.next;
        let mut state = self.wait_until(|it| it.is_closed || it.next > place || player.can_play());
        if state.is_closed || state.next == self.pieces.len() {
            return Turn::Stop;
        } else if state.next > place {
            return Turn::PassOver(state.next);
        }
        state.next += 1;
        if self.pieces[place].proof.is_some() {
            state.proving_since.get_or_insert_with(Instant::now);
        }
        if *role == Role::Newcomer {
            (*role, state.partners) = (Role::Partner, state.partners + 1);
        }
        self.has_changed.notify_all();
        Turn::Play
    }

    fn play(&self, player: &mut Player) -> Result<(), Failure> {
        let place = player.next;
        if let Some(effect) = player.play()? {
            self.change(|state| _ = state.effects.insert(place, effect.clone()));
        }
        Ok(())
    }

    /// Passes over a piece that another has taken. If only the end of its proof can tell how to admit
    /// it, that is waited for.
    fn pass_over(&self, player: &mut Player, goal: usize) -> Result<(), Failure> {
        let place = player.next;
        let mut effect = self.state().effects.get(&place).cloned();
        if effect.is_none() && self.pieces[place].proof.is_some() {
            effect = player.foresee()?;
            if effect.is_some() {
                self.state().foreseen.insert(place);
            } else {
                let state = self.wait_until(|it| it.is_closed || it.effects.contains_key(&place));
                if state.is_closed {
                    return Ok(());
                }
                effect = state.effects.get(&place).cloned();
            }
        }
        player.pass_over(effect.as_ref(), goal)
    }
}

/// Whether each toplevel has shown what it would have with the others' proofs in place.
fn agree(parts: &[Part]) -> bool {
    let constraints = |part| constraints_of(part).filter(|_| !part.replay.shows_counters());
    let all: Option<Vec<&Constraints>> = parts.iter().map(constraints).collect();
    all.is_some_and(|all| are_consistent(&all))
}

/// What a toplevel that has come to its end knows of the constraints, and the others may not.
fn constraints_of(part: &Part) -> Option<&Constraints> {
    let universes = part.universes.as_ref().filter(|_| part.failure.is_none())?;
    Some(if part.is_unbroken { &universes.added } else { &universes.graph })
}
