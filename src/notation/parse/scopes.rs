//! The check of a finished tree for names that mean nothing, or two things.

use super::{Fault, Parsed};
use crate::notation::{Expr, ExprKind, Function, Node, Span};

/// Checks that every variable is in scope, that no binder hides one, and that every logarithm has a base.
pub(super) fn check_scopes(node: Node<'_>, scope: &mut Vec<String>, mut span: Span) -> Parsed<()> {
    if let Node::Expr(expr) = node {
        span = if expr.span.end > 0 { expr.span } else { span };
        match &expr.kind {
            ExprKind::Variable(name) if !scope.contains(name) => {
                let message = format!("`{name}` is not defined; give it a value, as in `{name} = sqrt(2)`, or a range");
                return Err(Fault::new(span, message));
            }
            ExprKind::Call(Function::Log, arguments) if arguments.len() == 1 => {
                return Err(Fault::new(span, "a logarithm needs a base, as in `log_2(n)` or `log(n)/log(phi)`"));
            }
            _ => {}
        }
    }
    let children = node.children();
    let Some(variable) = node.binds() else {
        return children.into_iter().try_for_each(|child| check_scopes(child, scope, span));
    };
    if scope.iter().any(|name| name == variable) {
        return Err(Fault::new(span, format!("`{variable}` is already a variable here; choose another letter")));
    }
    // The bounds of a range lie outside its variable's scope.
    let is_where = matches!(node, Node::Expr(Expr { kind: ExprKind::Where { .. }, .. }));
    let (bounds, bodies) = children.split_at(if is_where { 0 } else { children.len() - 1 });
    if bounds.iter().flat_map(|bound| bound.descendants()).any(|inner| inner.binds() == Some(variable)) {
        return Err(Fault::new(span, format!("`{variable}` is used again in its own range; choose another letter")));
    }
    bounds.iter().try_for_each(|&child| check_scopes(child, scope, span))?;
    scope.push(variable.to_owned());
    bodies.iter().try_for_each(|&child| check_scopes(child, scope, span))?;
    scope.pop();
    Ok(())
}
