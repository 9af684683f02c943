//! Symbols that start with `#` or `@`. Where a grammar declares one, it is no comment and no annotation.

/// The `#1`, `#lab` and `@l` that the sorts of a definition declare, each without its subscript.
pub(super) fn declared(source: &str) -> Vec<String> {
    let lines = || source.lines().map(str::trim_start);
    let heads = lines().filter(|line| !line.starts_with('#'));
    let heads = heads.filter_map(|line| line.split_once("::=")?.0.split('"').next());
    let letters: Vec<&str> = heads.flat_map(|head| head.split([',', ' '])).collect();
    let mut marks = Vec::new();
    for line in lines().filter(|line| line.starts_with('|') || line.contains("::=")) {
        let mut before = "";
        for word in line.split_whitespace() {
            let opens = ["|", "::="].contains(&before);
            let unquoted = word.replace('"', "");
            match mark(&unquoted) {
                Some(mark) if opens || word.starts_with('"') => marks.push(mark.to_string()),
                Some(mark) if mark.starts_with('@') && letters.contains(&&mark[1..]) => {
                    marks.push(mark.to_string())
                }
                _ if word.starts_with('#') => break,
                _ => {}
            }
            before = word;
        }
    }
    marks
}

/// The sign that starts a word, with the letters or else the digits after it.
fn mark(word: &str) -> Option<&str> {
    let rest = word.strip_prefix(['#', '@'])?;
    let after = match rest.starts_with(char::is_alphabetic) {
        true => rest.trim_start_matches(char::is_alphabetic),
        false => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
    };
    (after.len() < rest.len()).then(|| &word[..word.len() - after.len()])
}

/// The source with a plain symbol in place of the sign of each declared mark. Every place stays as it is.
pub(super) fn masked(source: &str, marks: &[String]) -> String {
    if marks.is_empty() {
        return source.into();
    }
    let is_declared = |found: &str| {
        let unindexed = found.strip_suffix(crate::term::INDEX_LETTERS);
        marks
            .iter()
            .any(|mark| mark == found || Some(mark.as_str()) == unindexed)
    };
    let masked = |(at, c): (usize, char)| match mark(&source[at..]) {
        Some(found) if is_declared(found) => '$',
        _ => c,
    };
    source.char_indices().map(masked).collect()
}
