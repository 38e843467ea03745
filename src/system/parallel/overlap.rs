//! Makes one filesystem call for each of many entries.

/// The result of `call` for each item, in the order of the items.
pub fn overlap<T: Sync, R: Send>(items: &[T], call: impl Fn(&T) -> R + Sync) -> Vec<R> {
    items.iter().map(call).collect()
}
