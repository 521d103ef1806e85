namespace Sidelobe.Core

open System.Collections.Generic
open System.Numerics
open Sidelobe.Core.Algebra

/// <summary>A coefficient times a product of variables, numbered from 0. A repeated variable is a power.</summary>
[<Sealed>]
type Monomial(coefficient: int64, variables: int[]) =
    let factors = Array.copy (Argument.given (nameof variables) variables)

    /// <summary>The coefficient.</summary>
    member _.Coefficient: int64 = coefficient

    /// <summary>The variables that are multiplied.</summary>
    member _.Variables: int[] = Array.copy factors

/// <summary>A polynomial function Z_p^m -> Z_q. Variable 0 is the least significant digit of a position.</summary>
[<Sealed>]
type MultivariableFunction private (f: Multivariable) =
    /// <summary>The sum of the terms. Every power must be below the radix p.</summary>
    new(radix: int, variables: int, modulus: int, terms: IEnumerable<Monomial>) =
        MultivariableFunction(
            Argument.given (nameof terms) terms
            |> Seq.map (fun term -> (Argument.given (nameof terms) term).Coefficient, List.ofArray term.Variables)
            |> Multivariable.ofTerms radix variables modulus
        )

    /// <summary>The function with a table of values. No prime of the modulus may be below the radix.</summary>
    static member FromTable(radix: int, modulus: int, values: int[]) : MultivariableFunction =
        MultivariableFunction(Multivariable.ofTable radix modulus (Argument.given (nameof values) values))

    /// <summary>The number of values p of each variable.</summary>
    member _.Radix: int = f.Radix

    /// <summary>The number of variables m.</summary>
    member _.Variables: int = f.Variables

    /// <summary>The modulus q of the values.</summary>
    member _.Modulus: int = f.Modulus

    /// <summary>The greatest total degree of a term.</summary>
    member _.Degree: int = Multivariable.degree f

    /// <summary>The algebraic normal form, by degree.</summary>
    member _.Terms: Monomial[] =
        [| for c, factors in Multivariable.terms f -> Monomial(c, Array.ofList factors) |]

    /// <summary>The value at a point, which has one digit for each variable.</summary>
    member _.Evaluate(point: int[]) : int =
        Multivariable.evaluate f (Argument.given (nameof point) point)

    /// <summary>Fixes one variable at a digit. The later variables each move down by one.</summary>
    member _.Restrict(variable: int, digit: int) : MultivariableFunction =
        MultivariableFunction(Multivariable.restrict variable digit f)

    /// <summary>The graph of a quadratic function: the two ends and the weight of each edge.</summary>
    member _.Graph() : struct (int * int * int)[] =
        [| for u, v, weight in Multivariable.graph f -> struct (u, v, weight) |]

    /// <summary>The associated sequence, as exponents of w_q.</summary>
    member _.ToTable() : int[] = Multivariable.table f

    /// <summary>The algebraic normal form, such as <c>x0 x1 + 2 x1 + 1</c>.</summary>
    override _.ToString() : string = f.ToString()

/// <summary>
/// The code C_k(q; r) of Kumar et al.: the sequences of the functions Z_p^k -> Z_q of degree at most r in which no
/// variable is squared. For p = q = 2 it is the Reed-Muller code RM(r, k).
/// </summary>
[<Sealed>]
type LinearCode(radix: int, variables: int, modulus: int, degree: int) =
    let code = MonomialCode(radix, variables, modulus, degree)

    /// <summary>The length of a word, p^k.</summary>
    member _.Length: int = code.Length

    /// <summary>The number of generators.</summary>
    member _.Dimension: int = MonomialCode.dimension code

    /// <summary>The number of codewords.</summary>
    member _.Size: BigInteger = MonomialCode.size code

    /// <summary>The least Hamming weight of a nonzero codeword.</summary>
    member _.MinimumDistance: int = MonomialCode.minimumDistance code

    /// <summary>One row for each monomial, by degree and then in dictionary order.</summary>
    member _.GeneratorMatrix() : int[][] = MonomialCode.generator code

    /// <summary>The codeword with one coefficient for each row of the generator matrix.</summary>
    member _.Encode(message: int[]) : int[] =
        MonomialCode.encode code (Argument.given (nameof message) message)

    /// <summary>Whether a word is in the code.</summary>
    member _.Contains(word: int[]) : bool =
        MonomialCode.contains code (Argument.given (nameof word) word)

    /// <summary>A word of the same coset. Two words get the same one exactly when they differ by a codeword.</summary>
    member _.Coset(word: int[]) : int[] =
        MonomialCode.coset code (Argument.given (nameof word) word)
