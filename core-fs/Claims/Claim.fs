namespace Sidelobe.Core.Claims

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// What can be said of a set.
[<NoComparison; NoEquality>]
type Claim =
    /// Every cell of the region is zero. Perfect and complementary sets are cases of this.
    | Zero of Region
    /// No cell of the region exceeds the limit in magnitude.
    | Peak of Region * limit: Surd
    /// No row is a cyclic shift of another times a nonzero constant.
    | Distinct
    /// The periodic correlation of the first two rows takes no other values than these. For exact sets.
    | PairValues of allowed: int64 list
    /// Every row's DFT is zero at each bin that the condition picks.
    | SpectralNull of isNull: (int -> bool)
    /// The DFT of row n at bin k is sqrt(L) exp(2 pi i (exponent n k) / order).
    | FlatSpectrum of order: int64 * exponent: (int -> int -> int64)

/// A claim about one set, with its name and its text. The text has numbers in place of parameters.
[<NoComparison; NoEquality>]
type Statement = { Property: string; Text: string; Claim: Claim }

/// How much a verdict can be trusted.
type Evidence =
    | Proof
    /// A false claim passes with probability at most 2^-bits.
    | Probable of bits: int
    /// Floating point: each magnitude is within the radius of the one reported.
    | Numeric of radius: float
