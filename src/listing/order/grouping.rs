//! A stable sort by small numbers, which takes no comparisons.

/// The indices in `order`, the lowest group first and as before inside each. `groups` has the
/// group of each index.
pub fn grouped(order: &[u32], groups: &[u32]) -> Vec<u32> {
    let group = |index: u32| groups[index as usize] as usize;
    let mut places = vec![0; groups.iter().max().map_or(0, |&last| last as usize + 1)];
    order.iter().for_each(|&index| places[group(index)] += 1);
    let mut start = 0u32;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    let mut sorted = vec![0; order.len()];
    for &index in order {
        let place = &mut places[group(index)];
        sorted[*place as usize] = index;
        *place += 1;
    }
    sorted
}
