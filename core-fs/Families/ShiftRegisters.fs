namespace Sidelobe.Core.Families

open Sidelobe.Core.Algebra
open Sidelobe.Core.Claims
open Sidelobe.Core.Language

/// The Gold and Kasami sets, which are sums of binary m-sequences.
[<RequireQualifiedAccess>]
module internal ShiftRegisters =
    /// t(n) = 2^floor((n + 2) / 2) + 1: the peak of a preferred pair, and a decimation that gives one.
    let private preferredPeak (n: int) : int = (1 <<< (n + 2) / 2) + 1

    let private peakClaim (peak: int) : string list = [ "peak(L) <= " + string peak ]

    let private partner (n: int) (poly: int64[]) (arguments: Arguments) : Result<int64[], string> =
        match tryVector "poly2" arguments with
        | Some other -> Recurrences.primitive (2, n) "poly2" other
        | None when n % 4 = 0 ->
            Error $"n must not be a multiple of 4, where no pair is preferred, unless poly2 is given; got {n}"
        | None -> Ok(Recurrences.ofPower (Field.ofPolynomial 2L poly) (int64 (preferredPeak n)))

    let private goldField (arguments: Arguments) : Result<int * int, string> =
        Recurrences.wholeField 2L 3L (scalar "n" arguments)

    let private buildGold (arguments: Arguments) : Result<Member, string> =
        rules {
            let! _, n = goldField arguments
            let length = (1 <<< n) - 1
            let size = checkedSize length (float length + 2.0)
            let! poly = Recurrences.chosen (2, n) arguments
            let! poly2 = partner n poly arguments
            let u, v = lazy (Recurrences.maximal 2 poly), lazy (Recurrences.maximal 2 poly2)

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
        Array.init u.Length (fun t -> u[Integers.residue u.Length (int64 step * int64 t + int64 start)])

    let private kasamiField (arguments: Arguments) : Result<int * int, string> =
        let n = scalar "n" arguments

        if n % 2L = 0L then
            Recurrences.wholeField 2L 4L n
        else
            Error $"n must be even, got {n}"

    /// Row `short` g + k is the g-th base sequence plus, for k > 0, the short sequence w turned by k - 1. The bases are
    /// u, then u plus each shift of v, which is u decimated by t(n). Where 4 divides n, v has a third of the period and
    /// three phases that are no shifts of each other. The last rows leave u out, one for each class of shifts.
    let private kasamiRows (n: int) (poly: int64[]) : int -> int[] -> unit =
        let length, short = (1 <<< n) - 1, 1 <<< n / 2
        let phases = if n % 4 = 0 then 3 else 1
        let u = lazy (Recurrences.maximal 2 poly)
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
            let! poly = Recurrences.chosen (2, n) arguments

            return
                Rows.polyphase 2 size length (kasamiRows n poly)
                |> Member.create
                    [ "n", ofInt n; "poly", Vector poly; "large", ofInt large ]
                    (peakClaim (if large = 1 then preferredPeak n else short + 1))
        }

    let private degree = Parameter.scalar "n" "the degree"

    let families: Family list =
        [ { Name = "gold"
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
                Recurrences.polynomial "poly" "the least" goldField
                Recurrences.polynomial "poly2" "a preferred partner of poly" goldField ]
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
                Recurrences.polynomial "poly" "the least" kasamiField
                Parameter.scalar "large" "1 for the large set (default 0)"
                |> Parameter.optional
                |> Parameter.among [ 0; 1 ] ]
            Build = buildKasami } ]
