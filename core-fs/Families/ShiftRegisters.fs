namespace Sidelobe.Core.Families

open Sidelobe.Core.Algebra
open Sidelobe.Core.Claims
open Sidelobe.Core.Language

/// Maximal-length sequences over any prime field, and the Gold and Kasami sets that are sums of binary ones.
[<RequireQualifiedAccess>]
module internal ShiftRegisters =
    /// The sequence that begins with `start` and goes on by: the sum of poly[i] s(t + i) is 0 modulo p.
    let run (p: int) (poly: int64[]) (start: int[]) (length: int) : int[] =
        let n = start.Length
        let taps = [| 0 .. n - 1 |] |> Array.filter (fun i -> poly[i] <> 0L)
        let weights = taps |> Array.map (fun i -> int64 p - poly[i])
        let row = Array.zeroCreate length
        start.CopyTo(row, 0)

        for t in 0 .. length - n - 1 do
            let mutable sum = 0L

            for k in 0 .. taps.Length - 1 do
                sum <- sum + weights[k] * int64 row[t + taps[k]]

            row[t + n] <- int (if p = 2 then sum &&& 1L else sum % int64 p)

        row

    /// One period from the state of all ones.
    let maximal (p: int) (poly: int64[]) : int[] =
        let n = poly.Length - 1
        run p poly (Array.create n 1) (pown p n - 1)

    /// The binary polynomial with the given powers, from its constant term up.
    let ofPowers (powers: int list) : int64[] =
        Array.init (List.max powers + 1) (fun i -> if List.contains i powers then 1L else 0L)

    /// The field's characteristic and degree.
    let private shape (p: int64) (leastDegree: int64) (arguments: Arguments) : Result<int * int, string> =
        rules {
            let! p = prime 2L "p" p
            let! n = atLeast leastDegree "n" (scalar "n" arguments)
            checkedLength $"{p}^n - 1" (float p ** float n - 1.0) |> ignore
            return int p, int n
        }

    let private anyField (arguments: Arguments) =
        shape (scalarOr "p" 2L arguments) 1L arguments

    let private leastPrimitive (p: int, n: int) : int64[] =
        Polynomial.primitives (int64 p) n |> Seq.head

    let private primitive (p: int, n: int) (name: string) (poly: int64[]) : Result<int64[], string> =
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
        elif Polynomial.isIrreducible (int64 p) poly then
            refuse "is irreducible but not primitive"
        else
            refuse "is reducible"

    let private chosen (field: int * int) (arguments: Arguments) : Result<int64[], string> =
        match tryVector "poly" arguments with
        | Some poly -> primitive field "poly" poly
        | None -> Ok(leastPrimitive field)

    let private ofPower (field: Field) (k: int64) : int64[] =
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

    let private buildMaximal (arguments: Arguments) : Result<Member, string> =
        rules {
            let! p, n = anyField arguments
            let! poly = chosen (p, n) arguments

            return
                Rows.single p (pown p n - 1) (fun () -> maximal p poly)
                |> Member.create [ "p", ofInt p; "n", ofInt n; "poly", Vector poly ] [ "peak(L) <= 1" ]
        }

    /// t(n) = 2^floor((n + 2) / 2) + 1: the peak of a preferred pair, and a decimation that gives one.
    let private preferredPeak (n: int) : int = (1 <<< (n + 2) / 2) + 1

    let private peakClaim (peak: int) : string list = [ "peak(L) <= " + string peak ]

    let private partner (n: int) (poly: int64[]) (arguments: Arguments) : Result<int64[], string> =
        match tryVector "poly2" arguments with
        | Some other -> primitive (2, n) "poly2" other
        | None when n % 4 = 0 ->
            Error $"n must not be a multiple of 4, where no pair is preferred, unless poly2 is given; got {n}"
        | None -> Ok(ofPower (Field.ofPolynomial 2L poly) (int64 (preferredPeak n)))

    let private goldField = shape 2L 3L

    let private buildGold (arguments: Arguments) : Result<Member, string> =
        rules {
            let! _, n = goldField arguments
            let length = (1 <<< n) - 1
            let size = checkedSize length (float length + 2.0)
            let! poly = chosen (2, n) arguments
            let! poly2 = partner n poly arguments
            let u, v = lazy (maximal 2 poly), lazy (maximal 2 poly2)

            let fill (index: int) (row: int[]) =
                (if index = 1 then v else u).Value.CopyTo(row, 0)

                if index > 1 then
                    Rows.accumulate 2 v.Value (index - 2) row

            let peak = preferredPeak n
            // For odd n only a preferred pair keeps the peak; for even n, a polynomial and its reverse do too.
            let claims = peakClaim peak @ (if n % 2 = 0 then [ "preferred-pair" ] else [])

            return
                { Arguments = [ "n", ofInt n; "poly", Vector poly; "poly2", Vector poly2 ]
                  Set = Rows.polyphase 2 size length fill
                  Claims = claims
                  Named = [ "preferred-pair", PairValues [ -1L; int64 -peak; int64 peak - 2L ] ] }
        }

    let private decimate (u: int[]) (step: int) (start: int) : int[] =
        Array.init u.Length (fun t -> u[Rows.residue u.Length (int64 step * int64 t + int64 start)])

    let private kasamiField (arguments: Arguments) : Result<int * int, string> =
        let n = scalar "n" arguments
        if n % 2L = 0L then shape 2L 4L arguments else Error $"n must be even, got {n}"

    /// Row `short` g + k is the g-th base sequence plus, for k > 0, the short sequence w turned by k - 1. The bases are
    /// u, then u plus each shift of v, which is u decimated by t(n). Where 4 divides n, v has a third of the period and
    /// three phases that are no shifts of each other. The last rows leave u out, one for each class of shifts.
    let private kasamiRows (n: int) (poly: int64[]) : int -> int[] -> unit =
        let length, short = (1 <<< n) - 1, 1 <<< n / 2
        let phases = if n % 4 = 0 then 3 else 1
        let u = lazy (maximal 2 poly)
        let v = lazy (Array.init phases (decimate u.Value (preferredPeak n)))

        let w =
            lazy (Seq.initInfinite (decimate u.Value (short + 1)) |> Seq.find (Array.contains 1))

        fun index row ->
            let g, k = index / short, index % short

            if g <= length then
                u.Value.CopyTo(row, 0)

                if g > 0 then
                    Rows.accumulate 2 v.Value[(g - 1) % phases] ((g - 1) / phases) row

                if k > 0 then
                    Rows.accumulate 2 w.Value (k - 1) row
            else
                v.Value[k % phases].CopyTo(row, 0)

                if k < short - 1 then
                    Rows.accumulate 2 w.Value (k / phases) row

    let private buildKasami (arguments: Arguments) : Result<Member, string> =
        rules {
            let! _, n = kasamiField arguments
            let! large = within 0 1 "large" (scalarOr "large" 0L arguments)
            let length, short = (1 <<< n) - 1, 1 <<< n / 2
            let largeSize = float short * float (length + 2) - (if n % 4 = 0 then 1.0 else 0.0)
            let size = checkedSize length (if large = 1 then largeSize else float short)
            let! poly = chosen (2, n) arguments

            return
                Rows.polyphase 2 size length (kasamiRows n poly)
                |> Member.create
                    [ "n", ofInt n; "poly", Vector poly; "large", ofInt large ]
                    (peakClaim (if large = 1 then preferredPeak n else short + 1))
        }

    let private polynomial (name: string) (fallback: string) (field: Arguments -> Result<int * int, string>) =
        Parameter.vector name $"a primitive polynomial, from its constant term up (default: {fallback})"
        |> Parameter.optional
        |> Parameter.over (field >> Result.map primitives)

    let private degree = Parameter.scalar "n" "the degree"

    let families: Family list =
        [ { Name = "m-sequence"
            Summary = "One maximal-length shift register sequence, of period p^n - 1"
            Formula = "s(t) = w_p^x(t), where x starts with n ones and the sum of poly[i] x(t + i) is 0 modulo p"
            Source = "S. W. Golomb, \"Shift Register Sequences\""
            Rules =
              [ "p is a prime"
                "n >= 1"
                "poly is monic and primitive, of degree n over GF(p)" ]
            Claims = [ "peak(L) <= 1" ]
            Example = "p=3 n=4 poly=[2,1,0,0,1]"
            Parameters =
              [ Parameter.scalar "p" "the prime (default 2)" |> Parameter.optional
                degree
                polynomial "poly" "the least" anyField ]
            Build = buildMaximal }
          { Name = "gold"
            Summary = "2^n + 1 binary sequences of length 2^n - 1 with three correlation values"
            Formula = "the m-sequences u of poly and v of poly2, then u(t) + v(t + k) for k = 0..2^n-2"
            Source = "R. Gold, \"Optimal binary sequences for spread spectrum multiplexing\""
            Rules =
              [ "n >= 3"
                "poly and poly2 are primitive, of degree n over GF(2)"
                "n is no multiple of 4, unless poly2 is given" ]
            Claims =
              [ "peak(L) <= 2^floor((n+2)/2) + 1, which is t(n)"
                "for even n, preferred-pair: the first two correlate to -1, -t(n) or t(n) - 2" ]
            Example = "n=5"
            Parameters =
              [ degree
                polynomial "poly" "the least" goldField
                polynomial "poly2" "a preferred partner of poly" goldField ]
            Build = buildGold }
          { Name = "kasami"
            Summary = "The small or the large Kasami set of length 2^n - 1"
            Formula =
              "the m-sequence u, then u(t) + w(t + k), where w is u decimated by 2^(n/2) + 1; the large set goes on "
              + "with the shifts of u decimated by 2^(n/2+1) + 1 as a third term"
            Source =
              "D. V. Sarwate and M. B. Pursley, \"Crosscorrelation properties of pseudorandom and related sequences\""
            Rules =
              [ "n is even and at least 4"
                "poly is primitive, of degree n over GF(2)"
                "large is 0 or 1" ]
            Claims = [ "peak(L) <= 2^(n/2) + 1, or 2^(n/2+1) + 1 for the large set" ]
            Example = "n=6"
            Parameters =
              [ degree
                polynomial "poly" "the least" kasamiField
                Parameter.scalar "large" "1 for the large set (default 0)"
                |> Parameter.optional
                |> Parameter.among [ 0; 1 ] ]
            Build = buildKasami } ]
