//! The order of `--sort=name`, and of the ties in the other sorts of `ls`.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Collation {
    #[default]
    Bytes,
    IgnoreCase,
    /// The C library's, which takes time to load. Where it is not installed, case is ignored.
    Locale,
}

impl Collation {
    /// Appends to `key` bytes that compare as `name` does, and hold no NUL.
    ///
    /// For a locale the key is only a guess: the letters and digits, in lower case. The caller
    /// then sorts with the C library, which needs only one comparison per name if the guess was
    /// right.
    pub fn write_key(self, name: &[u8], key: &mut Vec<u8>) {
        let is_significant =
            |byte: &u8| self != Self::Locale || byte.is_ascii_alphanumeric() || *byte > 127;
        if self == Self::Bytes {
            key.extend_from_slice(name);
        } else if name.is_ascii() {
            key.extend(
                name.iter()
                    .map(u8::to_ascii_lowercase)
                    .filter(is_significant),
            );
        } else {
            for chunk in name.utf8_chunks() {
                key.extend(chunk.valid().to_lowercase().bytes().filter(is_significant));
                key.extend_from_slice(chunk.invalid());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_is_ignored_until_it_is_the_only_difference() {
        let mut names = ["Éz", "b", "éa", "a", "B", "A"];
        names.sort_by_key(|&name| {
            let mut key = Vec::new();
            Collation::IgnoreCase.write_key(name.as_bytes(), &mut key);
            (key, name)
        });
        assert_eq!(names, ["A", "a", "B", "b", "éa", "Éz"]);
    }
}
