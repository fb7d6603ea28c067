//! Handing out items to threads, in runs of neighbours.
//!
//! Neighbours in a suite are much alike, so a parser that gets a run of them finds most of its
//! work remembered. A thread with nothing else to do takes from another's run.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

const RUN_LENGTH: usize = 32;

struct State<T> {
    unclaimed: VecDeque<T>,
    /// By thread.
    runs: Vec<VecDeque<T>>,
    is_closed: bool,
}

pub(crate) struct Queue<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
}

impl<T> Queue<T> {
    pub fn new(threads: usize) -> Self {
        let runs = std::iter::repeat_with(VecDeque::new).take(threads).collect();
        let state = State { unclaimed: VecDeque::new(), runs, is_closed: false };
        Self { state: Mutex::new(state), changed: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn push(&self, item: T) {
        let mut state = self.lock();
        if !state.is_closed {
            state.unclaimed.push_back(item);
            self.changed.notify_one();
        }
    }

    /// No more items will come.
    pub fn close(&self) {
        self.lock().is_closed = true;
        self.changed.notify_all();
    }

    /// Closes the queue, and drops what it holds.
    pub fn abandon(&self) {
        self.close();
        let mut state = self.lock();
        state.unclaimed.clear();
        state.runs.iter_mut().for_each(VecDeque::clear);
    }

    /// Waits for the next item of `thread`. There is none once the queue is closed and empty.
    pub fn take(&self, thread: usize) -> Option<T> {
        let mut state = self.lock();
        loop {
            let State { unclaimed, runs, is_closed } = &mut *state;
            if runs[thread].is_empty() {
                runs[thread].extend(unclaimed.drain(..RUN_LENGTH.min(unclaimed.len())));
            }
            let own = runs[thread].pop_front();
            let item = own.or_else(|| runs.iter_mut().max_by_key(|run| run.len())?.pop_back());
            if item.is_some() || *is_closed {
                return item;
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_keeps_to_its_run_and_then_helps_another() {
        let queue = Queue::new(2);
        (0..RUN_LENGTH + 1).for_each(|item| queue.push(item));
        let taken = [0, 1, 0, 1].map(|thread| queue.take(thread));
        assert_eq!(taken, [0, RUN_LENGTH, 1, RUN_LENGTH - 1].map(Some));
        queue.abandon();
        assert_eq!(queue.take(0), None);
    }
}
