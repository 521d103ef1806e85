namespace Sidelobe.Core.Algebra

/// A polynomial function from {0..Radix-1}^Variables to the integers modulo Modulus, with every power below the
/// radix. Variables are numbered from 0, and variable 0 is the least significant digit of a position.
type Multivariable =
    private
        {
            Digits: int
            Count: int
            Alphabet: int
            /// Each monomial, as its variables in falling order with repeats, and its nonzero coefficient.
            Monomials: Map<int list, int>
        }

    member f.Radix: int = f.Digits
    member f.Variables: int = f.Count
    member f.Modulus: int = f.Alphabet

    /// The algebraic normal form, highest degree first, such as x0 x1^2 + 2 x1 + 1.
    override f.ToString() : string =
        let term (factors: int list, c: int) =
            [ if c <> 1 || factors.IsEmpty then
                  string c
              for v, power in List.countBy id (List.rev factors) do
                  if power = 1 then $"x{v}" else $"x{v}^{power}" ]
            |> String.concat " "

        match
            Map.toList f.Monomials
            |> List.sortBy (fun (factors, _) -> -factors.Length, List.rev factors)
        with
        | [] -> "0"
        | terms -> terms |> List.map term |> String.concat " + "

/// Functions Z_p^m -> Z_q and their sequences (Kumar et al., section II.B). For p = 2 they are the generalised
/// Boolean functions.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Multivariable =

    let private variable (variables: int) (v: int) : unit =
        Argument.within "A variable" 0L (int64 variables - 1L) (int64 v)

    /// radix^variables, once the table is known to fit.
    let internal tableLength (radix: int) (variables: int) : int =
        if variables > 30 || pown (bigint radix) variables > bigint (1 <<< 30) then
            Argument.refuse "radix^variables" "at most 2^30" $"{radix}^{variables}"

        pown radix variables

    /// The sum of the terms, each a coefficient and the variables that it multiplies: 2 x0 x1^2 is (2L, [ 0; 1; 1 ]).
    let ofTerms (radix: int) (variables: int) (modulus: int) (terms: (int64 * int list) seq) : Multivariable =
        Argument.within "radix" 2L (1L <<< 30) (int64 radix)
        Argument.within "variables" 0L (1L <<< 30) (int64 variables)
        Argument.within "modulus" 1L (1L <<< 30) (int64 modulus)

        let gather (monomials: Map<int list, int>) (c: int64, factors: int list) =
            for v, power in List.countBy id factors do
                variable variables v
                Argument.within $"The power of variable {v}" 1L (int64 radix - 1L) (int64 power)

            let update known =
                Some((defaultArg known 0 + Integers.residue modulus c) % modulus)
                |> Option.filter ((<>) 0)

            Map.change (List.sortDescending factors) update monomials

        { Digits = radix
          Count = variables
          Alphabet = modulus
          Monomials = Seq.fold gather Map.empty terms }

    /// The algebraic normal form: each nonzero coefficient with its variables, by degree and then by variables.
    let terms (f: Multivariable) : (int64 * int list) list =
        [ for KeyValue(factors, c) in f.Monomials -> int64 c, List.rev factors ]
        |> List.sortBy (fun (_, factors) -> factors.Length, factors)

    /// The greatest total degree of a term; 0 for a constant.
    let degree (f: Multivariable) : int =
        f.Monomials.Keys |> Seq.fold (fun most m -> max most m.Length) 0

    let add (f: Multivariable) (g: Multivariable) : Multivariable =
        let shape (h: Multivariable) = h.Radix, h.Variables, h.Modulus

        if shape f <> shape g then
            Argument.refuse "The radix, variables and modulus of g" $"{shape f}" (shape g)

        ofTerms f.Radix f.Variables f.Modulus (terms f @ terms g)

    /// The value at a point, which has one digit for each variable.
    let evaluate (f: Multivariable) (point: int[]) : int =
        Argument.count "point" f.Variables point

        point
        |> Array.iter (int64 >> Argument.within "Each digit" 0L (int64 f.Radix - 1L))

        let times (product: int64) v =
            product * int64 point[v] % int64 f.Modulus

        f.Monomials
        |> Seq.sumBy (fun term -> List.fold times (int64 term.Value) term.Key)
        |> Integers.residue f.Modulus

    /// Fixes one variable at a digit. The later variables each move down by one.
    let restrict (fixedVariable: int) (digit: int) (f: Multivariable) : Multivariable =
        variable f.Variables fixedVariable
        Argument.within "digit" 0L (int64 f.Radix - 1L) (int64 digit)

        let substitute (c, factors) =
            let gone, kept = List.partition ((=) fixedVariable) factors

            c * Integers.powMod (int64 digit) (int64 gone.Length) (int64 f.Modulus),
            kept |> List.map (fun v -> if v > fixedVariable then v - 1 else v)

        ofTerms f.Radix (f.Variables - 1) f.Modulus (List.map substitute (terms f))

    /// The graph of a function of degree at most 2: an edge (u, v, weight) with u <= v for each term of degree 2.
    let graph (f: Multivariable) : (int * int * int) list =
        if degree f > 2 then
            Argument.refuse "The degree" "at most 2" (degree f)

        [ for c, factors in terms f do
              if factors.Length = 2 then
                  factors[0], factors[1], int c ]

    /// Splits off the last variable, f = f0 + x f1 + x^2 f2 + ..., so a quadratic form costs linear time.
    let rec private tabulate (f: Multivariable) (count: int) (terms: (int list * int) list) (table: int[]) : unit =
        if List.forall (fst >> List.isEmpty) terms then
            Array.fill table 0 (pown f.Radix count) (List.sumBy snd terms)
        else
            let block = pown f.Radix (count - 1)
            let modulus = int64 f.Modulus

            let powerOf (factors, _) =
                factors |> List.takeWhile ((=) (count - 1)) |> List.length

            tabulate f (count - 1) (terms |> List.filter (fun term -> powerOf term = 0)) table

            for digit in 1 .. f.Radix - 1 do
                Array.blit table 0 table (digit * block) block

            for power, group in List.groupBy powerOf terms |> List.filter (fun (power, _) -> power > 0) do
                let part = Array.zeroCreate block
                tabulate f (count - 1) (group |> List.map (fun (factors, c) -> List.skip power factors, c)) part

                for digit in 1 .. f.Radix - 1 do
                    let weight = Integers.powMod (int64 digit) (int64 power) modulus

                    for t in 0 .. block - 1 do
                        let at = digit * block + t
                        table[at] <- int (Integers.modulo (int64 table[at] + weight * int64 part[t]) modulus)

    /// Writes the associated sequence, the Radix^Variables values in the order of their positions.
    let fill (f: Multivariable) (buffer: int[]) : unit =
        let length = tableLength f.Radix f.Variables

        if buffer.Length < length then
            Argument.refuse "The buffer's length" $"at least {length}" buffer.Length

        tabulate f f.Variables (Map.toList f.Monomials) buffer

    /// The associated sequence: exponents of w_Modulus.
    let table (f: Multivariable) : int[] =
        let values = Array.zeroCreate (tableLength f.Radix f.Variables)
        fill f values
        values

    /// Turns the values at 0..p-1 into coefficients: Newton's divided differences, then the expansion of his form.
    let private interpolate (modulus: int64) (inverses: int64[]) (line: int64[]) : unit =
        for k in 1 .. line.Length - 1 do
            for i in line.Length - 1 .. -1 .. k do
                line[i] <- (line[i] - line[i - 1]) * inverses[k - 1] % modulus

        for k in line.Length - 2 .. -1 .. 1 do
            for i in k .. line.Length - 2 do
                line[i] <- (line[i] - int64 k * line[i + 1]) % modulus

    /// The algebraic normal form of a table of values. Every table has exactly one when no prime of the modulus is
    /// below the radix, as for radix 2 or for a prime radix that equals the modulus; other moduli are refused.
    /// The radix is at most 4096.
    let ofTable (radix: int) (modulus: int) (values: int[]) : Multivariable =
        Argument.within "radix" 2L 4096L (int64 radix)

        let variables =
            (Polynomial.ofNumber (int64 radix) (max 0L (values.LongLength - 1L))).Length

        if int64 values.Length <> pown (int64 radix) variables then
            Argument.refuse "The number of values" $"a power of {radix}" values.Length

        let inverses =
            Array.init (radix - 1) (fun k ->
                Integers.inverseMod (int64 k + 1L) (int64 modulus)
                |> Option.defaultWith (fun () -> Argument.refuse "modulus" $"free of primes below {radix}" modulus))

        let table = Array.map int64 values

        for stride in Seq.init variables (pown radix) do
            for start in Seq.init table.Length id |> Seq.filter (fun t -> t / stride % radix = 0) do
                let line = Array.init radix (fun d -> table[start + d * stride])
                interpolate (int64 modulus) inverses line
                line |> Array.iteri (fun d c -> table[start + d * stride] <- c)

        let factors (t: int) =
            List.init variables (fun v -> List.replicate (t / pown radix v % radix) v)
            |> List.concat

        Seq.indexed table
        |> Seq.filter (fun (_, c) -> c <> 0L)
        |> Seq.map (fun (t, c) -> c, factors t)
        |> ofTerms radix variables modulus
