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
    let first = sections
        .iter()
        .find_map(|section| section.rows.iter().next());
    for section in sections {
        sink.rows(&section.rows, |row, out| {
            let is_first = first.is_some_and(|first| std::ptr::eq(first, row));
            out.extend_from_slice(if is_first { b"\n" } else { b",\n" });
            write_entry(row, section, options, out);
        })?;
    }
    let out = &mut sink.buffer;
    let head = listing::sole_repository(sections).map(|repository| &repository.branch.head);
    out.extend_from_slice(b"\n],\"branch\":");
    write_value(&head.and_then(branch_name), out);
    out.extend_from_slice(b",\"git\":");
    write_value(&Git::of(sections, options), out);
    if options.git.repos.is_on() {
        out.extend_from_slice(b",\"enclosing_repositories\":");
        let enclosing: Vec<Enclosing> = sections
            .iter()
            .flat_map(|section| &section.repos.enclosing)
            .map(Enclosing::of)
            .collect();
        write_value(&enclosing, out);
    }
    out.extend_from_slice(b"}\n");
    Ok(())
}

/// `key!` writes a field's name and gives back `out` for its value. A derived `Serialize` would
/// escape every name again for every entry, which makes 100,000 entries 40% slower.
fn write_entry(row: &Row, section: &Section, options: &Options, out: &mut Vec<u8>) {
    macro_rules! key {
        ($key:literal) => {{
            out.extend_from_slice(concat!(",\"", $key, "\":").as_bytes());
            &mut *out
        }};
    }
    let last_name = match section.directory {
        Some(_) => row.name,
        None => path::base_name(row.name),
    };
    let name = if options.paths { row.name } else { last_name };
    let entry = row.entry;
    let score = row.score;
    let path = section.absolute_path(row);

    out.extend_from_slice(b"{\"name\":");
    let name_is_exact = write_text(&[name], out);
    let path_is_exact = write_text(&path, key!("path"));
    write_text(&[entry.kind().name().as_bytes()], key!("kind"));
    write_value(&entry.content_size(), key!("size"));
    write_value(&entry.modified().map(Timestamp::as_float), key!("mtime"));
    write_text(&[&extension(last_name, entry.is_dir())], key!("ext"));
    write_value(&row.mark.map(Mark::letter), key!("git_status"));
    write_value(&f64::from(score.total()), key!("relevance"));
    write_value(&score.has(Signal::Hidden), key!("is_hidden"));
    write_value(&score.has(Signal::EntryPoint), key!("is_entry"));
    write_value(&score.has(Signal::Noise), key!("is_noise"));
    write_value(&row.is_ignored, key!("is_ignored"));
    write_value(&row.activity().map(Timestamp::as_float), key!("activity"));
    let latest = row.inside.and_then(Activity::latest_path);
    write_value(&latest.map(String::from_utf8_lossy), key!("latest_path"));

    if !name_is_exact {
        write_value(&hex(name), key!("name_hex"));
    }
    if !path_is_exact {
        write_value(&hex(&path.concat()), key!("path_hex"));
    }
    if let Some(change) = row.change.filter(|change| change.beneath.total() > 0) {
        write_value(&ChangeCounts(change.beneath), key!("changes"));
    }
    if options.view.lists_changes() {
        write_value(&ChangedPaths(row), key!("changed_paths"));
    }
    if let Some(head) = section.extra(row).and_then(|extra| extra.head.as_ref()) {
        write_value(&branch_name(head), key!("branch"));
    }
    if let Some(repository) = section.repository(row) {
        write_value(&Repository::of(repository), key!("repository"));
    }
    if options.git.base.is_some() {
        write_value(&row.committed_mark().map(Mark::letter), key!("base_status"));
    }
    if options.git.commit_times.is_on() {
        let time = row.last_commit.and_then(|commit| commit.exact());
        write_value(&time.map(Timestamp::as_float), key!("commit_time"));
    }
    if options.style.count {
        write_value(&section.children(row), key!("children"));
    }
    if options.style.why {
        let parts: Vec<Part> = score
            .signals()
            .map(|signal| Part {
                signal: signal.label(),
                points: signal.points(),
            })
            .collect();
        write_value(&parts, key!("relevance_parts"));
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
    let extension = path::extension(name);
    // Neither `notes.` nor `.gitignore` has one.
    if is_dir || extension == b"." || extension == name {
        return Cow::Borrowed(b"");
    }
    let is_lower = |byte: &u8| byte.is_ascii() && !byte.is_ascii_uppercase();
    if extension.iter().all(is_lower) {
        return Cow::Borrowed(extension);
    }
    let lower = String::from_utf8_lossy(extension).to_lowercase();
    Cow::Owned(lower.into_bytes())
}

/// Writes `parts` as one string, and returns whether it was valid UTF-8 and so is exact.
fn write_text(parts: &[&[u8]], out: &mut Vec<u8>) -> bool {
    let needs_no_escape =
        |part: &&[u8]| is_plain_ascii(part) && !part.contains(&b'"') && !part.contains(&b'\\');
    if parts.iter().all(needs_no_escape) {
        out.push(b'"');
        for part in parts {
            out.extend_from_slice(part);
        }
        out.push(b'"');
        return true;
    }
    let bytes = parts.concat();
    let text = String::from_utf8_lossy(&bytes);
    write_value(&text, out);
    matches!(text, Cow::Borrowed(_))
}

fn write_value(value: &impl Serialize, out: &mut Vec<u8>) {
    let mut serializer = serde_json::Serializer::with_formatter(out, TerminalSafe);
    value
        .serialize(&mut serializer)
        .expect("plain values always serialize into memory");
}

/// Also escapes the characters that JSON allows in a string but that could control a terminal.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        for character in text.chars() {
            if is_hazard(character) {
                write!(out, "\\u{:04x}", u32::from(character))?;
            } else {
                out.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())?;
            }
        }
        Ok(())
    }
}
