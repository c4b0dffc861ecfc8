//! Shows the program while it grows, so that it can be written as it is ground.

use founded_program::format::Growing;

use super::Instantiator;
use crate::Error;

/// Each look visits all predicates, so it comes only every few milliseconds.
const POLLS_PER_LOOK: u64 = 64;

impl Instantiator<'_, '_> {
    pub(super) fn show_to_spectator(&mut self) {
        let has_failed = self.meter.has_failed();
        let Some(spectating) = &mut self.meter.monitor.spectating else {
            return;
        };
        spectating.polls += 1;
        if has_failed || spectating.polls % POLLS_PER_LOOK != 0 {
            return;
        }
        let has_final_names = !self.tables.has_pending_atoms() && self.theory.is_empty();
        let (store, program) = (&mut self.tables.world.store, &mut *self.writer.program);
        store.exchange_rows(program);
        let goes_on = (spectating.spectator)(Growing {
            program,
            has_final_names,
        });
        store.exchange_rows(program);
        if !goes_on {
            self.meter.stop(Error::Cancelled);
        }
    }
}
