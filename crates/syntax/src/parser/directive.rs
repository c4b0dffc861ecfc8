//! Statements, and in particular those that start with `#`.

use founded_program::{Name, Signature};

use super::{ARITY_LIMIT, Parsed, Parser, next_token};
use crate::Span;
use crate::lexer::{Token, unquote};
use crate::tree::{
    BinaryOperator, BodyLiteral, Comparison, Definition, Head, Rule, StatementKind, Term, TermKind,
    UnaryOperator,
};

const DIRECTIVES: &str = "the directives are #show, #const, #minimize, #maximize, #external, \
    #program, #include, #defined, #project, #heuristic, #edge, #theory and #formula";

/// The predicate that a term such as `-p/2` names.
fn signature(term: &Term) -> Option<Signature> {
    let TermKind::Binary(BinaryOperator::Divide, operands) = &term.kind else {
        return None;
    };
    let (negated, name) = match &operands[0].kind {
        TermKind::Unary(UnaryOperator::Minus, operand) => (true, &operand.kind),
        name => (false, name),
    };
    match (name, &operands[1].kind) {
        (TermKind::Function(name, pool), TermKind::Value(arity)) if pool.is_empty() => {
            Some(Signature {
                name: *name,
                arity: u32::try_from(arity.small_integer()?).ok()?,
                negated,
            })
        }
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parsed<StatementKind> {
        if self.token == Token::WeakIf {
            let body = self.optional_body(Token::WeakIf, "`:~`")?;
            self.expect(Token::OpenSquare, "a weight, as in `[1@0]`")?;
            let head = Head::Cost(self.weighted_tuple()?);
            self.expect(Token::CloseSquare, "`,` or `]`")?;
            return Ok(StatementKind::Rule(Rule { head, body }));
        }
        if self.token != Token::Directive {
            return self.rule().map(StatementKind::Rule);
        }
        let directive: fn(&mut Self) -> Parsed<StatementKind> = match &self.text()[1..] {
            "show" => Self::show,
            "const" => Self::constant,
            "minimize" | "minimise" => |parser| parser.optimize(false),
            "maximize" | "maximise" => |parser| parser.optimize(true),
            "external" => Self::external,
            "program" => Self::program,
            "include" => Self::include,
            "defined" => Self::defined,
            "project" => Self::project,
            "heuristic" => Self::heuristic,
            "edge" => Self::edge,
            "formula" => Self::formula_rule,
            "script" => Self::script,
            "theory" => Self::theory_definition,
            "hide" => {
                let hint = "name what to show with `#show p/1.`, or hide all with `#show.`";
                return Err(self.error(self.span, "unknown directive", hint));
            }
            _ => return Err(self.error(self.span, "unknown directive", DIRECTIVES)),
        };
        self.advance();
        directive(self)
    }

    fn ended(&mut self, kind: StatementKind) -> Parsed<StatementKind> {
        self.expect(Token::Dot, "`.`")?;
        Ok(kind)
    }

    fn script(&mut self) -> Parsed<StatementKind> {
        let keyword = self.previous;
        self.expect(Token::OpenRound, "a language, as in `(python)`")?;
        let language = self.span;
        self.identifier()?;
        if self.token != Token::CloseRound {
            return Err(self.unexpected("`)`"));
        }
        // A built source is one statement, so its code may hold anything.
        let end = match self.source.is_built() {
            true => self.rest().rfind("#end"),
            false => self.rest().find("#end"),
        };
        let Some(length) = end else {
            return Err(self.error(keyword, "the script never ends", "put `#end.` after it"));
        };
        let end = self.span.start as usize + length;
        let code = Span::new(self.span.end as usize, end);
        self.span = Span::new(end, end + "#end".len());
        self.advance();
        self.ended(StatementKind::Script(language, code))
    }

    fn directive_body(&mut self) -> Parsed<Vec<BodyLiteral>> {
        self.optional_body(Token::Colon, "`:` or `.`")
    }

    fn with_body(&mut self, head: Head) -> Parsed<StatementKind> {
        let body = self.directive_body()?;
        Ok(StatementKind::Rule(Rule { head, body }))
    }

    fn formula_rule(&mut self) -> Parsed<StatementKind> {
        let head = Head::Formula(self.formula(0)?);
        let body = self.optional_body(Token::If, "a connective, `:-` or `.`")?;
        Ok(StatementKind::Rule(Rule { head, body }))
    }

    /// Whether the next tokens are like `p/2` or `-p/2`. The tree cannot tell, as it drops brackets.
    fn starts_like_signature(&self) -> bool {
        let mut at = match self.token {
            Token::Minus => self.span.end,
            _ => self.span.start,
        };
        [Token::Identifier, Token::Slash, Token::Number]
            .into_iter()
            .all(|expected| {
                let (token, span) = next_token(self.source, at as usize);
                at = span.end;
                token == expected
            })
    }

    fn show(&mut self) -> Parsed<StatementKind> {
        if self.accept(Token::Dot) {
            return Ok(StatementKind::ShowSignature(None));
        }
        let may_be_signature = self.starts_like_signature();
        let term = self.term()?;
        match signature(&term) {
            Some(signature) if may_be_signature && self.token != Token::Colon => {
                self.ended(StatementKind::ShowSignature(Some(signature)))
            }
            _ => self.with_body(Head::Show(term)),
        }
    }

    fn project(&mut self) -> Parsed<StatementKind> {
        let term = self.term()?;
        match signature(&term).filter(|signature| signature.arity as usize <= ARITY_LIMIT) {
            Some(signature) => self.ended(StatementKind::ProjectSignature(signature)),
            None => self.with_body(Head::Project(self.term_as_atom(term)?)),
        }
    }

    fn defined(&mut self) -> Parsed<StatementKind> {
        let term = self.term()?;
        let hint = "give its name and arity, as in `p/2`";
        let signature = signature(&term);
        let signature =
            signature.ok_or_else(|| self.error(term.span, "expected a predicate", hint));
        self.ended(StatementKind::Defined(signature?))
    }

    pub(super) fn definition(&mut self) -> Parsed<Definition> {
        let name = self.identifier()?;
        self.expect(Token::Compare(Comparison::Equal), "`=`")?;
        Ok(Definition {
            name,
            value: self.ground_term()?,
            is_default: false,
        })
    }

    fn constant(&mut self) -> Parsed<StatementKind> {
        let mut definition = self.definition()?;
        self.expect(Token::Dot, "`.`")?;
        definition.is_default = true;
        if self.accept(Token::OpenSquare) {
            definition.is_default = match self.text() {
                "default" => true,
                "override" => false,
                _ => return Err(self.unexpected("`default` or `override`")),
            };
            self.advance();
            self.expect(Token::CloseSquare, "`]`")?;
        }
        Ok(StatementKind::Constant(definition))
    }

    /// `weight@priority, terms`, with priority 0 if none is given.
    fn weighted_tuple(&mut self) -> Parsed<Vec<Term>> {
        let weight = self.term()?;
        let priority = if self.accept(Token::At) {
            self.term()?
        } else {
            Term {
                kind: TermKind::Value(self.symbols.integer(0)),
                span: weight.span,
            }
        };
        let mut terms = vec![weight, priority];
        if self.accept(Token::Comma) {
            terms.extend(self.terms()?);
        }
        Ok(terms)
    }

    fn optimize(&mut self, maximize: bool) -> Parsed<StatementKind> {
        let rules = self.braced(|parser| {
            let mut terms = parser.weighted_tuple()?;
            if maximize {
                let weight = Box::new(terms[0].clone());
                terms[0].kind = TermKind::Unary(UnaryOperator::Minus, weight);
            }
            let condition = parser.condition()?.into_iter();
            Ok(Rule {
                head: Head::Cost(terms),
                body: condition.map(BodyLiteral::Plain).collect(),
            })
        })?;
        self.ended(StatementKind::Optimize(rules))
    }

    fn external(&mut self) -> Parsed<StatementKind> {
        let atom = self.atom()?;
        let body = self.directive_body()?;
        let mut value = None;
        if self.accept(Token::OpenSquare) {
            value = Some(Box::new(self.term()?));
            self.expect(Token::CloseSquare, "`]`")?;
        }
        let head = Head::External(atom, value);
        Ok(StatementKind::Rule(Rule { head, body }))
    }

    fn heuristic(&mut self) -> Parsed<StatementKind> {
        let atom = self.atom()?;
        let body = self.directive_body()?;
        self.expect(Token::OpenSquare, "a bias and modifier, as in `[1,level]`")?;
        let terms = self.weighted_tuple()?;
        if terms.len() != 3 {
            let span = terms[0].span.to(self.previous);
            let hint = "write them as in `[1,level]` or `[1@2,true]`";
            return Err(self.error(span, "expected a bias and one modifier", hint));
        }
        self.expect(Token::CloseSquare, "`]`")?;
        let head = Head::Heuristic(atom, terms);
        Ok(StatementKind::Rule(Rule { head, body }))
    }

    fn edge(&mut self) -> Parsed<StatementKind> {
        self.expect(Token::OpenRound, "`(`")?;
        let pairs = self.separated(Token::Semicolon, |parser| {
            let from = parser.term()?;
            parser.expect(Token::Comma, "`,`")?;
            Ok(vec![from, parser.term()?])
        })?;
        self.expect(Token::CloseRound, "`;` or `)`")?;
        self.with_body(Head::Edge(pairs))
    }

    fn program(&mut self) -> Parsed<StatementKind> {
        let name = self.identifier()?;
        let mut parameters: Vec<Name> = Vec::new();
        if self.accept(Token::OpenRound) && !self.accept(Token::CloseRound) {
            parameters = self.separated(Token::Comma, Self::identifier)?;
            self.expect(Token::CloseRound, "`,` or `)`")?;
        }
        self.ended(StatementKind::Program(name, parameters))
    }

    fn include(&mut self) -> Parsed<StatementKind> {
        if self.accept(Token::Compare(Comparison::Less)) {
            if self.text() != "incmode" {
                return Err(self.unexpected("`incmode`, the one built-in library"));
            }
            self.advance();
            self.expect(Token::Compare(Comparison::Greater), "`>`")?;
            return self.ended(StatementKind::IncludeIncremental);
        }
        let text = self.text();
        self.expect(Token::String, "a file name in double quotes")?;
        self.ended(StatementKind::Include(unquote(text).into_owned()))
    }
}
