namespace Sidelobe.Core.Algebra

open System.Numerics

/// The cyclotomic integers, as sums of roots of unity. Every comparison here is exact.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RootSum =
    let ofInteger (value: bigint) : RootSum = Terms.constant value

    /// The sum of counts[e] w^e, where the order of w is the number of counts.
    let ofCounts (counts: int64[]) : RootSum =
        Argument.modulus "The number of counts" counts.LongLength
        Terms.ofCounts counts

    /// The sum of coefficients[k] w_order^exponents[k]. Exponents may repeat, and are taken modulo the order.
    let ofTerms (order: int64) (exponents: int64[]) (coefficients: bigint[]) : RootSum =
        Argument.modulus "order" order
        Argument.count "coefficients" exponents.Length coefficients
        Terms.collect order exponents coefficients

    /// The sum of w_order^e over the exponents, which may repeat and are taken modulo the order.
    let ofExponents (order: int64) (exponents: int64[]) : RootSum =
        Argument.modulus "order" order

        if Terms.isDense order exponents.LongLength then
            let counts = Array.zeroCreate<int64> (int order)

            for e in exponents do
                let at = int (Integers.modulo e order)
                counts[at] <- counts[at] + 1L

            Terms.ofCounts counts
        else
            Terms.collect order exponents (Array.create exponents.Length BigInteger.One)

    /// The root of unity w_order^k.
    let root (order: int64) (k: int64) : RootSum = ofExponents order [| k |]

    /// Each exponent of w_(x.Order), rising, with its coefficient.
    let terms (x: RootSum) : (int64 * bigint)[] = Array.zip x.Exponents x.Coefficients

    let add (x: RootSum) (y: RootSum) : RootSum = Terms.add x y

    let scale (factor: bigint) (x: RootSum) : RootSum = Terms.scale factor x

    let negate (x: RootSum) : RootSum = scale BigInteger.MinusOne x

    /// x - y.
    let subtract (x: RootSum) (y: RootSum) : RootSum = add x (negate y)

    let multiply (x: RootSum) (y: RootSum) : RootSum = Terms.multiply x y

    /// The complex conjugate.
    let conjugate (x: RootSum) : RootSum = Terms.mapExponents (~-) x

    let isZero (x: RootSum) : bool = Vanishing.isZero x

    /// Whether the two have the same value.
    let equal (x: RootSum) (y: RootSum) : bool = isZero (subtract x y)

    /// |x| correctly rounded to nine significant digits, half-way cases to even, as the double nearest that decimal.
    /// It is 0.0 only for zero: a magnitude below the range of doubles gives the least positive double.
    let magnitude (x: RootSum) : float = Magnitude.rounded x

    /// The exact sign of |x| - limit. Apply it to the limit once to compare many sums.
    let compareMagnitude (limit: Surd) : RootSum -> int = Magnitude.compare limit

    /// |x|^2, when that is a rational integer.
    let squaredMagnitude (x: RootSum) : bigint option = Magnitude.integerSquare x

    /// The value in doubles, with an error below 2^-40 of its magnitude however much the terms cancel.
    let toComplex (x: RootSum) : Complex = Magnitude.value x
