namespace Sidelobe.Core.Claims

open Sidelobe.Core.Algebra

/// What a claim can say of the cells of a zone.
[<NoComparison; NoEquality>]
type internal CellCondition =
    | Vanishes
    | PeakAtMost of Surd
    | PeakExactly of Surd
    /// Each allowed value has a real and an imaginary part.
    | ValuesIn of (Surd * Surd) list
    | MagnitudesIn of Surd list
    /// The level is the sum of the squared magnitudes, with repeats a period away counted once.
    | LevelAtMost of Surd
    | LevelExactly of Surd
