//! The stable code of each diagnostic.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Code {
    // Errors that give exit status 2.
    SyntaxError,
    UnreadableFile,
    /// The rewritten program did not pass its second check: a bug in blockgen.
    InternalError,
    // Errors that give exit status 1.
    /// A goal needs a variable that nothing in the clause produces.
    NoProducer,
    /// Goals need each other's results.
    CyclicDataflow,
    /// The producer stands on the far side of a barrier.
    BarrierInTheWay,
    /// A goal runs before its input exists and nothing makes it wait.
    CalledTooSoon,
    /// A goal runs early but cannot safely do so: it is impure, or would bind its input.
    CannotWait,
    /// A goal runs early but may loop on partial input.
    NotRobust,
    /// A waiting goal watches the output of a goal that cuts.
    WatchedCut,
    /// A goal may start before its guard has finished.
    GuardOvertaken,
    /// A block declaration holds a call for ever in a declared mode.
    WaitsForever,
    /// No block declaration fits two modes at once.
    ModeConflict,
    /// No single order serves all modes.
    NoOrder,
    /// Arithmetic on something that is not a number.
    TypeError,
    /// A directive runs at load time, before SWI-Prolog switches blocks on.
    DirectiveWithoutBlocks,
    // Warnings.
    TerminationUnknown,
    NotAnalysed,
    RedundantBlock,
    /// A block declaration that SWI-Prolog ignores: after the first clause, or on grammar rules.
    IgnoredBlock,
    /// A `%!` header, type declaration or pragma that does not parse or names no predicate.
    BadSignature,
    /// A clause leaves an output unbound, or gives it another type than declared.
    BrokenPromise,
    AnswerOrderChanged,
    SearchBudget,
    NoSignatures,
}
