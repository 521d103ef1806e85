namespace Sidelobe.Core.Families

open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// The output of one linear feedback shift register over a prime field: m-sequences, and those of any polynomial.
[<RequireQualifiedAccess>]
module internal Recurrences =
    /// The sequence that begins with `start` and goes on by: the sum of poly[i] s(t + i) is 0 modulo p.
    let run (p: int) (poly: int64[]) (start: int[]) (length: int) : int[] =
        LinearRecurrence(poly, Array.map int64 start, int64 p).First length

    /// One period from the state of all ones.
    let maximal (p: int) (poly: int64[]) : int[] =
        let n = poly.Length - 1
        run p poly (Array.create n 1) (pown p n - 1)

    /// The binary polynomial with the given powers, from its constant term up.
    let ofPowers (powers: int list) : int64[] =
        Array.init (List.max powers + 1) (fun i -> if List.contains i powers then 1L else 0L)

    /// The polynomial with the recurrence that it stands for, as in `x^3 + x + 1: x(t+3) = x(t+1) + x(t) modulo 2`.
    let spell (p: int64) (poly: int64[]) : string =
        let n = poly.Length - 1
        let entry (i: int) = if i = 0 then "x(t)" else $"x(t+{i})"

        let terms =
            [ for i in n - 1 .. -1 .. 0 do
                  if poly[i] <> 0L then
                      if p - poly[i] = 1L then entry i else $"{p - poly[i]} {entry i}" ]

        let sum = if terms.IsEmpty then "0" else String.concat " + " terms
        $"{Polynomial.toText poly}, that is {entry n} = {sum} modulo {p}"

    /// Whether the field of p^n elements is one whose polynomials can be tested.
    let isTestable (p: int64) (n: int64) : bool =
        n <= 62L && pown (bigint p) (int n) <= bigint Argument.Largest

    let private leastPrimitive (p: int, n: int) : int64[] =
        Polynomial.primitives (int64 p) n |> Seq.head

    let primitive (p: int, n: int) (name: string) (poly: int64[]) : Result<int64[], string> =
        let refuse (fault: string) =
            let rule =
                $"a primitive polynomial of degree {n} over GF({p}), from its constant term up"

            Error $"{name} must be {rule}, such as {show (leastPrimitive (p, n))}; got {show poly}, which {fault}"

        if poly.Length <> n + 1 then
            refuse $"does not have {n + 1} coefficients"
        elif poly |> Array.exists (fun c -> c < 0L || c >= int64 p) then
            refuse $"has a coefficient outside 0..{p - 1}"
        elif poly[n] <> 1L then
            refuse "does not end in 1"
        elif Polynomial.isPrimitive (int64 p) poly then
            Ok poly
        elif poly[0] = 0L then
            refuse $"is reducible: it is {Polynomial.toText poly}, and a polynomial is written with its constant term"
        elif Polynomial.isIrreducible (int64 p) poly then
            refuse $"is irreducible but not primitive: it is {Polynomial.toText poly}"
        else
            refuse $"is reducible: it is {Polynomial.toText poly}"

    /// The argument `poly`, or else the least primitive polynomial.
    let chosen (field: int * int) (arguments: Arguments) : Result<int64[], string> =
        match tryVector "poly" arguments with
        | Some poly -> primitive field "poly" poly
        | None -> Ok(leastPrimitive field)

    let ofPower (field: Field) (k: int64) : int64[] =
        Field.minimalPolynomial field (Field.power field (Field.primitiveElement field) k)

    /// The minimal polynomials of alpha^k, for each unit k that is the least among k, k p, k p^2, ...
    let private primitives (p: int, n: int) : Domain =
        let period = int64 (pown p n - 1)

        let rec leads (k: int64) (conjugate: int64) =
            let next = conjugate * int64 p % period
            n = 1 || next = k || (next > k && leads k next)

        let exponents =
            lazy
                [| for k in 1L .. period do
                       if leads k k && Integers.gcd k period = 1L then
                           k |]

        let field = lazy (Field.create (int64 p) n)

        { Count = bigint (Polynomial.primitiveCount (int64 p) n)
          Item = fun i -> Vector(ofPower field.Value exponents.Value[int i]) }

    let polynomial (name: string) (fallback: string) (field: Arguments -> Result<int * int, string>) : Parameter =
        Parameter.vector name $"a primitive polynomial: [1,0,1,0,0,1], x^5+x^2+1 or 0x25 (default: {fallback})"
        |> Parameter.optional
        |> Parameter.over (field >> Result.map primitives)

    /// The characteristic and degree of a field whose whole period fits a row.
    let wholeField (p: int64) (leastDegree: int64) (degree: int64) : Result<int * int, string> =
        rules {
            let! p = prime 2L "p" p
            let! n = atLeast leastDegree "n" degree
            checkedLength $"{p}^n - 1" (float p ** float n - 1.0) |> ignore
            return int p, int n
        }

    let private degree (arguments: Arguments) : int64 =
        match tryScalar "n" arguments, tryVector "poly" arguments with
        | Some n, _ -> n
        | None, Some poly when poly.Length > 1 -> poly.LongLength - 1L
        | _ -> badInput "it needs n, or a whole polynomial, as in n=5, poly=0x25 or 'poly=x^5+x^2+1'"

    let private anyField (arguments: Arguments) : Result<int * int, string> =
        wholeField (scalarOr "p" 2L arguments) 1L (degree arguments)

    let private alphabet (arguments: Arguments) : Result<int, string> =
        prime 2L "p" (scalarOr "p" 2L arguments)
        |> Result.bind (within 2 Limits.Alphabet "p")

    let private cut (length: int64) : Result<int, string> =
        atLeast 1L "length" length |> Result.map (float >> checkedLength "of a row")

    let private state (p: int) (n: int) (arguments: Arguments) : Result<int[], string> =
        match tryVector "state" arguments with
        | None -> Ok(Array.create n 1)
        | Some values -> counted n "state" values |> Result.bind (allWithin 0 (p - 1) "state")

    /// The field and the length. A row that is cut short may come from a field too large for a whole period.
    let private extent (arguments: Arguments) : Result<int * int * int, string> =
        match tryScalar "length" arguments with
        | None ->
            let p, n = scalarOr "p" 2L arguments, degree arguments

            try
                wholeField p 1L n |> Result.map (fun (p, n) -> p, n, pown p n - 1)
            with :? BadInputException as error ->
                badInput $"{error.Message}; length= gives the start of a longer one"
        | Some length ->
            rules {
                let! p = alphabet arguments
                let! n = atLeast 1L "n" (degree arguments)
                let! length = cut length

                let tooLarge () =
                    $"p^n must be at most 2^62, got {p}^{n}; lfsr takes a polynomial of higher degree"

                return if isTestable (int64 p) n then p, int n, length else badInput (tooLarge ())
            }

    /// `state` and `length` are listed only where they differ from the default, so that one set has one identity.
    let private buildMaximal (arguments: Arguments) : Result<Member, string> =
        rules {
            let! p, n, length = extent arguments
            let! poly = chosen (p, n) arguments
            let! start = state p n arguments
            do! require (Array.exists ((<>) 0) start) (fun () -> "state must not be all zeros")
            let isWhole = int64 length = pown (int64 p) n - 1L

            return
                Rows.single p length (fun () -> run p poly start length)
                |> Member.create
                    [ "p", ofInt p
                      "n", ofInt n
                      "poly", Vector poly
                      if Array.exists ((<>) 1) start then
                          "state", ofInts start
                      if not isWhole then
                          "length", ofInt length ]
                    (if isWhole then [ "peak(L) <= 1" ] else [])
        }

    /// The highest degree of `lfsr`. Each entry costs a step for each term.
    [<Literal>]
    let MostDegree = 4096

    let private buildAny (arguments: Arguments) : Result<Member, string> =
        rules {
            let! p = alphabet arguments
            let poly = vector "poly" arguments
            let! n = within 1 MostDegree "the degree of poly" (poly.LongLength - 1L)
            let! _ = allWithin 0 (p - 1) "poly" poly
            do! require (poly[n] = 1L) (fun () -> $"poly must end in 1, got {show poly}")
            let! start = state p n arguments
            let! length = cut (scalar "length" arguments)

            return
                Rows.single p length (fun () -> run p poly start length)
                |> Member.create
                    [ "p", ofInt p
                      "poly", Vector poly
                      "state", ofInts start
                      "length", ofInt length ]
                    []
        }

    let private characteristic =
        Parameter.scalar "p" "the prime (default 2)" |> Parameter.optional

    let private firstEntries =
        Parameter.vector "state" "the first entries, as many as the degree (default ones)"
        |> Parameter.optional

    let private formula =
        "s(t) = w_p^x(t), where x starts with the state and the sum of poly[i] x(t + i) is 0 modulo p"

    let private source = "S. W. Golomb, \"Shift Register Sequences\""

    let families: Family list =
        [ { Name = "m-sequence"
            Summary = "One maximal-length shift register sequence, of period p^n - 1"
            Formula = formula
            Source = source
            Rules =
              [ "p is a prime"
                "n >= 1"
                "poly is monic and primitive, of degree n over GF(p)"
                "state has n entries, not all zero" ]
            Claims = [ "peak(L) <= 1, for one whole period" ]
            Example = "p=3 n=4 poly=[2,1,0,0,1]"
            Parameters =
              [ characteristic
                Parameter.scalar "n" "the degree (default: that of poly)" |> Parameter.optional
                polynomial "poly" "the least" anyField
                firstEntries
                Parameter.scalar "length" "the number of entries (default: one period)"
                |> Parameter.optional ]
            Build = buildMaximal }
          { Name = "lfsr"
            Summary = "The output of any linear feedback shift register, maximal or not"
            Formula = formula
            Source = source
            Rules = [ "p is a prime"; $"poly is monic, of degree 1 to {MostDegree} over GF(p)" ]
            Claims = []
            Example = "poly=x^4+x^2+1 state=[1,0,0,0] length=12"
            Parameters =
              [ characteristic
                Parameter.vector "poly" "the polynomial: [1,0,1,0,1], x^4+x^2+1 or 0x15"
                firstEntries
                Parameter.scalar "length" "the number of entries" ]
            Build = buildAny } ]
