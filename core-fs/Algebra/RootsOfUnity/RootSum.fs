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

    let internal ofGaussian (real: bigint) (imaginary: bigint) : RootSum =
        Terms.collect 4L [| 0L; 1L |] [| real; imaginary |]

    /// The root of unity w_order^k.
    let root (order: int64) (k: int64) : RootSum = ofExponents order [| k |]

    /// Each exponent of w_(x.Order), rising, with its coefficient.
    let terms (x: RootSum) : (int64 * bigint)[] = Array.zip x.Exponents x.Coefficients

    let add (x: RootSum) (y: RootSum) : RootSum = Terms.add x y

    let scale (factor: bigint) (x: RootSum) : RootSum = Terms.scale factor x

    let negate (x: RootSum) : RootSum = -x

    /// x - y.
    let subtract (x: RootSum) (y: RootSum) : RootSum = x - y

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

    /// The exact sign of |x| - |y|.
    let compareMagnitudes (x: RootSum) (y: RootSum) : int = Magnitude.compareWith x y

    /// |x|^2, when that is a rational integer.
    let squaredMagnitude (x: RootSum) : bigint option = Magnitude.integerSquare x

    /// The value in doubles, with an error below 2^-40 of its magnitude however much the terms cancel.
    let toComplex (x: RootSum) : Complex = Magnitude.value x

    /// x to a power of 0 or more.
    let rec power (exponent: int) (x: RootSum) : RootSum =
        if exponent < 0 then Argument.refuse "exponent" "0 or more" exponent
        elif exponent = 0 then ofInteger BigInteger.One
        elif exponent = 1 then x
        elif exponent % 2 = 1 then multiply x (power (exponent - 1) x)
        else power (exponent / 2) (multiply x x)

    /// The conjugate under w -> w^k, for k coprime to the order.
    let galois (k: int64) (x: RootSum) : RootSum =
        if Integers.gcd (k % x.Order) x.Order <> 1L then
            Argument.refuse "k" $"coprime to the order {x.Order}" k

        Galois.apply k x

    /// x as a rational integer, when it is one.
    let tryInteger (x: RootSum) : bigint option =
        let mean = Galois.mean x

        if mean.IsInteger && equal x (ofInteger mean.Numerator) then
            Some mean.Numerator
        else
            None

    let private inField (most: int64) (order: int64) (x: RootSum) : unit =
        Argument.within "order" 1L most order

        if order % x.Order <> 0L then
            Argument.refuse "order" $"a multiple of the sum's order {x.Order}" order

    /// The sum of the phi(order) conjugates of x in Q(w_order).
    let trace (order: int64) (x: RootSum) : bigint =
        inField Argument.Largest order x
        (Galois.mean x * Rational(bigint (Integers.totient order))).Numerator

    /// The product of the phi(order) conjugates of x in Q(w_order), for an order up to 4096.
    let norm (order: int64) (x: RootSum) : bigint =
        inField 4096L order x
        BigInteger.Pow(Galois.norm x, int (Integers.totient order / Integers.totient x.Order))

    /// The unique coefficients of x on 1, w, ..., w^(phi(order) - 1), for an order up to 16384.
    let coordinates (order: int64) (x: RootSum) : bigint[] =
        inField 16384L order x
        Galois.coordinates order x

    /// The minimal polynomial of w_order, from its constant term up, for an order up to 2^24.
    let cyclotomicPolynomial (order: int64) : bigint[] =
        Argument.within "order" 1L (1L <<< 24) order
        Galois.polynomial order

    /// An exact, short form where one is found: real and imaginary parts that are each a + b sqrt(c), as in
    /// "3 sqrt(3) i"; a square root times a root of unity, as in "sqrt(7) w_28^3"; or up to four terms.
    let describe (x: RootSum) : string option = Readable.describe x

    /// The sum of them all.
    let sum (values: RootSum seq) : RootSum =
        let parts = Seq.toArray values
        let order = parts |> Array.fold (fun n x -> Terms.commonOrder n x.Order) 1L
        Terms.collect order (Array.collect (Terms.exponentsIn order) parts) (parts |> Array.collect _.Coefficients)
