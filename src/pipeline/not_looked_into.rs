//! The directories about which `--repos` can say nothing, since it looks only one level down.

use super::row_builder::RowBuilder;
use crate::entry::Entries;
use crate::git::Part;
use crate::options::Options;

pub fn among<'a>(entries: &'a Entries, builder: RowBuilder, options: &Options) -> Vec<&'a [u8]> {
    let (answer, repositories) = (builder.answer, builder.repositories);
    if !(options.git.repos && options.view.lists_changes()) {
        return Vec::new();
    }
    // A repository around them answers for what it tracks or marks, and build output holds no work.
    let is_answered_for = |name: &[u8], entry| {
        let is_marked = answer
            .uncommitted
            .get(Part::Child(name))
            .is_some_and(|it| it.mark(Some(entry)).is_some());
        answer.repository().is_ok()
            && (is_marked
                || !entry.is_dir()
                || answer.activity(Part::Child(name)).is_some()
                || builder.scorer.roles.is_noise(name, true))
    };
    let mut names = Vec::new();
    for (name, entry) in entries.iter().filter(|(_, entry)| entry.leads_to_dir()) {
        if name != b".git" && !repositories.contains_key(name) && !is_answered_for(name, entry) {
            names.push(name);
        }
    }
    names.sort_unstable();
    names
}
