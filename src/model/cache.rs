//! What a generator has worked out about its voice, and need not work out again. It never changes a result.

use super::plan::{Plan, State};
use crate::label::token_cache::TokenCache;

/// The default has no room, and remembers nothing.
#[derive(Default)]
pub(crate) struct Cache {
    pub token_cache: TokenCache,
    pub states: PhoneStates,
}

#[cfg(feature = "std")]
impl Cache {
    pub fn owned() -> Self {
        Self { token_cache: TokenCache::owned(), states: PhoneStates(std::vec![None; 128]) }
    }
}

/// For each phone whose name alone led the trees to their leaves: its state, and its GV switch.
/// This spares a voice that has only a table of durations and voicing, as Festival's models do.
#[derive(Default)]
pub(crate) struct PhoneStates(
    #[cfg(feature = "std")] std::vec::Vec<Option<(State, u8)>>,
    #[cfg(not(feature = "std"))] [Option<(State, u8)>; 0],
);

impl PhoneStates {
    /// Plans the label if its phone is known. The first label has more to do: it picks the global variance.
    #[inline(always)]
    pub fn recall(&self, phone: i16, plan: &mut Plan<'_>, label: usize) -> bool {
        let known = self.0.get(phone as usize).copied().flatten().filter(|_| label > 0);
        let Some(known) = known else { return false };
        (plan.states[label], plan.gv_switch[label]) = known;
        true
    }

    pub fn remember(&mut self, phone: i16, plan: &Plan<'_>, label: usize) {
        if let (Some(known), 1, 0) = (self.0.get_mut(phone as usize), plan.shape.states, plan.shape.row) {
            *known = Some((plan.states[label], plan.gv_switch[label]));
        }
    }
}
