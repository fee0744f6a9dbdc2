//! From tokens to postfix code.

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};

use super::lexer::{Kind, Place, Token, tokens};
use super::limits::Limits;

#[derive(Clone, Debug)]
pub(super) enum Step {
    Number(Box<Rational>),
    /// The number before was written with this letter for its power of ten.
    Scientific(char),
    /// `called` says that a parenthesis follows, so that it could be meant as a function.
    Name {
        name: Box<str>,
        called: bool,
    },
    Root,
    Negate,
    Power,
    Times,
    Over,
    /// The sum of this many values at once, which keeps long sums linear.
    Sum(usize),
}

#[derive(Debug)]
pub(super) struct Expression {
    pub(super) steps: Vec<(Step, Place)>,
    pub(super) start: Place,
}

/// An operator or bracket that waits for its right-hand side.
enum Waiting {
    Step(Step, Place),
    Bracket(char, Place),
}

/// How tightly an operator binds, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Sum,
    Product,
    Sign,
    Power,
    Root,
}

fn precedence(step: &Step) -> Precedence {
    match step {
        Step::Sum(_) => Precedence::Sum,
        Step::Times | Step::Over => Precedence::Product,
        Step::Negate => Precedence::Sign,
        Step::Power => Precedence::Power,
        _ => Precedence::Root,
    }
}

pub(super) struct Parser {
    tokens: Vec<Token>,
    next: usize,
}

/// Dijkstra's shunting yard.
#[derive(Default)]
struct Yard {
    steps: Vec<(Step, Place)>,
    waiting: Vec<Waiting>,
    depth: usize,
}

impl Yard {
    /// Emits the waiting operators that bind at least this tightly.
    fn release(&mut self, level: Precedence) {
        while let Some(Waiting::Step(step, place)) =
            self.waiting.pop_if(|w| matches!(w, Waiting::Step(step, _) if precedence(step) >= level))
        {
            self.steps.push((step, place));
        }
    }

    fn wait(&mut self, step: Step, place: Place) {
        self.waiting.push(Waiting::Step(step, place));
    }

    /// The operator whose right-hand side has just been read, looking past signs.
    fn last_operator(&self) -> Option<&Step> {
        match self.waiting.iter().rfind(|w| !matches!(w, Waiting::Step(Step::Negate, _)))? {
            Waiting::Step(step, _) => Some(step),
            Waiting::Bracket(..) => None,
        }
    }

    fn unclosed(&self) -> Option<Error> {
        self.waiting.iter().rev().find_map(|waiting| match waiting {
            Waiting::Bracket(bracket, place) => {
                Some(place.error(ErrorKind::Syntax, format!("this `{bracket}` is never closed")))
            }
            Waiting::Step(..) => None,
        })
    }
}

impl Parser {
    pub(super) fn new(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        Ok(Self { tokens: tokens(text, limits, budget)?, next: 0 })
    }

    /// The token `ahead` places on, or the last one.
    fn token(&self, ahead: usize) -> &Token {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub(super) fn peek(&self, ahead: usize) -> &Kind {
        &self.token(ahead).kind
    }

    pub(super) fn place(&self) -> Place {
        self.token(0).place
    }

    pub(super) fn take(&mut self, kind: &Kind) -> bool {
        let is_there = self.peek(0) == kind;
        self.next += usize::from(is_there);
        is_there
    }

    pub(super) fn take_comma(&mut self) -> bool {
        !self.token(0).is_semicolon && self.take(&Kind::Separator)
    }

    pub(super) fn take_name(&mut self) -> Option<(String, Place)> {
        let Kind::Name(name) = self.peek(0) else { return None };
        let found = (name.to_string(), self.place());
        self.next += 1;
        Some(found)
    }

    /// Passes what may stand between statements, and says whether there was any.
    pub(super) fn skip_separators(&mut self) -> bool {
        let before = self.next;
        while self.take(&Kind::Separator) || self.take(&Kind::LineEnd) || self.take(&Kind::Colon) {}
        self.next > before
    }

    pub(super) fn require_end(&mut self) -> Result<()> {
        self.skip_separators();
        if *self.peek(0) == Kind::End { Ok(()) } else { Err(self.expected("the end of the text")) }
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let found = match self.peek(0) {
            Kind::Number(_) => "a number".to_owned(),
            Kind::Name(name) => format!("`{name}`"),
            Kind::Open(bracket) => format!("`{bracket}`"),
            Kind::Close(_) => "a closing bracket".to_owned(),
            Kind::Equals => "`=`".to_owned(),
            Kind::Differs => "`!=`".to_owned(),
            Kind::Separator | Kind::Colon => "a separator".to_owned(),
            Kind::LineEnd => "the end of the line".to_owned(),
            Kind::End => "the end of the text".to_owned(),
            _ => "an operator".to_owned(),
        };
        self.place().error(ErrorKind::Syntax, format!("expected {what}, found {found}"))
    }

    /// Reads one expression. It goes on past a line end inside brackets and after an operator, and
    /// with `signs_continue` also before a sign.
    pub(super) fn expression(&mut self, signs_continue: bool) -> Result<Expression> {
        let (start, mut yard) = (self.place(), Yard::default());
        loop {
            self.operand(&mut yard)?;
            if !self.operator(&mut yard, signs_continue)? {
                break;
            }
        }
        yard.release(Precedence::Sum);
        yard.unclosed().map_or(Ok(Expression { steps: yard.steps, start }), Err)
    }

    /// Reads signs, roots and opening brackets up to a number or a name.
    fn operand(&mut self, yard: &mut Yard) -> Result<()> {
        loop {
            let place = self.place();
            self.next += 1;
            match &self.tokens[(self.next - 1).min(self.tokens.len() - 1)].kind {
                Kind::Number(value) => {
                    yard.steps.push((Step::Number(value.clone()), place));
                    break yard.steps.extend(
                        self.tokens[self.next - 1]
                            .exponent_letter
                            .map(|letter| (Step::Scientific(letter), place)),
                    );
                }
                Kind::Name(name) => {
                    let called = matches!(self.peek(0), Kind::Open(_));
                    break yard.steps.push((Step::Name { name: name.clone(), called }, place));
                }
                Kind::Plus => {}
                Kind::LineEnd if !yard.waiting.is_empty() && !self.starts_definition() => {}
                Kind::Minus => yard.wait(Step::Negate, place),
                Kind::Root => yard.wait(Step::Root, place),
                // Elsewhere `t[1]` would be an indexed name, and `{…}` a list.
                &Kind::Open(bracket)
                    if bracket == '(' || matches!(yard.last_operator(), Some(Step::Root | Step::Power)) =>
                {
                    yard.waiting.push(Waiting::Bracket(bracket, place));
                    yard.depth += 1;
                }
                _ => {
                    self.next -= 1;
                    return Err(self.expected("a number, a name or `(`"));
                }
            }
        }
        Ok(())
    }

    fn starts_definition(&self) -> bool {
        matches!((self.peek(0), self.peek(1)), (Kind::Name(_), Kind::Equals) | (Kind::End, _))
    }

    /// Reads closing brackets and one operator, and says whether the expression goes on.
    fn operator(&mut self, yard: &mut Yard, signs_continue: bool) -> Result<bool> {
        loop {
            let place = self.place();
            match *self.peek(0) {
                Kind::Close(bracket) => {
                    yard.release(Precedence::Sum);
                    if !matches!(yard.waiting.pop(), Some(Waiting::Bracket(open, _)) if open == bracket) {
                        return Err(
                            place.error(ErrorKind::Syntax, "this closing bracket matches no opening one")
                        );
                    }
                    yard.depth -= 1;
                    self.next += 1;
                    continue;
                }
                Kind::LineEnd => {
                    let blank = (0..).take_while(|&ahead| *self.peek(ahead) == Kind::LineEnd).count();
                    let goes_on = match self.peek(blank) {
                        Kind::Times | Kind::Over | Kind::Power | Kind::Close(_) => true,
                        Kind::Plus | Kind::Minus => signs_continue || yard.depth > 0,
                        _ => false,
                    };
                    if !goes_on {
                        return Ok(false);
                    }
                    self.next += blank;
                    continue;
                }
                Kind::Plus | Kind::Minus => {
                    yard.release(Precedence::Product);
                    match yard.waiting.last_mut() {
                        Some(Waiting::Step(Step::Sum(count), _)) => *count += 1,
                        _ => yard.wait(Step::Sum(2), place),
                    }
                    // The sign stays, to be read as part of the operand.
                    return Ok(true);
                }
                Kind::Times | Kind::Over => {
                    yard.release(Precedence::Product);
                    yard.wait(if *self.peek(0) == Kind::Times { Step::Times } else { Step::Over }, place);
                }
                Kind::Power => {
                    yard.release(Precedence::Root);
                    if matches!(yard.last_operator(), Some(Step::Power)) {
                        return Err(place.error(ErrorKind::Syntax, "`a^b^c` is ambiguous: add parentheses"));
                    }
                    yard.wait(Step::Power, place);
                }
                Kind::Name(_) | Kind::Root | Kind::Open(_) => {
                    self.juxtapose(yard)?;
                    return Ok(true);
                }
                Kind::Number(_) => return Err(self.expected("an operator")),
                _ => return Ok(false),
            }
            self.next += 1;
            return Ok(true);
        }
    }

    /// A product without a sign. After a division people disagree on what it means, except for a
    /// fraction of numbers that is set apart, as in `1/2 t` and `1/2(t + 1)`.
    fn juxtapose(&self, yard: &mut Yard) -> Result<()> {
        yard.release(Precedence::Sign);
        if matches!(yard.last_operator(), Some(Step::Over)) {
            let before = self.tokens.get(self.next.saturating_sub(3)..self.next).unwrap_or_default();
            let is_fraction = matches!(before, [a, over, b] if matches!((&a.kind, &over.kind, &b.kind), (Kind::Number(_), Kind::Over, Kind::Number(_))));
            if !(is_fraction && (self.token(0).follows_space || matches!(self.peek(0), Kind::Open(_)))) {
                return Err(self
                    .place()
                    .error(ErrorKind::Syntax, "`a/b c` is ambiguous: write `a/b*c` or `a/(b*c)`"));
            }
        }
        yard.release(Precedence::Product);
        yard.wait(Step::Times, self.place());
        Ok(())
    }
}
