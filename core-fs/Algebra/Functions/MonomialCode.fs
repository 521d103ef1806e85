namespace Sidelobe.Core.Algebra

/// The linear code C_k(q; r) of Kumar et al., eq. 9: the sequences of the functions Z_p^k -> Z_q of degree at most r
/// in which no variable is squared. For p = q = 2 it is the Reed-Muller code RM(r, k).
[<Sealed>]
type MonomialCode(radix: int, variables: int, modulus: int, degree: int) =
    do
        Argument.within "radix" 2L (1L <<< 30) (int64 radix)
        Argument.within "variables" 0L 30L (int64 variables)
        Argument.within "modulus" 2L (1L <<< 30) (int64 modulus)
        Argument.within "degree" 0L (int64 variables) (int64 degree)

    let length = Multivariable.tableLength radix variables

    member _.Radix: int = radix
    member _.Variables: int = variables
    member _.Modulus: int = modulus
    member _.Degree: int = degree
    member _.Length: int = length

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MonomialCode =
    /// The variables of each generating monomial, by degree and then in dictionary order.
    let monomials (code: MonomialCode) : int list list =
        let rec choose count first =
            if count = 0 then
                [ [] ]
            else
                [ for v in first .. code.Variables - count do
                      for rest in choose (count - 1) (v + 1) -> v :: rest ]

        [ 0 .. code.Degree ] |> List.collect (fun count -> choose count 0)

    /// The number of generators, which are free over Z_q: the sum of C(k, i) for i up to r.
    let dimension (code: MonomialCode) : int =
        [ 1 .. code.Degree ]
        |> List.scan (fun binomial i -> binomial * int64 (code.Variables - i + 1) / int64 i) 1L
        |> List.sum
        |> int

    /// The number of codewords (eq. 10).
    let size (code: MonomialCode) : bigint =
        pown (bigint code.Modulus) (dimension code)

    /// The least Hamming weight of a nonzero codeword: (p - ceil(p/l))^r p^(k-r), where l is the least prime of q.
    // A nonzero a x + b vanishes on at most ceil(p/l) digits, which gives the bound by induction on the variables.
    // (q/l) x_1 ... x_r attains it.
    let minimumDistance (code: MonomialCode) : int =
        let least = int (List.head (Integers.primesOf (int64 code.Modulus)))
        let zeros = (code.Radix - 1) / least + 1

        pown (code.Radix - zeros) code.Degree
        * pown code.Radix (code.Variables - code.Degree)

    let private word (code: MonomialCode) (terms: (int64 * int list) seq) : int[] =
        Multivariable.ofTerms code.Radix code.Variables code.Modulus terms
        |> Multivariable.table

    /// The generator matrix: one row for each monomial.
    let generator (code: MonomialCode) : int[][] =
        [| for monomial in monomials code -> word code [ 1L, monomial ] |]

    /// The codeword with one coefficient for each monomial.
    let encode (code: MonomialCode) (message: int[]) : int[] =
        Argument.count "message" (dimension code) message
        word code (Seq.zip (Seq.map int64 message) (monomials code))

    /// A word that names the coset of the given one: two words get the same exactly when they differ by a codeword.
    let coset (code: MonomialCode) (values: int[]) : int[] =
        Argument.count "word" code.Length values

        // The corners {0, 1}^k alone determine a codeword, so subtracting what they determine is a projection.
        let corner (bits: int) =
            values[Seq.init code.Variables (fun v -> ((bits >>> v) &&& 1) * pown code.Radix v)
                   |> Seq.sum]

        Array.init (1 <<< code.Variables) corner
        |> Multivariable.ofTable 2 code.Modulus
        |> Multivariable.terms
        |> List.filter (fun (_, factors) -> factors.Length <= code.Degree)
        |> word code
        |> Array.map2 (fun a b -> Integers.residue code.Modulus (int64 a - int64 b)) values

    let contains (code: MonomialCode) (values: int[]) : bool =
        coset code values |> Array.forall ((=) 0)
