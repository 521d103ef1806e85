namespace Sidelobe.Core.Families

open Sidelobe.Core.Language

/// Frank, generalised chirp-like and Alltop sequences, whose phases are polynomials in the position or its digits.
[<RequireQualifiedAccess>]
module internal PolynomialPhases =
    let private buildFrank (arguments: Arguments) : Result<Member, string> =
        rules {
            let! order = atLeast 2L "N" (scalar "N" arguments)
            let length, n = checkedLength "N^2" (float order * float order), int order

            let fill (_: int) (row: int[]) =
                Rows.ramp n 0 n row
                Rows.recur n (Array.init n id) length row

            return Rows.polyphase n 1 length fill |> Member.create [ "N", ofInt n ] [ "perfect" ]
        }

    /// The length s m^2, and m.
    let private chirpShape (arguments: Arguments) : Result<int * int, string> =
        rules {
            let! s = atLeast 1L "s" (scalar "s" arguments)
            let! m = atLeast 1L "m" (scalar "m" arguments)
            let length = checkedLength "s m^2" (float s * float m * float m)
            do! require (length > 1) (fun () -> "the length s m^2 must be at least 2, got 1")
            return length, int m
        }

    let private buildChirpLike (arguments: Arguments) : Result<Member, string> =
        rules {
            let! length, m = chirpShape arguments
            let! u = coprime "L" length "u" (scalar "u" arguments)
            let! b = residues m m "b" arguments

            let carrier =
                Rows.polyphase (ZadoffChu.alphabet length) 1 length (fun _ -> ZadoffChu.fill length u 0 0)

            let modulator (index: int) (row: int[]) =
                Rows.ramp m index m row
                Rows.accumulate m b 0 row

            return
                Constructions.modulate carrier (Rows.polyphase m m m modulator)
                |> Member.create
                    [ "s", ofInt (length / (m * m)); "m", ofInt m; "u", ofInt u; "b", ofInts b ]
                    [ "perfect"; "zero-zone(s*m)" ]
        }

    let private buildAlltop (arguments: Arguments) : Result<Member, string> =
        rules {
            let! order = prime 5L "p" (scalar "p" arguments)
            let p = checkedSize (checkedLength "p" (float order)) (float order)
            let cubes = lazy (Array.init p (fun t -> Rows.product p t (Rows.product p t t)))

            let fill (index: int) (row: int[]) =
                Rows.ramp p index p row
                Rows.accumulate p cubes.Value 0 row

            return
                Rows.polyphase p p p fill
                |> Member.create [ "p", ofInt p ] [ "peak(L) <= sqrt(p)" ]
        }

    let families: Family list =
        [ { Name = "frank"
            Summary = "The perfect sequence of length N^2 that lists the rows of the DFT matrix"
            Formula = "s(t) = w_N^(t1 t0), with t = N t1 + t0"
            Source =
              "R. L. Frank and S. A. Zadoff, \"Phase shift pulse codes with good periodic correlation properties\""
            Rules = [ "N >= 2" ]
            Claims = [ "perfect" ]
            Example = "N=4"
            Parameters = [ Parameter.scalar "N" "the alphabet" ]
            Build = buildFrank }
          { Name = "gcl"
            Summary = "m generalised chirp-like sequences of length s m^2, each perfect, with a zero correlation zone"
            Formula =
              "s_n(t) = a(t) w_m^(b[t mod m] + n t), where a is the Zadoff-Chu sequence of length s m^2 and root u"
            Source = "B. M. Popovic and O. Mauritz, \"Generalized chirp-like sequences with zero correlation zone\""
            Rules =
              [ "L = s m^2 >= 2"
                "1 <= u < L"
                "u and L are coprime"
                "b has m entries in 0..m-1" ]
            Claims = [ "perfect"; "zero-zone(s*m)" ]
            Example = "s=2 m=3 u=5"
            Parameters =
              [ Parameter.scalar "s" "the factor of the length that need not be a square"
                Parameter.scalar "m" "the period of the modulation, and the number of sequences"
                Parameter.scalar "u" "the root"
                |> Parameter.over (chirpShape >> Result.map (fst >> Units.domain))
                Parameter.vector "b" "the modulation that all rows share (default zeros)"
                |> Parameter.optional
                |> Parameter.over (
                    chirpShape
                    >> Result.map (fun (_, m) -> Domain.vectors (Array.create m (int64 m)))
                ) ]
            Build = buildChirpLike }
          { Name = "alltop"
            Summary = "p cubic-phase sequences of length p, close to the Welch bound"
            Formula = "s_n(t) = w_p^(t^3 + n t)"
            Source = "W. O. Alltop, \"Complex sequences with low periodic correlations\""
            Rules = [ "p is a prime of at least 5" ]
            Claims = [ "peak(L) <= sqrt(p)" ]
            Example = "p=7"
            Parameters = [ Parameter.scalar "p" "the prime" ]
            Build = buildAlltop } ]
