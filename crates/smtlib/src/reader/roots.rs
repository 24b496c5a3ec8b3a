//! `(root-obj polynomial index)`, in the shape that models print it.

use quilt_num::Integer;
use quilt_term::{Op, Term};

use super::{Name, Reader};
use crate::error::Result;
use crate::lexer::Token;

const HIGHEST_DEGREE: usize = 1 << 10;
const MONOMIAL: &str = "a whole number, x, a power of x, or a multiple of one of those";

impl Reader<'_, '_> {
    /// Reads what follows `name`, up to the closing parenthesis.
    #[cold]
    pub(super) fn root_object(&mut self, name: Name) -> Result<Term> {
        let mut monomials = Vec::new();
        self.expect(Token::Open, "a polynomial in x")?;
        self.advance();
        if self.lexer.text() == b"+" {
            self.advance();
            monomials = self.rest_of_list(Self::monomial)?;
        } else {
            monomials.push(self.compound_monomial()?);
        }
        self.advance();
        let index = self.numeral()?;
        self.expect_close()?;
        let degree = monomials.iter().map(|each| each.1).max().unwrap_or(0);
        let mut coefficients = vec![Integer::ZERO; degree + 1];
        monomials.into_iter().for_each(|(factor, degree)| coefficients[degree] += factor);
        let is_constant = coefficients[1..].iter().all(Integer::is_zero);
        if is_constant || index.is_zero() || index > Integer::from(degree as u64) {
            return Err(self.misused(name, "needs an index from 1 to the degree"));
        }
        let numbers = [index].into_iter().chain(coefficients);
        let args: Vec<Term> = numbers.map(|each| self.terms.integer(each)).collect();
        Ok(self.terms.build(Op::Root, &args))
    }

    /// A coefficient and a degree.
    fn monomial(&mut self) -> Result<(Integer, usize)> {
        if self.lexer.token != Token::Open {
            return self.plain_monomial();
        }
        self.advance();
        self.compound_monomial()
    }

    fn compound_monomial(&mut self) -> Result<(Integer, usize)> {
        if self.lexer.text() != b"*" {
            return self.negation_or_power();
        }
        let (mut coefficient, mut degree) = (Integer::ONE, 0);
        for _ in 0..2 {
            let factor = if self.advance() == Token::Open {
                self.advance();
                self.negation_or_power()?
            } else {
                self.plain_monomial()?
            };
            (coefficient, degree) = (coefficient * factor.0, degree + factor.1);
        }
        self.expect_close().and(Ok((coefficient, degree)))
    }

    fn negation_or_power(&mut self) -> Result<(Integer, usize)> {
        let is_power = self.lexer.text() == b"^";
        if !is_power && self.lexer.text() != b"-" {
            return Err(self.unexpected(MONOMIAL));
        }
        self.advance();
        let (coefficient, degree) = self.plain_monomial()?;
        if !is_power {
            return self.expect_close().and(Ok((-coefficient, degree)));
        } else if degree == 0 {
            return Err(self.unexpected("x"));
        }
        self.advance();
        let exponent = self.numeral()?.to_i64().and_then(|it| usize::try_from(it).ok());
        let Some(exponent) = exponent.filter(|&it| it <= HIGHEST_DEGREE) else {
            return Err(self.unexpected(&format!("an exponent of at most {HIGHEST_DEGREE}")));
        };
        self.expect_close().and(Ok((coefficient, exponent)))
    }

    fn plain_monomial(&mut self) -> Result<(Integer, usize)> {
        match self.lexer.token {
            Token::Symbol if self.lexer.text() == b"x" => Ok((Integer::ONE, 1)),
            Token::Number => Ok((self.numeral()?, 0)),
            _ => Err(self.unexpected(MONOMIAL)),
        }
    }
}
