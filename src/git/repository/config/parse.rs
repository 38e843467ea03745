//! Git's config grammar. Whatever git rejects is rejected, and whatever it accepts is read the
//! same way. If we missed a key, the guard would not turn off the program that it names.

const BACKSPACE: u8 = 0x08;

/// One line of `git config --list`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    /// `section.subsection.name`, with section and name in lower case.
    pub key: Vec<u8>,
    /// `None` for a bare name, which means true.
    pub value: Option<Vec<u8>>,
}

impl Setting {
    /// For a key as it was typed. Only its subsection keeps its letter case.
    pub fn typed(key: &[u8], value: Option<&[u8]>) -> Self {
        let mut key = key.to_vec();
        let mut parts = key.split_mut(|&byte| byte == b'.');
        for part in [parts.next(), parts.next_back()].into_iter().flatten() {
            part.make_ascii_lowercase();
        }
        let value = value.map(<[u8]>::to_vec);
        Self { key, value }
    }

    /// The middle of a key with this section and name: `origin` in `remote.origin.url`.
    pub fn subsection(&self, section: &str, name: &str) -> Option<&[u8]> {
        let rest = self.key.strip_prefix(section.as_bytes())?;
        let between = rest.strip_suffix(name.as_bytes())?;
        between.strip_prefix(b".")?.strip_suffix(b".")
    }

    pub fn text(&self) -> &[u8] {
        self.value.as_deref().unwrap_or_default()
    }
}

/// The settings of one file, or the number of the first bad line.
pub fn parse(text: &[u8]) -> Result<Vec<Setting>, usize> {
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let line_at = |position: usize| {
        let line_ends = text[..position].iter().filter(|&&byte| byte == b'\n');
        1 + line_ends.count()
    };
    // Git reads on after a NUL, but then cuts keys and values short at it, so a NUL is refused.
    if let Some(nul) = text.iter().position(|&byte| byte == 0) {
        return Err(line_at(nul));
    }
    let mut reader = Reader { text, position: 0 };
    let settings = reader.settings();
    settings.ok_or_else(|| line_at(reader.position.saturating_sub(1)))
}

/// The words of `GIT_CONFIG_PARAMETERS`, in which `git -c` hands settings to its children.
pub fn parse_parameters(text: &[u8]) -> Vec<Setting> {
    let mut words = vec![Vec::new()];
    let mut in_quotes = false;
    let mut bytes = text.iter().copied();
    while let (Some(byte), Some(word)) = (bytes.next(), words.last_mut()) {
        match byte {
            b'\'' => in_quotes = !in_quotes,
            b'\\' if !in_quotes => word.extend(bytes.next()),
            b' ' if !in_quotes => words.push(Vec::new()),
            _ => word.push(byte),
        }
    }
    let setting = |word: &Vec<u8>| {
        let mut parts = word.splitn(2, |&byte| byte == b'=');
        Setting::typed(parts.next().unwrap_or_default(), parts.next())
    };
    words.iter().map(setting).collect()
}

struct Reader<'a> {
    text: &'a [u8],
    position: usize,
}

impl Reader<'_> {
    /// The next byte, where CRLF and the end of the text both read as a newline.
    fn next(&mut self) -> u8 {
        let (byte, length) = match self.text[self.position..] {
            [] => (b'\n', 0),
            [b'\r', b'\n', ..] => (b'\n', 2),
            [byte, ..] => (byte, 1),
        };
        self.position += length;
        byte
    }

    /// The first byte that is none of the `blanks`, starting with `byte`, which was just read.
    fn next_other_than(&mut self, mut byte: u8, blanks: &[u8]) -> u8 {
        while blanks.contains(&byte) {
            byte = self.next();
        }
        byte
    }

    fn skip_line(&mut self) {
        while self.next() != b'\n' {}
    }

    fn settings(&mut self) -> Option<Vec<Setting>> {
        let mut settings = Vec::new();
        let mut section = Vec::new();
        while self.position < self.text.len() {
            match self.next() {
                b'\n' | b' ' | b'\t' | b'\r' => {}
                b'#' | b';' => self.skip_line(),
                b'[' => section = [self.section()?, b".".to_vec()].concat(),
                first if first.is_ascii_alphabetic() => {
                    settings.push(self.setting(section.clone(), first)?);
                }
                _ => return None,
            }
        }
        Some(settings)
    }

    fn section(&mut self) -> Option<Vec<u8>> {
        let mut section = Vec::new();
        loop {
            match self.next() {
                b']' if !section.is_empty() => return Some(section),
                blank @ (b' ' | b'\t' | b'\r') => return self.subsection(section, blank),
                byte if is_key_byte(byte) || byte == b'.' => {
                    section.push(byte.to_ascii_lowercase())
                }
                _ => return None,
            }
        }
    }

    fn subsection(&mut self, mut section: Vec<u8>, blank: u8) -> Option<Vec<u8>> {
        if self.next_other_than(blank, b" \t\r") != b'"' {
            return None;
        }
        section.push(b'.');
        loop {
            let byte = match self.next() {
                b'"' if self.next() == b']' => return Some(section),
                b'"' => return None,
                b'\\' => self.next(),
                byte => byte,
            };
            if byte == b'\n' {
                return None;
            }
            section.push(byte);
        }
    }

    fn setting(&mut self, mut key: Vec<u8>, mut byte: u8) -> Option<Setting> {
        while is_key_byte(byte) {
            key.push(byte.to_ascii_lowercase());
            byte = self.next();
        }
        match self.next_other_than(byte, b" \t") {
            b'\n' => Some(Setting { key, value: None }),
            b'=' => Some(Setting {
                key,
                value: Some(self.value()?),
            }),
            _ => None,
        }
    }

    fn value(&mut self) -> Option<Vec<u8>> {
        let mut value = Vec::new();
        let mut in_quotes = false;
        let mut length_without_trailing_blanks = 0;
        loop {
            match self.next() {
                b'\n' if in_quotes => return None,
                b'\n' => break,
                b'#' | b';' if !in_quotes => {
                    self.skip_line();
                    break;
                }
                blank @ (b' ' | b'\t' | b'\r') if !in_quotes => {
                    if !value.is_empty() {
                        value.push(blank);
                    }
                    continue;
                }
                b'"' => in_quotes = !in_quotes,
                b'\\' => match self.next() {
                    b'\n' => {}
                    b'b' => value.push(BACKSPACE),
                    b'n' => value.push(b'\n'),
                    b't' => value.push(b'\t'),
                    byte @ (b'\\' | b'"') => value.push(byte),
                    _ => return None,
                },
                byte => value.push(byte),
            }
            length_without_trailing_blanks = value.len();
        }
        value.truncate(length_without_trailing_blanks);
        Some(value)
    }
}

fn is_key_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-'
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{bytes_from, seeded};

    const HEADERS: &[&str] = &[
        "[core]",
        "[Filter \"A b\"]",
        "[filter.Old]",
        "[a.b \"c\\\"\\d\"]",
        "[x\t\"\"]",
        "[ \"y\"]",
        "[a] ",
        "\u{feff}[a]",
        "[]",
        "[a \"b\" ]",
        "# [no]\\",
        "",
    ];
    const NAMES: &[&str] = &[
        "clean =",
        "\tCle-an2\t= ",
        "flag",
        "k=",
        "k=\"q\"",
        "k = v",
        "2k=",
    ];
    const VALUES: &[&str] = &[
        "v",
        "word",
        "é",
        " ",
        " ",
        "\t",
        "\r",
        "\"a ; b\"",
        "\"\"",
        "\\\n",
        "\\\r\n",
        "\\t",
        "\\\"",
        "\\\\",
        "#",
        ";",
        "=",
        "[z]",
    ];

    fn config_file() -> impl Strategy<Value = Vec<u8>> {
        use prop::sample::select;
        let line = (
            select(HEADERS),
            select(&["\n", "\r\n", ""][..]),
            select(NAMES),
        )
            .prop_map(|(header, end, name)| [header, end, name].concat().into_bytes());
        let lines = prop::collection::vec((line, bytes_from(VALUES)), 1..3);
        lines.prop_map(|lines| {
            let lines: Vec<_> = lines
                .into_iter()
                .map(|(line, value)| [line, value].concat())
                .collect();
            lines.join(&b'\n')
        })
    }

    /// Before 2.45 git turned an unquoted tab inside a value into a space.
    fn with_plain_blanks(mut listing: Vec<u8>) -> Vec<u8> {
        for byte in &mut listing {
            if matches!(byte, b'\t' | b'\r') {
                *byte = b' ';
            }
        }
        listing
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn agrees_with_git_config_list(text in config_file()) {
            prop_assume!(!text.contains(&0));
            let dir = tempfile::tempdir().unwrap();
            std::fs::write(dir.path().join("config"), &text).unwrap();
            let git = Command::new("git")
                .args(["config", "--file", "config", "--list", "--null"])
                .current_dir(&dir)
                .output()
                .unwrap();

            let listed = |Setting { key, value }| match value {
                Some(value) => [key, vec![b'\n'], value, vec![0]].concat(),
                None => [key, vec![0]].concat(),
            };
            let ours = parse(&text).ok().map(|all| all.into_iter().flat_map(listed).collect());
            let theirs = git.status.success().then_some(git.stdout);
            prop_assert_eq!(ours.map(with_plain_blanks), theirs.map(with_plain_blanks));
        }

        #[test]
        fn any_bytes_give_settings_or_a_line_that_exists(
            text in bytes_from(&["[", "]", "\"", "\\", "\n", "\r", "a", "=", " ", "#", "\0"]),
        ) {
            let lines = text.split(|&byte| byte == b'\n').count();
            prop_assert!(parse(&text).err().is_none_or(|line| (1..=lines).contains(&line)));
        }
    }

    #[test]
    fn an_error_names_its_line() {
        assert_eq!(parse(b"[a]\nb = \"open\nc = 1\n"), Err(2));
        assert_eq!(parse(b"[a]\n\nb = \0\n"), Err(3));
    }

    #[test]
    fn parameters_are_read_in_the_old_and_the_new_form() {
        let settings = parse_parameters(br"'a.B=c d' 'e.f'='it'\''s'");
        let setting = |key: &str, value: &str| Setting {
            key: key.into(),
            value: Some(value.into()),
        };
        assert_eq!(settings, [setting("a.b", "c d"), setting("e.f", "it's")]);
    }
}
