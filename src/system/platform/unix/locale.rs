//! The C library's locale, which is what `ls` goes by. It is loaded at its first use, and the
//! process as a whole stays in the C locale.
#![allow(unsafe_code)]

use std::cmp::Ordering;
use std::ffi::{CStr, c_char};
use std::ptr;
use std::sync::LazyLock;

#[cfg(not(target_env = "musl"))]
use libc::LC_ALL_MASK;
use rustix::path::Arg;

use crate::text::numerals::Numerals;

#[cfg(target_env = "musl")]
const LC_ALL_MASK: libc::c_int = libc::c_int::MAX;

struct Locale(libc::locale_t);

// SAFETY: the locale is never changed or freed, and threads may share one.
unsafe impl Send for Locale {}
// SAFETY: as above.
unsafe impl Sync for Locale {}

/// The locale that the variables name. As for `ls`, there is none if any category is not installed.
static LOCALE: LazyLock<Option<Locale>> = LazyLock::new(|| load(c""));

/// Loads a locale by name. The empty name selects the one that `LC_ALL`, `LANG` and the like name.
fn load(name: &CStr) -> Option<Locale> {
    // SAFETY: the name is a C string, and null asks for a new object.
    let locale = unsafe { libc::newlocale(LC_ALL_MASK, name.as_ptr(), ptr::null_mut()) };
    // musl accepts any name and then collates by bytes, so there no locale counts as installed.
    (!locale.is_null() && !cfg!(target_env = "musl")).then_some(Locale(locale))
}

/// Does `work` in the locale that the variables name, or in the C locale if it is not installed.
pub(super) fn within<T>(work: impl FnOnce() -> T) -> T {
    with_locale(&LOCALE, work)
}

fn with_locale<T>(locale: &Option<Locale>, work: impl FnOnce() -> T) -> T {
    let &Some(Locale(locale)) = locale else {
        return work();
    };
    // SAFETY: the locale is valid for ever, and only this thread is affected.
    let former = unsafe { libc::uselocale(locale) };
    let result = work();
    // SAFETY: this is the locale that the thread had.
    unsafe { libc::uselocale(former) };
    result
}

/// Whether the locale that the variables name is installed; `None` where there are no locales.
pub fn has_locale() -> Option<bool> {
    (!cfg!(target_env = "musl")).then(|| LOCALE.is_some())
}

/// The locale's order of two names.
pub fn collate(a: &[u8], b: &[u8]) -> Ordering {
    // SAFETY: both are C strings.
    let compare = |a: &CStr, b: &CStr| unsafe { libc::strcoll(a.as_ptr(), b.as_ptr()) };
    // This copies each name to add a NUL. It fails only if a name holds one, which no file's does.
    let sign = within(|| a.into_with_c_str(|a| b.into_with_c_str(|b| Ok(compare(a, b)))));
    sign.unwrap_or(0).cmp(&0)
}

/// How the locale writes numbers: its decimal point and its grouping of digits.
pub fn numerals() -> Numerals {
    // SAFETY: the structure and its strings are valid until the next call, and only one thread calls.
    within(|| unsafe {
        let conventions = &*libc::localeconv();
        Numerals {
            point: copy(conventions.decimal_point),
            separator: copy(conventions.thousands_sep),
            groups: copy(conventions.grouping),
        }
    })
}

/// Translates one of the date formats of `ls` for this locale, by the message catalogue of coreutils.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn date_format_of_ls(english: &str) -> Vec<u8> {
    unsafe extern "C" {
        fn dcgettext(domain: *const c_char, text: *const c_char, category: i32) -> *const c_char;
    }
    let english = std::ffi::CString::new(english).unwrap_or_default();
    // SAFETY: C strings go in, and one comes out that lives at least as long as they do.
    within(|| unsafe {
        copy(dcgettext(
            c"coreutils".as_ptr(),
            english.as_ptr(),
            libc::LC_TIME,
        ))
    })
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn date_format_of_ls(english: &str) -> Vec<u8> {
    english.into()
}

/// # Safety
/// `text` is a C string.
unsafe fn copy(text: *const c_char) -> Vec<u8> {
    // SAFETY: the caller says so.
    unsafe { CStr::from_ptr(text) }.to_bytes().to_vec()
}

#[cfg(all(test, target_os = "linux", target_env = "gnu"))]
mod tests {
    use super::*;

    #[test]
    fn names_are_compared_in_a_locale_that_can_decode_them() {
        let locale = load(c"C.UTF-8");
        // SAFETY: the call returns a C string that lives as long as the locale.
        let charset = || unsafe { copy(libc::nl_langinfo(libc::CODESET)) };
        assert_ne!(charset(), b"UTF-8");
        assert_eq!(with_locale(&locale, charset), b"UTF-8");
    }
}
