namespace Sidelobe.Core.Algebra

/// The real number A + B sqrt(C), with C >= 0: the form of a limit whose ties can be decided exactly.
[<NoComparison>]
type Surd = { A: Rational; B: Rational; C: Rational }

[<RequireQualifiedAccess>]
module Surd =
    let ofRational (value: Rational) : Surd =
        { A = value; B = Rational.Zero; C = Rational.Zero }

    let ofInteger (value: bigint) : Surd = ofRational (Rational value)

    /// The square root of a rational that is not negative.
    let sqrtOf (value: Rational) : Surd =
        { A = Rational.Zero; B = Rational.One; C = value }

    /// The exact sign: -1, 0 or 1.
    let sign (x: Surd) : int =
        let root = if x.C.Sign = 0 then 0 else x.B.Sign

        if root = 0 || x.A.Sign = root then x.A.Sign
        elif x.A.Sign = 0 then root
        else x.A.Sign * (x.A * x.A - x.B * x.B * x.C).Sign

    let square (x: Surd) : Surd =
        { A = x.A * x.A + x.B * x.B * x.C; B = (x.A + x.A) * x.B; C = x.C }

    /// The value as a double, with a relative error below 2^-48: terms of opposite sign are never subtracted.
    let toFloat (x: Surd) : float =
        let root = x.B.ToDouble() * sqrt (x.C.ToDouble())

        if x.A.Sign * x.B.Sign >= 0 || x.C.Sign = 0 then
            x.A.ToDouble() + root
        else
            (x.A * x.A - x.B * x.B * x.C).ToDouble() / (x.A.ToDouble() - root)
