//! Finds the local time zone by opening one file; jiff's own look-up walks the zoneinfo tree.

use std::path::Path;

use jiff::tz::TimeZone;

use super::bounded_read;
use super::environment::Environment;

#[cfg(windows)]
pub fn time_zone(_: &Environment) -> TimeZone {
    TimeZone::system()
}

#[cfg(unix)]
/// As in the C library, a `TZ` that names nothing means UTC.
pub fn time_zone(env: &Environment) -> TimeZone {
    let name = env
        .get("TZ")
        .map_or("/etc/localtime".into(), |name| name.to_string_lossy());
    let name = name.strip_prefix(':').unwrap_or(&name);
    let databases = ["/usr/share/zoneinfo", "/etc/zoneinfo"].map(Path::new);
    (env.absolute_path("TZDIR").into_iter().chain(databases))
        .find_map(|database| bounded_read::read(&database.join(name)).ok()?)
        .and_then(|data| TimeZone::tzif(name, &data).ok())
        .or_else(|| TimeZone::posix(name).ok())
        .unwrap_or(TimeZone::UTC)
}
