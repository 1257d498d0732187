//! The layout of rendered code: aligned columns, and lines of at most 100 characters.

use std::io::Write;

use tabwriter::TabWriter;
use textwrap::{Options, WordSplitter};

const LINE_WIDTH: usize = 100;

/// A trailing comment is wrapped in its own column if the column is at least this wide. Otherwise
/// it moves above its line.
const NARROWEST_NOTE: usize = 28;

/// The continuation lines of an assignment line up with its value, unless the value starts to the
/// right of this column.
const DEEPEST_HANG: usize = 48;

/// Templates end a cell with this. Neighbouring lines then have their cells aligned.
const CELL_END: char = crate::circuit::ALIGN;

/// A space at which no line is broken.
const GLUE: &str = "\u{a0}";

/// A line that holds this is never wrapped, however long. A ROM has one line for each word.
pub(super) const KEEP: &str = "\u{2060}";

/// A line that holds this is a list. It wraps after its commas, with no further indent.
pub(super) const LIST: &str = "\u{2061}";

/// An instance's parameters stay on its first line if they have at most this many characters.
pub(super) const SHORT_LIST: usize = 16;

/// The line of a comment that sets a module apart from the one above.
pub(super) const BANNER: &str = "=================================================================================================";

/// Keeps text on one line, so that it can be copied.
pub(super) fn unbroken(text: &str) -> String {
    text.replace(' ', GLUE)
}

/// A title in a rule that fills an indented comment line.
pub(super) fn rule(title: &str) -> String {
    format!("{:-<1$}", format!("---- {title} "), LINE_WIDTH - "    // ".len())
}

/// Lays out code whose comments start with `marker`.
pub(super) fn tidy(code: &str, marker: &str) -> String {
    let code = aligned(code);
    let lines: Vec<&str> = code.lines().map(|line| trimmed(line, marker)).collect();
    let fitted = lines.split_inclusive(|line| line.is_empty()).flat_map(|paragraph| {
        // A reader can tell which line a comment belongs to if all of them are on the same side.
        let notes_go_above = paragraph.iter().any(|line| has_long_formula(line, marker));
        paragraph.iter().flat_map(move |line| fit(line, marker, notes_go_above))
    });
    fitted.map(|line| line.replace(GLUE, " ").replace(KEEP, "").replace(LIST, "") + "\n").collect()
}

pub(super) fn aligned(code: &str) -> String {
    let mut writer = TabWriter::new(Vec::new()).minwidth(0).padding(1);
    writer.write_all(code.replace(CELL_END, "\t").as_bytes()).expect("memory takes any text");
    let bytes = writer.into_inner().expect("memory takes any text");
    String::from_utf8(bytes).expect("only spaces were added")
}

/// A signal without a note leaves a bare comment marker behind, which this removes.
fn trimmed<'a>(line: &'a str, marker: &str) -> &'a str {
    let line = line.trim_end();
    let code =
        line.strip_suffix(marker).filter(|code| code.ends_with(' ') && !code.trim().is_empty());
    code.unwrap_or(line).trim_end()
}

fn is_too_long(line: &str) -> bool {
    line.chars().count() > LINE_WIDTH && !line.contains(KEEP)
}

/// The code and the comment of an assignment that has a comment beside it.
fn noted_assignment<'a>(line: &'a str, marker: &str) -> Option<(&'a str, &'a str)> {
    let split = line.split_once(&format!("{marker} "));
    split.filter(|(code, _)| code.contains("= ") && !code.contains(KEEP))
}

fn has_long_formula(line: &str, marker: &str) -> bool {
    is_too_long(line) && noted_assignment(line, marker).is_some()
}

fn fit(line: &str, marker: &str, note_goes_above: bool) -> Vec<String> {
    let above = |code: &str, note| [comment(note, indent(code), marker), broken(code.trim_end())];
    match (noted_assignment(line, marker), line.split_once(&format!("{marker} "))) {
        (Some((code, note)), _) if note_goes_above => above(code, note).concat(),
        _ if !is_too_long(line) => vec![line.into()],
        (_, None) => broken(line),
        (_, Some((code, note))) if code.len() + NARROWEST_NOTE <= LINE_WIDTH => {
            comment(note, code, marker)
        }
        (_, Some((code, note))) => above(code, note).concat(),
    }
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// A comment that starts after `before`, and goes on in the same column.
fn comment(text: &str, before: &str, marker: &str) -> Vec<String> {
    let [first, later] = [before, &" ".repeat(before.len())].map(|at| format!("{at}{marker} "));
    wrapped(text, Options::new(LINE_WIDTH).initial_indent(&first).subsequent_indent(&later))
}

fn wrapped(text: &str, options: Options) -> Vec<String> {
    let options = options.break_words(false).word_splitter(WordSplitter::NoHyphenation);
    textwrap::wrap(text, options).into_iter().map(String::from).collect()
}

/// A statement, on as many lines as it needs.
fn broken(code: &str) -> Vec<String> {
    if code.contains(LIST) {
        let options =
            Options::new(LINE_WIDTH).initial_indent(indent(code)).subsequent_indent(indent(code));
        return wrapped(code.trim_start(), options);
    }
    let spaces = spaces(code);
    let is_assignment = |&&(at, depth): &&(usize, i32)| {
        depth == 0 && [" =", " <=", " :="].iter().any(|sign| code[..at].ends_with(sign))
    };
    let value = spaces.iter().find(is_assignment).map(|&(at, _)| at + 1);
    let hang = value.filter(|&at| at <= DEEPEST_HANG).unwrap_or(indent(code).len() + 4);
    let (mut lines, mut start, mut margin) = (Vec::new(), 0, 0);
    while margin + code.len() - start > LINE_WIDTH {
        let column = |at: usize| margin + at - start;
        let rank = |&&(at, depth): &&(usize, i32)| {
            let overrun = column(at).saturating_sub(LINE_WIDTH);
            (overrun, depth, strength(&code[..at], &code[at + 1..]), usize::MAX - at)
        };
        let later = &spaces
            [spaces.partition_point(|&(at, _)| at < start || column(at) <= hang.max(margin) + 4)..];
        let near = later.partition_point(|&(at, _)| column(at) <= LINE_WIDTH).max(1);
        let Some(&(at, depth)) = later.iter().take(near).min_by_key(rank) else { break };
        lines.push(" ".repeat(margin) + code[start..at].trim_end());
        start = code.len() - code[at..].trim_start().len();
        margin = hang + if Some(hang) == value { depth.max(0) as usize } else { 0 };
    }
    lines.push(" ".repeat(margin) + &code[start..]);
    lines
}

/// Each space outside a string, with the number of brackets that are open there.
fn spaces(code: &str) -> Vec<(usize, i32)> {
    let (mut depth, mut in_string) = (0, false);
    let space = |(at, c): (usize, char)| {
        in_string ^= c == '"';
        if !in_string {
            depth += i32::from("({[".contains(c)) - i32::from(")}]".contains(c));
        }
        (c == ' ' && !in_string).then_some((at, depth))
    };
    code.char_indices().filter_map(space).collect()
}

/// How tightly the text on the two sides of a space belongs together. Lines break where it is lowest.
fn strength(before: &str, after: &str) -> usize {
    const LOOSEST_FIRST: [&[&str]; 5] = [
        &[" :", " else", ",", " is"],
        &[" ?"],
        &[" ||", " or", " |"],
        &[" &&", " and", " ^", " xor"],
        &[" +", " -", " &", " =="],
    ];
    if after.starts_with("when ") {
        return 1;
    }
    let ends_here = |words: &&[&str]| words.iter().any(|word| before.ends_with(word));
    LOOSEST_FIRST.iter().position(ends_here).unwrap_or(LOOSEST_FIRST.len())
}
