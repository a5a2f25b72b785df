//! Settles which name is the variable, and what the others mean.

use super::Fault;
use super::series::basis_function;
use super::token::{Function, NO_VARIABLE, Placed, Token};
use crate::arithmetic::Elementary;
use crate::io::text::{is_one_of, quoted};

/// Names that would be wrong to take for a variable.
const UNSUPPORTED: &str = "sin cos tan sinh cosh tanh exp log ln abs cbrt inf infinity infty nan pm mp dots ldots cdots sum prod";

/// What a name means wherever it stands. `is_call` says whether a bracket follows it.
fn fixed_meaning(name: &str, is_call: bool) -> Option<Token> {
    let function = match name.to_ascii_lowercase().as_str() {
        "pi" | "m_pi" => return Some(Token::Pi),
        "imaginaryi" => return Some(Token::ImaginaryUnit),
        "sqrt" | "sqrtf" | "dsqrt" => Function::SquareRoot,
        "cbrt" if is_call => Function::CubeRoot,
        "exp" if is_call => Function::Elementary(Elementary::Exp),
        "log" | "ln" if is_call => Function::Elementary(Elementary::Log),
        "sin" if is_call => Function::Elementary(Elementary::Sin),
        "cos" if is_call => Function::Elementary(Elementary::Cos),
        "tan" if is_call => Function::Tangent,
        "pow" | "powf" | "power" if is_call => Function::Power,
        "rational" | "fraction" if is_call => Function::Rational,
        "complex" | "cmplx" if is_call => Function::Complex,
        "float" | "integer" | "double" | "dble" | "decimal" | "mpf" | "big" | "sym" if is_call => {
            Function::Identity
        }
        _ => return None,
    };
    Some(Token::Function(function))
}

/// Whether a name can be a variable or a function of the user's.
pub(super) fn is_free(name: &str) -> bool {
    fixed_meaning(name, true).is_none()
        && !is_one_of(name, UNSUPPORTED)
        && !is_one_of(name, "i m_sqrt2")
}

/// The tokens without any [`Token::Name`], and the variable if there is one.
/// `stated` is its name if the caller or the statement gives it, and `is_certain` says that the caller did.
pub(super) fn resolve(
    tokens: &[Placed],
    source: &[char],
    stated: Option<&str>,
    is_certain: bool,
) -> Result<(Vec<Placed>, Option<String>), Fault> {
    let has_name = |wanted: &dyn Fn(&str) -> bool| {
        stated.is_some_and(wanted)
            || tokens.iter().any(|(token, _)| matches!(token, Token::Name(name) if wanted(name)))
    };
    // Python's `2j`, Julia's `im` and SymPy's `S(1)` have these meanings only beside another variable.
    let has_other = has_name(&|name| {
        is_free(name)
            && !["j", "im", "S"].contains(&name)
            && !name.chars().all(|c| "ijI".contains(c))
    });
    let is_im_imaginary = has_other && !has_name(&|name| name == "m");
    let (mut resolved, mut variable) = (Vec::with_capacity(tokens.len()), stated.map(String::from));
    let has_other_than_basis = has_name(&|name| {
        is_free(name) && basis_function(name).is_none() && !name.chars().all(|c| "ijI".contains(c))
    });
    // Beside another variable, e is Euler's number.
    let is_e = |name: &str| ["e", "E"].contains(&name);
    let has_other_than_e = has_name(&|name| {
        is_free(name)
            && !["M_E", "S", "im"].contains(&name)
            && !name.chars().all(|c| "ijIeE".contains(c))
    });
    let (mut rest, mut eulers) = (tokens.iter().enumerate(), None);
    while let Some((index, (token, place))) = rest.next() {
        let Token::Name(name) = token else {
            resolved.push((token.clone(), *place));
            continue;
        };
        if name == "M_SQRT2" {
            resolved.extend(
                [Token::Function(Function::SquareRoot), Token::Number("2".into())]
                    .map(|token| (token, *place)),
            );
            continue;
        }
        let after = &tokens[index + 1..];
        if name == "M_E" || (is_e(name) && has_other_than_e && stated != Some(name)) {
            if is_e(name)
                && matches!(tokens[..index], [.., (Token::Number(_), _)])
                && matches!(after, [(Token::Sign('+' | '-'), _), (Token::Number(_), _), ..])
            {
                return Err(Fault::about(
                    *place,
                    name,
                    "may be Euler's number, or start an exponent; put `*` before it, or remove the spaces",
                ));
            }
            let exp = Token::Function(Function::Elementary(Elementary::Exp));
            let call = [exp, Token::Sign('('), Token::Number("1".into()), Token::Sign(')')];
            resolved.extend(call.map(|token| (token, *place)));
            eulers = Some(name.as_str());
            continue;
        }
        if let [(Token::Number(base), _), (Token::Sign('('), _), ..] = after
            && name.eq_ignore_ascii_case("log")
            && source.get(*place + name.len()).is_some_and(char::is_ascii_digit)
            && let Some(base) = ["2", "10"].into_iter().find(|known| known == base)
        {
            resolved.push((Token::Function(Function::Logarithm(base)), *place));
            rest.next();
            continue;
        }
        let meaning = match name.as_str() {
            _ if is_certain && stated == Some(name) => Some(Token::Variable),
            "im" if is_im_imaginary => Some(Token::ImaginaryUnit),
            "S" if has_other
                && matches!(
                    after,
                    [(Token::Sign('('), _), (Token::Number(_), _), (Token::Sign(')'), _), ..]
                ) =>
            {
                Some(Token::Function(Function::Identity))
            }
            _ if has_other_than_basis
                && basis_function(name).is_some()
                && matches!(after, [(Token::Sign('('), _), ..]) =>
            {
                basis_function(name).map(Token::Function)
            }
            _ => fixed_meaning(name, matches!(after, [(Token::Sign('('), _), ..])),
        };
        if let Some(meaning) = meaning {
            resolved.push((meaning, *place));
        } else {
            let follows_number =
                source[..*place].last().is_some_and(|&c| c.is_ascii_digit() || c == '.');
            let is_call = matches!(after, [(Token::Sign('('), _), ..]);
            if is_call && is_one_of(name, "zeros ones array asarray") {
                return Err(Fault::about(
                    *place,
                    name,
                    "makes a list, which is no part of an expression; write its numbers out",
                ));
            }
            // In Python and MATLAB `2j` is one number.
            let is_unit =
                (name == "j" && has_other) || (name == "i" && stated == Some(NO_VARIABLE));
            let is_torn = matches!(after, [(Token::Sign('^'), _), ..])
                || matches!(tokens[..index], [.., (Token::Sign(')'), _), (Token::Sign('/'), _), _]);
            if follows_number && is_unit && is_torn {
                return Err(Fault::about(
                    *place,
                    name,
                    "may be a part of the number before it, or a factor; put brackets around one of them",
                ));
            }
            variable_or_product(
                name,
                *place,
                follows_number && has_other,
                &mut variable,
                &mut resolved,
            )?;
        }
    }
    if !is_certain {
        refuse_doubtful_exponent(&resolved, variable.as_deref())?;
    }
    if let Some(name) = eulers.filter(|&name| variable.as_deref() == Some(name)) {
        return Err(Fault::about(
            0,
            name,
            "may be the variable or Euler's number; write that as exp(1)",
        ));
    }
    if let Some(name) = eulers
        && let Some((Token::Number(spelling), place)) = resolved.iter().find(
            |(token, _)| matches!(token, Token::Number(it) if is_e(name) && it.contains(['+', '-'])),
        )
    {
        return Err(Fault::about(*place, spelling, "may be one number, or hold Euler's number; write that as exp(1)"));
    }
    Ok((resolved, variable))
}

fn variable_or_product(
    word: &str,
    start: usize,
    is_j_imaginary: bool,
    variable: &mut Option<String>,
    tokens: &mut Vec<Placed>,
) -> Result<(), Fault> {
    if fixed_meaning(word, true).is_some() && is_one_of(word, UNSUPPORTED) {
        return Err(Fault::about(start, word, "needs brackets around its argument; add them"));
    } else if is_one_of(word, UNSUPPORTED) {
        return Err(Fault::about(
            start,
            word,
            "is not exact, or no part of a polynomial; write a decimal or a fraction",
        ));
    }
    let is_unit = |letter: char| matches!(letter, 'i' | 'I') || (letter == 'j' && is_j_imaginary);
    // `ix` and `xx` are products. `xi` alone may be Greek, so it is one only where x is known.
    let letter = word.chars().find(|&letter| !is_unit(letter));
    let is_product = word.chars().all(|c| is_unit(c) || Some(c) == letter)
        && (word != "xi" || variable.as_deref() == Some("x"))
        && variable.as_deref() != Some(word);
    let own = if is_product { letter.map(String::from) } else { Some(word.to_string()) };
    if let Some(own) = own
        && *variable.get_or_insert_with(|| own.clone()) != own
    {
        if variable.as_deref() == Some(NO_VARIABLE) {
            return Err(Fault::about(start, word, "is not a number; write its value"));
        }
        let first = quoted(variable.as_deref().unwrap_or_default());
        return Err(Fault::about(
            start,
            &own,
            format_args!(
                "is a second variable beside {first}; use one, and write i for the imaginary unit and `*` between names"
            ),
        ));
    }
    if is_product {
        tokens.extend(word.chars().zip(start..).map(|(c, place)| {
            (if is_unit(c) { Token::ImaginaryUnit } else { Token::Variable }, place)
        }));
    } else {
        tokens.push((Token::Variable, start));
    }
    Ok(())
}

/// In the variable e, `2e+1` may be 20 or 2·e + 1. So it may in an equation that has no other variable.
fn refuse_doubtful_exponent(tokens: &[Placed], variable: Option<&str>) -> Result<(), Fault> {
    let is_equation = tokens.iter().any(|(token, _)| matches!(token, Token::Sign('=' | '≡')));
    for (token, place) in tokens {
        if let Token::Number(spelling) = token
            && let Some(sign) = spelling.find(['+', '-'])
            && variable.map_or(is_equation, |name| name == &spelling[sign - 1..sign])
        {
            return Err(Fault::about(
                *place,
                spelling,
                "may be one number, or hold the variable; set `ExpressionReader::variable` to that letter if it does, or else rename the variable",
            ));
        }
    }
    Ok(())
}
