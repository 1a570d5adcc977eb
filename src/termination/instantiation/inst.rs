//! What can be known of a term: its *inst*, as Mercury calls a state of instantiation.

use bitflags::bitflags;

use crate::syntax::Constant;

bitflags! {
    /// Facts about a term. All but `FRESH` stay true however its variables are bound later, and
    /// each includes the bits of those that it implies. They are defined by induction on the term,
    /// so no cycle runs through the parts that they speak of.
    ///
    /// Which arguments of a functor are *recursive*, like the tail of a list, and which are *items*
    /// is said by the [`TermLayout`](super::TermLayout).
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct Inst: u32 {
        /// It is bound, and so are its recursive arguments, all the way down: `[_, _]`.
        const SKELETON = 1;
        /// A skeleton whose items are skeletons: `[[_], []]`.
        const NESTED = 1 << 1 | Self::SKELETON.bits();
        const GROUND = 1 << 2 | Self::NESTED.bits();
        /// A skeleton whose items are integers.
        const INTEGER_ITEMS = 1 << 3 | Self::GROUND.bits();
        /// A skeleton whose items are integers that are not negative.
        const NATURAL_ITEMS = 1 << 4 | Self::INTEGER_ITEMS.bits();
        /// It is bound, and its arguments are what their types say, all the way down.
        const TYPED = 1 << 5;
        const INTEGER = 1 << 6 | Self::ATOMIC.bits();
        /// An unbound variable that occurs nowhere else in a call.
        const FRESH = 1 << 7;
        /// A list that ends in `[]`.
        const LIST = 1 << 8 | Self::SKELETON.bits();
        /// A skeleton whose items are `DRAWN`.
        const DRAWN_ITEMS = 1 << 9 | Self::GROUND.bits();
        /// One of finitely many terms: it is `DRAWN`, or a term of the program whose variables are.
        const FEW = 1 << 10 | Self::GROUND.bits();
        /// It is in the *pool*: the ground terms of the program and of the first call, and all within them.
        const DRAWN = 1 << 11 | Self::FEW.bits() | Self::DRAWN_ITEMS.bits();
        /// An integer that is at least 0. Each higher bit raises this floor by 1.
        const NATURAL = 1 << FLOOR_SHIFT | Self::INTEGER.bits();

        /// What is true of every constant.
        const ATOMIC = Self::NATURAL_ITEMS.bits() | Self::TYPED.bits();
        const _ = !0;
    }
}

const FLOOR_SHIFT: u32 = 12;
const HIGHEST_FLOOR: i64 = 6;

impl Inst {
    /// What any compound can have.
    pub const STRUCTURAL: [Inst; 7] = [
        Inst::SKELETON,
        Inst::NESTED,
        Inst::GROUND,
        Inst::INTEGER_ITEMS,
        Inst::NATURAL_ITEMS,
        Inst::TYPED,
        Inst::DRAWN_ITEMS,
    ];

    pub fn of_constant(constant: Constant) -> Inst {
        Inst::DRAWN
            | match constant {
                Constant::Integer(value) => Inst::integer(Some(value)),
                Constant::BigInteger(digits) => Inst::integer((!digits.starts_with('-')).then_some(HIGHEST_FLOOR)),
                Constant::Nil => Inst::ATOMIC | Inst::LIST,
                _ => Inst::ATOMIC,
            }
    }

    /// An integer that is at least `floor`.
    pub fn integer(floor: Option<i64>) -> Inst {
        let levels = floor.map_or(0, |floor| floor.clamp(-1, HIGHEST_FLOOR) + 1);
        Inst::INTEGER | Inst::from_bits_retain(((1 << levels) - 1) << FLOOR_SHIFT)
    }

    pub fn floor(self) -> Option<i64> {
        (self.bits() >> FLOOR_SHIFT).checked_ilog2().map(|level| i64::from(level).min(HIGHEST_FLOOR))
    }

    /// Nearly the same inst, in terms that mean the same under every layout, if there is one.
    pub fn under_any_layout(self) -> Option<Inst> {
        match self {
            _ if self == Inst::FRESH || self.is_empty() || self.contains(Inst::INTEGER) => Some(self),
            _ if self.contains(Inst::GROUND | Inst::LIST) => Some(self & (Inst::NATURAL_ITEMS | Inst::LIST)),
            _ => self.contains(Inst::GROUND).then_some(Inst::GROUND),
        }
    }

    /// What is handed from one routine to another. Higher floors would only multiply the patterns.
    pub fn coarse(self) -> Inst {
        self & (Inst::integer(Some(1)) | Inst::LIST)
    }
}
