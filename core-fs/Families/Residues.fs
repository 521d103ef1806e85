namespace Sidelobe.Core.Families

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// Sequences made from the quadratic character of a prime field.
[<RequireQualifiedAccess>]
module internal Residues =
    let private legendre (p: int) : SequenceSet * string =
        Rows.single 2 p (fun () -> Integers.byLegendre (0, 0, 1) p),
        (if p % 4 = 3 then "peak(L) <= 1" else "peak(L) <= 3")

    let private weil (p: int) : SequenceSet * string =
        let bits = lazy (Integers.byLegendre (1, 0, 0) p)

        let fill (index: int) (row: int[]) =
            bits.Value.CopyTo(row, 0)
            Rows.accumulate 2 bits.Value (index + 1) row

        Rows.polyphase 2 (checkedSize p (float (p / 2))) p fill, "peak(L) <= 5 + 2*sqrt(p)"

    let private sidelnikov (p: int) : SequenceSet * string =
        let compute () =
            let bits = Integers.byLegendre (0, 0, 1) p

            Rows.powers p (int (Integers.primitiveRoot (int64 p)))
            |> Array.map (fun x -> bits[Rows.plus p x 1])

        Rows.single 2 (p - 1) compute, (if p % 4 = 3 then "peak(L) <= 2" else "peak(L) <= 4")

    /// Each part of an entry takes at most six correctly rounded operations on positive numbers, so it is within
    /// 6 * 2^-53 of its value, and the entry within 1e-15.
    let private bjorck (p: int) : SequenceSet * string =
        let n = float p
        let root = sqrt n

        let values =
            if p % 4 = 1 then
                let z = Complex(1.0 / (1.0 + root), sqrt (n + 2.0 * root) / (1.0 + root))
                z, Complex.One, Complex.Conjugate z
            else
                Complex.One, Complex.One, Complex((1.0 - n) / (1.0 + n), 2.0 * root / (1.0 + n))

        let row = lazy (Integers.byLegendre values p)
        let entries = Approximate(1e-15, fun _ buffer -> row.Value.CopyTo(buffer, 0))
        { Size = 1; Length = p; CodeSize = None; Entries = entries }, "perfect"

    let private build (construct: int -> SequenceSet * string) (arguments: Arguments) : Result<Member, string> =
        prime 3L "p" (scalar "p" arguments)
        |> Result.map (fun p ->
            let set, claim = construct (checkedLength "p" (float p))
            Member.create [ "p", Scalar p ] [ claim ] set)

    let private oddPrime = [ Parameter.scalar "p" "an odd prime" ]
    let private isOddPrime = [ "p is an odd prime" ]

    let families: Family list =
        [ { Name = "legendre"
            Summary = "The binary sequence of the quadratic residues modulo p"
            Formula = "s(t) = the Legendre symbol (t/p), with s(0) = 1"
            Source = "S. W. Golomb and G. Gong, \"Signal Design for Good Correlation\""
            Rules = isOddPrime
            Claims = [ "peak(L) <= 1 for p = 3 (mod 4), and 3 otherwise" ]
            Example = "p=31"
            Parameters = oddPrime
            Build = build legendre }
          { Name = "weil"
            Summary = "(p - 1)/2 binary sequences of length p, from which the GPS L1C codes are cut"
            Formula =
              "s_n(t) = (-1)^(l(t) + l(t + n + 1)), where l is 1 on the nonzero squares modulo p and 0 elsewhere"
            Source = "J. J. Rushanan, \"Weil sequences: a family of binary sequences with good correlation properties\""
            Rules = isOddPrime
            Claims = [ "peak(L) <= 5 + 2*sqrt(p)" ]
            Example = "p=101"
            Parameters = oddPrime
            Build = build weil }
          { Name = "sidelnikov"
            Summary = "A balanced binary sequence of length p - 1"
            Formula =
              "s(t) = the Legendre symbol of alpha^t + 1, or 1 where that is 0; alpha is the least primitive root"
            Source = "V. M. Sidelnikov, \"Some k-valued pseudo-random sequences and nearly equidistant codes\""
            Rules = isOddPrime
            Claims = [ "peak(L) <= 2 for p = 3 (mod 4), and 4 otherwise" ]
            Example = "p=31"
            Parameters = oddPrime
            Build = build sidelnikov }
          { Name = "bjorck"
            Summary = "A perfect unimodular sequence of prime length whose entries are not roots of unity"
            Formula =
              "s(t) = exp(i (t/p) arccos(1/(1 + sqrt(p)))) for p = 1 (mod 4); otherwise "
              + "exp(i arccos((1 - p)/(1 + p))) where (t/p) = -1, and 1 elsewhere"
            Source =
              "G. Bjorck, \"Functions of modulus 1 on Z_n whose Fourier transforms have constant modulus, "
              + "and cyclic n-roots\""
            Rules = isOddPrime
            Claims = [ "perfect, with numeric evidence" ]
            Example = "p=13"
            Parameters = oddPrime
            Build = build bjorck } ]
