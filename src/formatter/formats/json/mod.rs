//! `--json`: one document, as `docs/schema.json` describes. Fields may be added, never changed.

mod changed_paths;
mod exact_path;
mod git;

use std::borrow::Cow;
use std::io::{self, Write};

use changed_paths::ChangedPaths;
use git::{Enclosing, Git, Repository, branch_name};
use serde::Serialize;

use crate::entry::timestamp::Timestamp;
use crate::formatter::sink::Sink;
use crate::git::{Activity, Counts, Mark};
use crate::listing::{self, Row, Section};
use crate::options::Options;
use crate::scorer::Signal;
use crate::system::path;
use crate::text::escape::{hex, is_hazard, is_plain_ascii};

pub fn write(sections: &[Section], options: &Options, sink: &mut Sink) -> io::Result<()> {
    sink.buffer.extend_from_slice(b"{\"entries\":[");
    let first = sections.iter().find_map(|it| it.rows.iter().next());
    for section in sections {
        sink.rows(&section.rows, |row, out| {
            let is_first = first.is_some_and(|first| std::ptr::eq(first, row));
            out.extend_from_slice(if is_first { b"\n" } else { b",\n" });
            entry(row, section, options, out);
        })?;
    }
    let out = &mut sink.buffer;
    let head = listing::sole_repository(sections).map(|it| &it.branch.head);
    out.extend_from_slice(b"\n],\"branch\":");
    value(&head.and_then(branch_name), out);
    out.extend_from_slice(b",\"git\":");
    value(&Git::of(sections, options), out);
    if options.git.repos.is_on() {
        out.extend_from_slice(b",\"enclosing_repositories\":");
        let enclosing = sections.iter().filter_map(|section| section.enclosing);
        value(&enclosing.map(Enclosing::of).collect::<Vec<_>>(), out);
    }
    out.extend_from_slice(b"}\n");
    Ok(())
}

/// `key!` writes a field's name and gives back `out` for its value. A derived `Serialize` would
/// escape every name again for every entry, which makes 100,000 entries 40% slower.
fn entry(row: &Row, section: &Section, options: &Options, out: &mut Vec<u8>) {
    macro_rules! key {
        ($key:literal) => {{
            out.extend_from_slice(concat!(",\"", $key, "\":").as_bytes());
            &mut *out
        }};
    }
    let name = match section.directory {
        Some(_) => row.name,
        None => path::base_name(row.name),
    };
    let (entry, score, path) = (row.entry, row.score, section.absolute_path(row));

    out.extend_from_slice(b"{\"name\":");
    let name_is_exact = text(&[name], out);
    let path_is_exact = text(&path, key!("path"));
    text(&[entry.kind().name().as_bytes()], key!("kind"));
    value(&entry.content_size(), key!("size"));
    value(&entry.modified().map(Timestamp::as_float), key!("mtime"));
    text(&[&extension(name, entry.is_dir())], key!("ext"));
    value(&row.mark.map(Mark::letter), key!("git_status"));
    value(&f64::from(score.total()), key!("relevance"));
    value(&score.has(Signal::Hidden), key!("is_hidden"));
    value(&score.has(Signal::EntryPoint), key!("is_entry"));
    value(&score.has(Signal::Noise), key!("is_noise"));
    value(&row.is_ignored, key!("is_ignored"));
    value(&row.activity().map(Timestamp::as_float), key!("activity"));
    let latest = row.inside.and_then(Activity::latest_path);
    value(&latest.map(String::from_utf8_lossy), key!("latest_path"));

    if !name_is_exact {
        value(&hex(name), key!("name_hex"));
    }
    if !path_is_exact {
        value(&hex(&path.concat()), key!("path_hex"));
    }
    if let Some(change) = row.change.filter(|change| change.beneath.total() > 0) {
        value(&ChangeCounts(change.beneath), key!("changes"));
    }
    if options.view.lists_changes() {
        value(&ChangedPaths(row), key!("changed_paths"));
    }
    if let Some(head) = section.extra(row).and_then(|extra| extra.head.as_ref()) {
        value(&branch_name(head), key!("branch"));
    }
    if let Some(repository) = section.repository(row) {
        value(&Repository::of(repository), key!("repository"));
    }
    if options.git.base.is_some() {
        value(&row.committed_mark().map(Mark::letter), key!("base_status"));
    }
    if options.style.count {
        value(&section.children(row), key!("children"));
    }
    if options.style.why {
        let parts = score.signals().map(|part| Part {
            signal: part.label(),
            points: part.points(),
        });
        value(&parts.collect::<Vec<_>>(), key!("relevance_parts"));
    }
    out.push(b'}');
}

#[derive(Serialize)]
struct Part {
    signal: &'static str,
    points: i16,
}

struct ChangeCounts(Counts);

impl Serialize for ChangeCounts {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(mark, count)| (mark.name(), count)))
    }
}

/// The last extension in lower case, with its dot.
fn extension(name: &[u8], is_dir: bool) -> Cow<'_, [u8]> {
    let is_lower = |byte: &u8| byte.is_ascii() && !byte.is_ascii_uppercase();
    match path::extension(name) {
        it if is_dir || it == b"." || it == name => Cow::default(),
        it if it.iter().all(is_lower) => it.into(),
        it => Vec::from(String::from_utf8_lossy(it).to_lowercase()).into(),
    }
}

/// Writes `parts` as one string, and returns whether that lost nothing.
fn text(parts: &[&[u8]], out: &mut Vec<u8>) -> bool {
    let needs_no_escape =
        |part: &&[u8]| is_plain_ascii(part) && !part.contains(&b'"') && !part.contains(&b'\\');
    if parts.iter().all(needs_no_escape) {
        out.push(b'"');
        parts.iter().for_each(|part| out.extend_from_slice(part));
        out.push(b'"');
        return true;
    }
    let bytes = parts.concat();
    let text = String::from_utf8_lossy(&bytes);
    value(&text, out);
    matches!(text, Cow::Borrowed(_))
}

fn value(value: &impl Serialize, out: &mut Vec<u8>) {
    let mut serializer = serde_json::Serializer::with_formatter(out, TerminalSafe);
    value
        .serialize(&mut serializer)
        .expect("plain values always serialize into memory");
}

/// Also escapes the hazards that JSON allows in a string, since the output may go to a terminal.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        text.chars().try_for_each(|character| match character {
            hazard if is_hazard(hazard) => write!(out, "\\u{:04x}", u32::from(hazard)),
            plain => out.write_all(plain.encode_utf8(&mut [0; 4]).as_bytes()),
        })
    }
}
