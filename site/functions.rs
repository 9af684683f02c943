//! Puts like functions of the WebAssembly side by side, since gzip finds a repeat only within 32 kB.

use std::{cmp::Reverse, collections::VecDeque, convert::Infallible};
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionSectionReader, Parser, Payload, TypeRef};

type Result<T> = std::result::Result<T, Error<Infallible>>;

/// The bytes of code before a function that it is compared with.
const WINDOW: usize = 16_000;
/// A stretch that more functions share is always near, wherever they go.
const COMMON: usize = 60;
/// Added to a function's length, so that a tiny one does not win by one shared stretch.
const HANDICAP: usize = 100;

/// For each stretch of eight bytes that a few functions share, those functions.
fn shared_stretches(bodies: &[&[u8]]) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    for (function, body) in bodies.iter().enumerate() {
        let stretches = body.array_windows().map(|bytes| u64::from_le_bytes(*bytes));
        found.extend(stretches.map(|stretch| (stretch, function)));
    }
    found.sort_unstable();
    found.dedup();
    found
        .chunk_by(|one, other| one.0 == other.0)
        .filter(|users| (2..=COMMON).contains(&users.len()))
        .map(|users| users.iter().map(|(_, function)| *function).collect())
        .collect()
}

/// Takes next the function that shares most, for its length, with those just before it.
fn by_likeness(bodies: &[&[u8]]) -> Vec<usize> {
    let users = shared_stretches(bodies);
    let mut stretches = vec![Vec::new(); bodies.len()];
    for (stretch, functions) in users.iter().enumerate() {
        functions
            .iter()
            .for_each(|own| stretches[*own].push(stretch));
    }
    let (mut uses, mut shared) = (vec![0; users.len()], vec![0; bodies.len()]);
    let (mut order, mut window, mut bytes) = (Vec::new(), VecDeque::new(), 0);
    let mut left: Vec<usize> = (0..bodies.len()).collect();
    loop {
        let merit = |own: usize| (shared[own] << 16) / (bodies[own].len() + HANDICAP) as u64;
        let Some(at) = (0..left.len()).max_by_key(|at| (merit(left[*at]), Reverse(*at))) else {
            return order;
        };
        let next = left.remove(at);
        order.push(next);
        window.push_back(next);
        bytes += bodies[next].len();
        for stretch in &stretches[next] {
            uses[*stretch] += 1;
            if uses[*stretch] == 1 {
                users[*stretch].iter().for_each(|own| shared[*own] += 1u64);
            }
        }
        while let Some(old) = window.pop_front_if(|old| bytes > WINDOW && *old != next) {
            bytes -= bodies[old].len();
            for stretch in &stretches[old] {
                uses[*stretch] -= 1;
                if uses[*stretch] == 0 {
                    users[*stretch].iter().for_each(|own| shared[*own] -= 1);
                }
            }
        }
    }
}

struct Renumbering {
    /// The module's own functions, counted from 0, in their new order.
    order: Vec<usize>,
    /// The new index of every function. Imports come first, and stay.
    indices: Vec<u32>,
}

impl Reencode for Renumbering {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32> {
        Ok(self.indices[function as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Result<()> {
        let types: Vec<u32> = section.into_iter().collect::<wasmparser::Result<_>>()?;
        for own in &self.order {
            functions.function(types[*own]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader,
    ) -> Result<()> {
        let bodies: Vec<_> = section.into_iter().collect::<wasmparser::Result<_>>()?;
        for own in self.order.clone() {
            self.parse_function_body(code, bodies[own].clone())?;
        }
        Ok(())
    }
}

/// The same module, with its functions in an order that compresses well.
pub fn reordered(wasm: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(wasm) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let order = by_likeness(&bodies);
    let mut indices: Vec<u32> = (0..imported + order.len() as u32).collect();
    for (index, own) in (imported..).zip(&order) {
        indices[imported as usize + own] = index;
    }
    let mut module = Module::new();
    Renumbering { order, indices }.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}

#[cfg(test)]
mod tests {
    use super::*;
    use wasm_encoder::{
        EntityType, ExportKind, ExportSection, Function, ImportSection, TypeSection,
    };

    /// After one import, functions that each drop a constant and call a function. One is exported.
    fn module(functions: [(i64, u32); 3], exported: u32) -> Vec<u8> {
        let (mut types, mut imports) = (TypeSection::new(), ImportSection::new());
        let (mut declared, mut code) = (FunctionSection::new(), CodeSection::new());
        let (mut exports, mut module) = (ExportSection::new(), Module::new());
        types.ty().function([], []);
        imports.import("page", "log", EntityType::Function(0));
        exports.export("main", ExportKind::Func, exported);
        for (constant, called) in functions {
            let mut body = Function::new([]);
            body.instructions()
                .i64_const(constant)
                .drop()
                .call(called)
                .end();
            declared.function(0);
            code.function(&body);
        }
        module.section(&types).section(&imports).section(&declared);
        module.section(&exports).section(&code);
        module.finish()
    }

    #[test]
    fn like_functions_come_together_and_are_still_called() {
        let (like, other) = (i64::MAX, i64::MIN);
        assert_eq!(
            reordered(&module([(like, 2), (other, 3), (like, 0)], 2)).unwrap(),
            module([(like, 3), (like, 0), (other, 2)], 3)
        );
    }
}
