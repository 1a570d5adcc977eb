//! Goals that run however little is bound, in place of those that cannot.
//!
//! | module | for | writes |
//! | --- | --- | --- |
//! | `sums` | a sum that must be solved for one of its terms | `succ/2`, `plus/3` |
//! | `solver` | other integer arithmetic that must run backwards, or ahead of the recursion that it bounds | CLP(FD) |
//! | `disequality` | a disequality that must run ahead of its producer | `dif/2` |

mod disequality;
mod integers;
mod solver;
mod sums;

use super::addition::{Ailment, Offer};

/// The plainest first.
pub fn offer<'p>(ailment: &Ailment<'_, 'p>) -> Vec<Offer<'p>> {
    [disequality::offer(ailment), sums::offer(ailment)].into_iter().flatten().chain(solver::offer(ailment)).collect()
}

pub use solver::offer_order;
