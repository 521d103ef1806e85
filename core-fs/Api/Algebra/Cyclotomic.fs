namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Numerics
open Sidelobe.Core.Algebra

/// <summary>An exact cyclotomic integer: a sum of roots of unity w_n = exp(2 pi i / n), for n up to 2^62.</summary>
[<Sealed>]
type CyclotomicInteger internal (value: RootSum) =
    /// <summary>A rational integer.</summary>
    new(integer: BigInteger) = CyclotomicInteger(RootSum.ofInteger integer)

    member internal _.Value: RootSum = value

    static member internal Of(name: string, x: CyclotomicInteger) : RootSum = (Argument.given name x).Value

    /// <summary>The root of unity w_order^k.</summary>
    static member Root(order: int64, k: int64) : CyclotomicInteger = CyclotomicInteger(RootSum.root order k)

    /// <summary>The sum of w_order^e over the exponents.</summary>
    static member SumOfRoots(order: int64, exponents: int64[]) : CyclotomicInteger =
        CyclotomicInteger(RootSum.ofExponents order (Argument.given (nameof exponents) exponents))

    /// <summary>The sum of coefficients[k] w_order^exponents[k].</summary>
    static member SumOfRoots(order: int64, exponents: int64[], coefficients: BigInteger[]) : CyclotomicInteger =
        Argument.given (nameof coefficients) coefficients
        |> RootSum.ofTerms order (Argument.given (nameof exponents) exponents)
        |> CyclotomicInteger

    /// <summary>The least order that the stored terms can be written in.</summary>
    member _.Order: int64 = value.Order

    /// <summary>Whether the value is exactly zero.</summary>
    member _.IsZero: bool = RootSum.isZero value

    /// <summary>The magnitude, correctly rounded to nine significant digits; 0 only for zero.</summary>
    member _.Magnitude: float = RootSum.magnitude value

    /// <summary>The squared magnitude, or null when it is no rational integer.</summary>
    member _.SquaredMagnitude: Nullable<BigInteger> =
        Option.toNullable (RootSum.squaredMagnitude value)

    /// <summary>The complex conjugate.</summary>
    member _.Conjugate() : CyclotomicInteger =
        CyclotomicInteger(RootSum.conjugate value)

    /// <summary>The conjugate under w -> w^k, for k coprime to the order.</summary>
    member _.Conjugate(k: int64) : CyclotomicInteger =
        CyclotomicInteger(RootSum.galois k value)

    /// <summary>The value to a power of 0 or more.</summary>
    member _.Power(exponent: int) : CyclotomicInteger =
        CyclotomicInteger(RootSum.power exponent value)

    /// <summary>The product of the conjugates in Q(w_order), for an order up to 4096.</summary>
    member _.Norm(order: int64) : BigInteger = RootSum.norm order value

    /// <summary>The sum of the conjugates in Q(w_order).</summary>
    member _.Trace(order: int64) : BigInteger = RootSum.trace order value

    /// <summary>The unique coefficients on 1, w, ..., w^(phi(order) - 1), for an order up to 16384.</summary>
    member _.Coordinates(order: int64) : BigInteger[] = RootSum.coordinates order value

    /// <summary>The exact sign of |this| - (a + b sqrt(c)) / denominator.</summary>
    member _.CompareMagnitude(a: BigInteger, b: BigInteger, c: BigInteger, denominator: BigInteger) : int =
        if c.Sign < 0 then
            Argument.refuse (nameof c) "0 or more" c

        RootSum.compareMagnitude { A = Rational(a, denominator); B = Rational(b, denominator); C = Rational c } value

    /// <summary>The exact sign of |this| - |other|.</summary>
    member _.CompareMagnitude(other: CyclotomicInteger) : int =
        RootSum.compareMagnitudes value (CyclotomicInteger.Of(nameof other, other))

    /// <summary>The value in doubles, with an error below 2^-40 of its magnitude.</summary>
    member _.ToComplex() : Complex = RootSum.toComplex value

    /// <summary>A closed form such as <c>3 sqrt(3) i</c> where one is found, and otherwise the first terms.</summary>
    override _.ToString() : string =
        RootSum.describe value |> Option.defaultWith value.ToString

    /// <summary>Whether the values are equal, however they are written.</summary>
    override _.Equals(other: objnull) : bool =
        match other with
        | :? CyclotomicInteger as other -> RootSum.equal value other.Value
        | _ -> false

    /// <summary>A hash of the value, the same however it is written.</summary>
    override _.GetHashCode() : int = (Galois.mean value).GetHashCode()

    interface IEquatable<CyclotomicInteger> with
        member this.Equals(other: CyclotomicInteger | null) : bool = this.Equals(box other)

    /// <summary>Whether the values are equal.</summary>
    static member op_Equality(x: CyclotomicInteger | null, y: CyclotomicInteger | null) : bool = Object.Equals(x, y)

    /// <summary>Whether the values differ.</summary>
    static member op_Inequality(x: CyclotomicInteger | null, y: CyclotomicInteger | null) : bool =
        not (Object.Equals(x, y))

    /// <summary>A rational integer.</summary>
    static member op_Implicit(integer: int64) : CyclotomicInteger = CyclotomicInteger(bigint integer)

    /// <summary>The sum.</summary>
    static member (+)(x: CyclotomicInteger, y: CyclotomicInteger) : CyclotomicInteger =
        CyclotomicInteger(RootSum.add (CyclotomicInteger.Of(nameof x, x)) (CyclotomicInteger.Of(nameof y, y)))

    /// <summary>The negative.</summary>
    static member (~-)(x: CyclotomicInteger) : CyclotomicInteger =
        CyclotomicInteger(RootSum.negate (CyclotomicInteger.Of(nameof x, x)))

    /// <summary>The difference.</summary>
    static member (-)(x: CyclotomicInteger, y: CyclotomicInteger) : CyclotomicInteger = x + -y

    /// <summary>The product.</summary>
    static member (*)(x: CyclotomicInteger, y: CyclotomicInteger) : CyclotomicInteger =
        CyclotomicInteger(RootSum.multiply (CyclotomicInteger.Of(nameof x, x)) (CyclotomicInteger.Of(nameof y, y)))

/// <summary>The number sqrt(Square) exp(2 pi i Exponent / Order), in lowest terms.</summary>
[<Sealed>]
type ClosedForm internal (value: Polar) =
    /// <summary>The squared magnitude.</summary>
    member _.Square: BigInteger = value.Square

    /// <summary>The numerator of the phase in turns, from 0 to Order - 1.</summary>
    member _.Exponent: BigInteger = value.Turns.Numerator

    /// <summary>The denominator of the phase in turns.</summary>
    member _.Order: BigInteger = value.Turns.Denominator

    /// <summary>The value in doubles.</summary>
    member _.ToComplex() : Complex = Polar.toComplex value

    /// <summary>The same number as a sum of roots. The squarefree part of Square must be at most 2^24.</summary>
    member _.ToCyclotomic() : CyclotomicInteger =
        CyclotomicInteger(Polar.toRootSum value)

    /// <summary>The formula, such as <c>sqrt(3) exp(2 pi i 1/4)</c>.</summary>
    override _.ToString() : string = value.ToString()

/// <summary>Ramanujan sums, quadratic Gauss sums and the exact DFT.</summary>
[<AbstractClass; Sealed>]
type Sums =
    /// <summary>The Ramanujan sum c_q(n), where q is the modulus.</summary>
    static member Ramanujan(modulus: int64, n: int64) : int64 =
        Argument.modulus (nameof modulus) modulus
        Ramanujan.sum modulus n

    /// <summary>The Ramanujan sum c_q(n) at each point n, where q is the modulus.</summary>
    static member Ramanujan(modulus: int, points: int[]) : int[] =
        Argument.modulus (nameof modulus) (int64 modulus)

        Argument.given (nameof points) points
        |> Array.map (int64 >> Ramanujan.sum (int64 modulus) >> int)

    /// <summary>The sum of w_n^(a k^2) over k in 0..n-1, for n up to 2^62.</summary>
    static member Gauss(a: int64, n: int64) : ClosedForm = ClosedForm(Gauss.quadratic a n)

    /// <summary>The sum of w_n^(a k^2 + b k) over k in 0..n-1, for n up to 2^62.</summary>
    static member Gauss(a: int64, b: int64, n: int64) : ClosedForm = ClosedForm(Gauss.generalised a b n)

    /// <summary>X(k), the sum of x(n) w_N^(-n k), for k in 0..N-1.</summary>
    static member Dft(x: IEnumerable<CyclotomicInteger>) : CyclotomicInteger[] =
        [| for entry in Argument.given (nameof x) x -> CyclotomicInteger.Of(nameof x, entry) |]
        |> Dft.forward
        |> Array.map CyclotomicInteger
