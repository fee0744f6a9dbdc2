//! From tokens to postfix code.

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};

use super::angles::{Harmonic, not_linear};
use super::functions::{Function, with_functions};
use super::latex::without_latex;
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
    /// A power of a function, whose argument has no call in it.
    Call(Box<Call>),
    /// A call whose argument is known in terms of the angles.
    Harmonic(Box<Harmonic>),
    Negate,
    Power,
    Times,
    Over,
    /// The sum of this many values at once, which keeps long sums linear.
    Sum(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub(super) function: Function,
    pub(super) power: u32,
    pub(super) argument: Expression,
}

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub(super) steps: Vec<(Step, Place)>,
    pub(super) start: Place,
}

impl Expression {
    pub(super) fn calls(&self) -> impl Iterator<Item = (&Call, Place)> {
        self.steps.iter().filter_map(
            |(step, place)| if let Step::Call(call) = step { Some((&**call, *place)) } else { None },
        )
    }

    /// The names outside its calls, each with whether a parenthesis follows.
    pub(super) fn outer_names(&self) -> impl Iterator<Item = (&str, bool, Place)> {
        self.steps.iter().filter_map(|(step, place)| match step {
            Step::Name { name, called } => Some((&**name, *called, *place)),
            _ => None,
        })
    }

    /// The same for the names in its calls.
    pub(super) fn inner_names(&self) -> impl Iterator<Item = (&str, bool, Place)> {
        self.calls().flat_map(|(call, _)| call.argument.outer_names())
    }
}

/// An operator or bracket that waits for its right-hand side.
enum Waiting {
    Step(Step, Place),
    Bracket(char, Place),
    /// It stands before a bracket, and its argument starts at this step.
    Call {
        function: Function,
        power: u32,
        start: usize,
        place: Place,
    },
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
    /// Whether a closing bracket may end an expression.
    pub(super) is_in_list: bool,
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
            _ => None,
        }
    }

    /// Ends the innermost bracket, and the call that it belongs to.
    fn close(&mut self, bracket: char, place: Place) -> Result<()> {
        self.release(Precedence::Sum);
        if !matches!(self.waiting.pop(), Some(Waiting::Bracket(open, _)) if open == bracket) {
            return Err(place.error(ErrorKind::Syntax, "this closing bracket matches no opening one"));
        }
        self.depth -= 1;
        if let Some(Waiting::Call { function, power, start, place }) =
            self.waiting.pop_if(|waiting| matches!(waiting, Waiting::Call { .. }))
        {
            let argument = Expression { steps: self.steps.split_off(start), start: place };
            if argument.calls().next().is_some() {
                return Err(not_linear(function, place));
            }
            self.steps.push((Step::Call(Box::new(Call { function, power, argument })), place));
        }
        Ok(())
    }

    /// Whether a bracket other than `(` is plainly a group here. Elsewhere `t[1]` would be an indexed name, and `{…}` a list.
    fn takes_any_bracket(&self) -> bool {
        matches!(self.waiting.last(), Some(Waiting::Call { .. }))
            || matches!(self.last_operator(), Some(Step::Root | Step::Power))
    }

    fn unclosed(&self) -> Option<Error> {
        self.waiting.iter().rev().find_map(|waiting| match waiting {
            Waiting::Bracket(bracket, place) => {
                Some(place.error(ErrorKind::Syntax, format!("this `{bracket}` is never closed")))
            }
            _ => None,
        })
    }
}

impl Parser {
    pub(super) fn new(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        Ok(Self { tokens: tokens(text, limits, budget)?, next: 0, is_in_list: false })
    }

    /// For text that may have LaTeX and functions.
    pub(super) fn for_definitions(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let tokens = with_functions(without_latex(tokens(text, limits, budget)?, budget)?)?;
        Ok(Self { tokens, next: 0, is_in_list: false })
    }

    /// The token `ahead` places on, or the last one.
    pub(super) fn token(&self, ahead: usize) -> &Token {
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

    pub(super) fn skip(&mut self, count: usize) {
        self.next += count;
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
            Kind::Function(function, _) => format!("`{function}`"),
            Kind::Command(word) if matches!(&**word, "&" | "$" | "." | "~") => format!("`{word}`"),
            Kind::Command(_) => "LaTeX, which only a parametrization may have".to_owned(),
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
        if yard.depth > 0 && self.closes_after_commas() {
            let message = "a comma inside an expression: write a tuple as a whole right side, with each coordinate in full";
            return Err(self.place().error(ErrorKind::Syntax, message));
        } else if let Kind::Command(_) = self.peek(0) {
            return Err(self.expected("an operator"));
        }
        yard.unclosed().map_or(Ok(Expression { steps: yard.steps, start }), Err)
    }

    /// Whether a comma comes next, and then the end of its brackets with no definition on the way.
    fn closes_after_commas(&self) -> bool {
        let mut depth = 1;
        let ends = |kind: &&Kind| {
            depth += i32::from(matches!(kind, Kind::Open(_))) - i32::from(matches!(kind, Kind::Close(_)));
            depth == 0 || matches!(kind, Kind::Equals | Kind::End)
        };
        *self.peek(0) == Kind::Separator
            && matches!((0..).map(|ahead| self.peek(ahead)).find(ends), Some(Kind::Close(_)))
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
                &Kind::Function(function, power) => {
                    yard.waiting.push(Waiting::Call { function, power, start: yard.steps.len(), place });
                }
                &Kind::Open(bracket) if bracket == '(' || bracket != '<' && yard.takes_any_bracket() => {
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
                Kind::Close(_) if self.is_in_list && yard.depth == 0 => return Ok(false),
                Kind::Close(bracket) => {
                    yard.close(bracket, place)?;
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
                Kind::Name(_) | Kind::Root | Kind::Function(..) | Kind::Open(_) => {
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
