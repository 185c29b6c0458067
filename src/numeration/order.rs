//! The order in which digits are read.

use crate::automata::Acceptor;
use crate::support::limits::LimitReached;

/// Which digit is read first: the most or the least significant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Order {
    Msd,
    Lsd,
}

impl Order {
    pub fn reversed(self) -> Self {
        if self == Self::Msd { Self::Lsd } else { Self::Msd }
    }

    pub fn prefix(self) -> &'static str {
        if self == Self::Msd { "msd" } else { "lsd" }
    }

    /// Splits `lsd_fib`, `msd5`, `lsd` or `fib` into the order and the rest, which is `2` if there is none.
    pub fn split(name: &str) -> (Self, &str) {
        for order in [Self::Msd, Self::Lsd] {
            if let Some(rest) = name.strip_prefix(order.prefix()) {
                return (order, if rest.is_empty() { "2" } else { rest.strip_prefix('_').unwrap_or(rest) });
            }
        }
        (Self::Msd, name)
    }

    /// Turns an acceptor for this order into one that reads the most significant digit first, or back.
    pub(super) fn mirrored(self, acceptor: Acceptor) -> Result<Acceptor, LimitReached> {
        if self == Self::Msd { Ok(acceptor) } else { acceptor.reversed() }
    }
}
