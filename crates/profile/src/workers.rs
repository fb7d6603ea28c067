//! Parsing a stream of items on several threads.

use std::sync::mpsc::{Receiver, channel, sync_channel};
use std::time::Duration;

use riffle_parser::Options;

use crate::queue::Queue;

/// How many items the workers may be ahead of the one whose result is awaited.
const WINDOW: usize = 512;
/// Waking a thread for each item costs the workers a tenth of their time on short sentences. So the
/// window moves by this many items, and results are left to gather for a moment.
const STRIDE: usize = 64;
const PAUSE: Duration = Duration::from_millis(2);
const STACK_SIZE: usize = 32 << 20;

/// How a suite is parsed.
#[derive(Debug, Clone, Copy)]
pub struct Workers {
    /// How many threads parse; 0 is one for each core.
    pub jobs: usize,
    /// The settings of each one's parser.
    pub options: Options,
}

impl Workers {
    /// Does `work` on each item, and gives the results to `take` in the items' order.
    ///
    /// Each thread has a state of its own from `start`. Items are read only as they are needed,
    /// so memory does not grow with their number. An error of `take` ends the run.
    pub fn run<I: Send, S, T: Send, E>(
        &self,
        items: impl Iterator<Item = I> + Send,
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, I) -> T + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).stack_size(STACK_SIZE);
        let pool = if self.jobs == 1 { None } else { builder.build().ok() };
        let Some(pool) = pool else {
            let mut state = start();
            return items.map(|item| work(&mut state, item)).try_for_each(take);
        };
        let queue = Queue::new(pool.current_num_threads());
        // Each item has a slot for its result, and the slots are in the items' order.
        let (order, slots) = channel::<Receiver<T>>();
        let (entered, window) = sync_channel::<()>(WINDOW / STRIDE);
        std::thread::scope(|threads| {
            // Reading has a thread of its own, since a terminal may keep it waiting.
            threads.spawn(|| {
                let (order, entered) = (order, entered);
                for (number, item) in items.enumerate() {
                    let (result, slot) = sync_channel(1);
                    if number % STRIDE == 0 && entered.send(()).is_err()
                        || order.send(slot).is_err()
                    {
                        break;
                    }
                    queue.push((item, result));
                }
                queue.close();
            });
            pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, thread| {
                    let mut state = start();
                    while let Some((item, result)) = queue.take(thread.index()) {
                        // Nobody waits for it once the run has ended.
                        let _ = result.send(work(&mut state, item));
                    }
                });
                let results = slots.into_iter().enumerate().map_while(move |(number, slot)| {
                    if number % STRIDE == STRIDE - 1 {
                        window.recv().ok()?;
                    }
                    slot.try_recv().ok().or_else(|| {
                        std::thread::sleep(PAUSE);
                        slot.recv().ok()
                    })
                });
                let outcome = { results }.try_for_each(&mut take);
                queue.abandon();
                outcome
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_and_an_error_ends_an_endless_run() {
        for jobs in [1, 4] {
            let mut seen = Vec::new();
            let workers = Workers { jobs, options: Options::default() };
            let outcome = workers.run(
                0..,
                || (),
                |(), number| number * 2,
                |double| {
                    seen.push(double);
                    if double == 4000 { Err("enough") } else { Ok(()) }
                },
            );
            assert_eq!(outcome, Err("enough"));
            assert!(seen.into_iter().eq((0..=2000).map(|number| number * 2)));
        }
    }
}
