namespace Sidelobe.Core.Algebra

open System
open System.Numerics

/// Numerical values of a sum of roots, each with a derived bound on its error.
[<RequireQualifiedAccess>]
module internal Enclosure =
    /// The unit roundoff u = 2^-53.
    [<Literal>]
    let private Roundoff = 1.1102230246251565e-16

    /// What rounding took from sum = a + b, exactly (Knuth's two-sum).
    let inline private lost (a: float) (b: float) (sum: float) : float =
        let part = sum - a
        (a - (sum - part)) + (b - part)

    /// The value in doubles, and a radius that covers the error of the value and of its magnitude.
    // In units of u times the weight: 2 for a coefficient, 6 for a root, 1 for their product, 1 + n^2 u for the
    // compensated sum of n terms (Ogita, Rump and Oishi, "Accurate sum and dot product"), 2 for the magnitude, and 1
    // for adding the radius to it. That is 13; the rest covers second-order terms.
    let estimate (x: RootSum) : struct (Complex * float) =
        let mutable sum = Complex.Zero
        let mutable carry = Complex.Zero
        let mutable weight = 0.0

        for k in 0 .. x.Count - 1 do
            let c = float x.Coefficients[k]
            let root = Roots.unit x.Order x.Exponents[k]
            let re, im = c * root.Real, c * root.Imaginary
            let next = sum + Complex(re, im)

            carry <-
                carry
                + Complex(lost sum.Real re next.Real, lost sum.Imaginary im next.Imaginary)

            sum <- next
            weight <- weight + abs c

        struct (sum + carry, weight * Roundoff * (16.0 + 2.0 * float x.Count * float x.Count * Roundoff))

    /// Doubles below and above the magnitude.
    let magnitude (x: RootSum) : struct (float * float) =
        let struct (value, radius) = estimate x
        let size = Floats.size value

        if Double.IsFinite(size + radius) then
            struct (size - radius, size + radius)
        else
            struct (0.0, infinity)

    /// A complex number times 2^precision.
    [<Struct>]
    type private Fixed = { Re: bigint; Im: bigint }

    let private times (precision: int) (a: Fixed) (b: Fixed) : Fixed =
        { Re = (a.Re * b.Re - a.Im * b.Im) >>> precision
          Im = (a.Re * b.Im + a.Im * b.Re) >>> precision }

    let private plus (a: Fixed) (b: Fixed) : Fixed = { Re = a.Re + b.Re; Im = a.Im + b.Im }

    /// exp(2 pi i / order) by Machin's formula and Taylor's series, within 2^12 * precision units of the last place.
    let private firstRoot (precision: int) (order: int64) : Fixed =
        let one = BigInteger.One <<< precision

        let arccot (n: int) =
            let rec series (sum: bigint) (power: bigint) (k: int) =
                if power.IsZero then
                    sum
                else
                    series (sum + power / bigint k) (power / bigint (-n * n)) (k + 2)

            series BigInteger.Zero (one / bigint n) 1

        let angle = (32I * arccot 5 - 8I * arccot 239) / bigint order

        let rec series (sum: Fixed) (term: Fixed) (k: int) =
            if term.Re.IsZero && term.Im.IsZero then
                sum
            else
                let next (part: bigint) =
                    bigint part.Sign * ((abs part * angle) >>> precision) / bigint k

                series (plus sum term) { Re = -(next term.Im); Im = next term.Re } (k + 1)

        series { Re = 0I; Im = 0I } { Re = one; Im = 0I } 1

    /// The sum, digit by digit of its exponents: terms that share their leading digits share one product.
    let private evaluate (precision: int) (x: RootSum) : Fixed =
        let width = Math.Clamp(BitOperations.Log2(uint32 x.Count) / 2 + 1, 1, 12)
        let levels = BitOperations.Log2(uint64 x.Order) / width + 1

        let powersOf (root: Fixed) =
            Array.create (1 <<< width) root
            |> Array.scan (times precision) { Re = BigInteger.One <<< precision; Im = 0I }

        let tables =
            Array.create (levels - 1) ()
            |> Array.scan (fun table () -> powersOf (Array.last table)) (powersOf (firstRoot precision x.Order))

        let rec sum (level: int) (first: int) (stop: int) : Fixed =
            let digit k =
                int (x.Exponents[k] >>> level * width) &&& ((1 <<< width) - 1)

            let mutable total = { Re = 0I; Im = 0I }
            let mutable start = first

            for k in first + 1 .. stop do
                if k = stop || digit k <> digit start then
                    let root, c = tables[level][digit start], x.Coefficients[start]

                    let part =
                        if level = 0 then
                            { Re = c * root.Re; Im = c * root.Im }
                        else
                            times precision root (sum (level - 1) start k)

                    total <- plus total part
                    start <- k

            total

        sum (levels - 1) 0 x.Count

    /// The real and imaginary parts times 2^bits, each within 2 of the truth.
    // The power w^e is a product of e copies of the first root, so it is off by less than order * 2^13 * precision
    // units; the products of partial sums add under 2^7 units for each term. The guard bits hold both, times the
    // weight, for any precision below 2^30.
    let scaled (bits: int) (x: RootSum) : bigint * bigint =
        let guard =
            int ((Terms.weight x).GetBitLength()) + BitOperations.Log2(uint64 x.Order) + 48

        let value = evaluate (bits + guard) x
        value.Re >>> guard, value.Im >>> guard

    /// Rationals below and above the squared magnitude, from parts that are within 2^(1 - bits).
    let square (bits: int) (x: RootSum) : Rational * Rational =
        let re, im = scaled bits x

        let bound (slack: bigint) =
            let a, b = max 0I (abs re + slack), max 0I (abs im + slack)
            Rational(a * a + b * b, BigInteger.One <<< 2 * bits)

        bound -2I, bound 2I
