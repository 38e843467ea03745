//! `LS_COLORS`.

use crate::support::{Run, Sandbox};

/// The output with each colour as `<01;34>` and each reset as `</>`.
fn painted(sandbox: &Sandbox, colors: &str, args: &str) -> String {
    let output = sandbox
        .wodilist(&format!("--color --sort=name {args}"))
        .env("LS_COLORS", colors)
        .run()
        .ok();
    let mut pieces = output.split("\x1b[");
    let first = pieces.next().unwrap().to_owned();
    pieces
        .fold(first, |text, piece| {
            text + "<" + &piece.replacen('m', ">", 1)
        })
        .replace("<0>", "</>")
}

#[test]
fn the_most_specific_class_wins() {
    let sandbox = Sandbox::with(
        "mkdir d ow st tw; touch ex.tar su; chmod 755 ex.tar; chmod 4755 su; chmod 777 ow; chmod 1755 st; chmod 1777 tw",
    );
    assert_eq!(
        painted(&sandbox, "di=1:ex=2:ow=3:st=4:su=5:tw=6:*.tar=7", "-x"),
        "</><1>d</>  <2>ex.tar</>  <3>ow</>  <4>st</>  <5>su</>  <6>tw</>\n"
    );
    assert_eq!(painted(&sandbox, "ex=2:su=00", "-1 su"), "</><2>su</>\n");
}

#[test]
fn a_file_named_like_a_class_is_not_of_that_class() {
    assert_eq!(
        painted(&Sandbox::with("touch di su"), "di=1:su=2", "-x"),
        "di  su\n"
    );
}

#[test]
fn the_last_ending_wins_in_any_case() {
    let sandbox = Sandbox::with("touch a.TAR b.tar.gz c.C d.c README");
    assert_eq!(
        painted(
            &sandbox,
            "*.tar=1:*.gz=2:*.tar.gz=3:*.C=4:*.c=5:*README=6",
            "-x"
        ),
        "</><6>README</>  <1>a.TAR</>  <3>b.tar.gz</>  <4>c.C</>  <5>d.c</>\n"
    );
}

#[test]
fn links_can_take_the_colour_of_their_target() {
    let sandbox = Sandbox::with("mkdir d; ln -s d good; ln -s nowhere lost");
    assert_eq!(
        painted(&sandbox, "ln=target:di=1:or=2", "-xd good lost"),
        "</><1>good</>  <2>lost</>\n"
    );
    assert!(
        painted(&sandbox, "ln=4:or=2:mi=3", "-l lost").ends_with("<2>lost</> -> <3>nowhere</>\n")
    );
}

#[test]
fn a_malformed_entry_is_skipped() {
    let sandbox = Sandbox::with("touch a.x b.y");
    assert_eq!(
        painted(&sandbox, "junk::=1:*.x=\x1b]0;t:zz=1:*.y=2", "-x"),
        "a.x  </><2>b.y</>\n"
    );
}

#[test]
fn noise_stays_dim() {
    assert_eq!(
        painted(&Sandbox::with("mkdir src target"), "di=7", "-x"),
        "</><7>src</>  <2>target</>\n"
    );
}

#[test]
fn without_the_variable_what_is_dangerous_still_stands_out() {
    let sandbox = Sandbox::with("touch su; mkdir ow; chmod 4755 su; chmod 777 ow");
    assert_eq!(painted(&sandbox, "", "-x"), "<30;42>ow</>  <37;41>su</>\n");
}

#[test]
fn the_leading_reset_comes_once_however_many_threads_write() {
    let sandbox = Sandbox::with("seq -f a%g 700 | xargs touch; seq -f b%g.x 9000 | xargs touch");
    let output = painted(&sandbox, "*.x=1", "-1");
    assert!(output.contains("a99\n</><1>b1.x</>\n"));
    assert_eq!(output.matches("\n</>").count(), 1);
}
