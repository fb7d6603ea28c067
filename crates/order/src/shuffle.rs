//! Reape's shuffle relation, run forwards.

use std::ops::ControlFlow;

/// Calls `visit` with each interleaving of `sequences` that keeps the order within each.
///
/// An item is given with the number of its sequence. `may_come_next` sees what stands so far, the
/// item, and what is left of each sequence after it; it cuts off a branch by refusing.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut found = Vec::new();
/// let _ = riffle_order::shuffles(&[&['a', 'b'][..], &['c']], &|_, _, _| true, &mut |order| {
///     found.push(order.iter().map(|&(_, item)| item).collect::<String>());
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!(found, ["abc", "acb", "cab"]);
/// ```
pub fn shuffles<'a, T, B>(
    sequences: &[&'a [T]],
    may_come_next: &impl Fn(&[(usize, &'a T)], (usize, &'a T), &[&'a [T]]) -> bool,
    visit: &mut impl FnMut(&[(usize, &'a T)]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    extend(&mut sequences.to_vec(), &mut Vec::new(), may_come_next, visit)
}

fn extend<'a, T, B>(
    rests: &mut [&'a [T]],
    prefix: &mut Vec<(usize, &'a T)>,
    may_come_next: &impl Fn(&[(usize, &'a T)], (usize, &'a T), &[&'a [T]]) -> bool,
    visit: &mut impl FnMut(&[(usize, &'a T)]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if rests.iter().all(|rest| rest.is_empty()) {
        return visit(prefix);
    }
    for number in 0..rests.len() {
        let whole = rests[number];
        let Some((item, rest)) = whole.split_first() else { continue };
        rests[number] = rest;
        if may_come_next(prefix, (number, item), rests) {
            prefix.push((number, item));
            extend(rests, prefix, may_come_next, visit)?;
            prefix.pop();
        }
        rests[number] = whole;
    }
    ControlFlow::Continue(())
}
