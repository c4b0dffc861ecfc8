//! Tells the listener of a program while it is being ground.

use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Event, Loader};

impl Loader {
    /// Does the work with [`Event::Growing`] on. Other events wait, as the grounder has the listener.
    pub(crate) fn reporting_growth(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let shared = Arc::new(Mutex::new((self.listener.take(), Ok(()))));
        let lent = Arc::clone(&shared);
        self.grounder.set_spectator(Some(Box::new(move |growing| {
            let (listener, heard) = &mut *lent.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(listener) = listener {
                *heard = listener(Event::Growing(growing));
            }
            heard.is_ok()
        })));
        let result = work(self);
        self.grounder.set_spectator(None);
        let (listener, heard) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        self.listener = listener.take();
        std::mem::replace(heard, Ok(())).and(result)
    }
}
