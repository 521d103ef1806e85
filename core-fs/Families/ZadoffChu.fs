namespace Sidelobe.Core.Families

open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Language

/// The DFT of a Zadoff-Chu sequence: bin k is sqrt(N) exp(2 pi i (Exponent k) / Order).
[<NoComparison; NoEquality>]
type ClosedFormDft = { Order: int64; Exponent: int -> int64 }

/// Zadoff-Chu sequences and their DFT, after Popovic, "Efficient DFT of Zadoff-Chu sequences".
[<RequireQualifiedAccess>]
module ZadoffChu =
    let internal alphabet (n: int) : int = if n % 2 = 0 then 2 * n else n

    /// Entry k of eq. 8, for q in 0 .. N-1. The sequence has period N, so no product exceeds 2^55.
    let internal entry (n: int) (u: int) (q: int) (k: int) : int =
        let k = int64 (k % n)
        let twice = k * (k + int64 (n % 2 + 2 * q))
        let order = alphabet n
        Rows.product order -u (Integers.residue order (if n % 2 = 0 then twice else twice / 2L))

    let internal fill (n: int) (u: int) (q: int) (shift: int) (row: int[]) : unit =
        Rows.quadratic (alphabet n) (fun k -> entry n u q (k + shift)) n row

    /// Eq. 12 as an exponent of the alphabet and eighths of a turn. For even N, the factor is (1 - i^u) / sqrt(2).
    let private sum (n: int) (u: int) (q: int) : struct (int * int) =
        let sign (a: int64) (b: int) =
            if Integers.jacobi a (int64 b) < 0 then 4 else 0

        if n % 2 = 0 then
            let phase = Rows.product (2 * n) u (Rows.product (2 * n) q q)
            struct (phase, sign (2L * int64 n) u + (if u % 4 = 1 then 7 else 1))
        else
            let phase = entry n u q ((n - 1) / 2 - q + n)
            struct (phase, sign (int64 u * int64 ((n + 1) / 2)) n + (if n % 4 = 1 then 0 else 6))

    let private spectrum (n: int) (u: int) (q: int) (shift: int) : ClosedFormDft =
        let order = Integers.lcm 8L (int64 (alphabet n))
        let scale = order / int64 (alphabet n)
        let inverse = Integers.inverseMod (int64 u) (int64 n) |> Option.get |> int
        let struct (phase, eighths) = sum n u q

        let constant =
            scale * int64 (phase + entry n u q shift) + order / 8L * int64 eighths

        { Order = order
          Exponent =
            fun k ->
                (constant + order
                 - scale * int64 (entry n u q (Rows.product n inverse k + shift))) % order }

    let private length (arguments: Arguments) : Result<int, string> = lengthFrom 2L arguments

    /// The DFT of the sequence of eq. 8 turned left by `shift`, in constant time for each bin (eqs. 11 and 12). The
    /// root u is in 1 .. N-1 and coprime to the length N. For N = 6, u = 5, bin 0 is -sqrt(3) + sqrt(3) i.
    let dft (length: int) (root: int) (q: int64) (shift: int64) : ClosedFormDft =
        within 2 Limits.Length "length" (int64 length)
        |> Result.bind (fun n -> coprime "length" n "root" (int64 root))
        |> Result.map (fun u -> spectrum length u (Integers.residue length q) (Integers.residue length shift))
        |> Result.defaultWith badInput

    let private buildOne (arguments: Arguments) : Result<Member, string> =
        rules {
            let! n = length arguments
            let! u = coprime "N" n "u" (scalar "u" arguments)
            let q, shift = scalarOr "q" 0L arguments, scalarOr "shift" 0L arguments
            let offset, turn = Integers.residue n q, Integers.residue n shift
            let dft = spectrum n u offset turn

            return
                { Arguments = [ "N", ofInt n; "u", ofInt u; "q", Scalar q; "shift", Scalar shift ]
                  Set = Rows.polyphase (alphabet n) 1 n (fun _ row -> fill n u offset turn row)
                  Claims = [ "perfect"; "closed-form-dft" ]
                  Named = [ "closed-form-dft", FlatSpectrum(dft.Order, fun _ k -> dft.Exponent k) ] }
        }

    let private chosenRoots (n: int) (roots: int64[]) : Result<int[], string> =
        match
            roots
            |> Array.tryPick (fun u ->
                coprime "N" n "root" u
                |> function
                    | Error e -> Some e
                    | Ok _ -> None)
        with
        | Some broken -> Error $"in roots, {broken}"
        | None -> different "roots" (Array.map int roots)

    let private buildRoots (arguments: Arguments) : Result<Member, string> =
        rules {
            let! n = length arguments

            let! size, root, listed =
                match tryVector "roots" arguments with
                | Some roots ->
                    chosenRoots n roots
                    |> Result.map (fun us -> us.Length, Array.get us, [ "roots", Vector roots ])
                | None -> Ok(int (Integers.totient (int64 n)), Units.item n, [])

            let claims =
                if Integers.isPrime (int64 n) then
                    [ "perfect"; "cross-peak(L) <= sqrt(N)" ]
                else
                    [ "perfect" ]

            return
                Rows.polyphase (alphabet n) (checkedSize n (float size)) n (fun i row -> fill n (root i) 0 0 row)
                |> Member.create (("N", ofInt n) :: listed) claims
        }

    let internal source = "B. M. Popovic, \"Efficient DFT of Zadoff-Chu sequences\""

    let private modulo (name: string) (summary: string) : Parameter =
        Parameter.scalar name summary
        |> Parameter.optional
        |> Parameter.over (length >> Result.map (fun n -> Domain.range 0L (int64 n - 1L)))

    let internal families: Family list =
        [ { Name = "zadoff-chu"
            Summary = "One Zadoff-Chu sequence, with its DFT in closed form"
            Formula = "s(t) = w_N^(-u k (k + N mod 2 + 2 q) / 2), with k = t + shift"
            Source = $"{source}, eqs. 8, 11 and 12"
            Rules = [ "N >= 2"; "1 <= u < N"; "u and N are coprime" ]
            Claims =
              [ "perfect"
                "closed-form-dft: eq. 11, with (1 - i^u)/sqrt(2) as the factor in eq. 12 for even N" ]
            Example = "N=839 u=129"
            Parameters =
              [ Parameter.scalar "N" "the length"
                Parameter.scalar "u" "the root"
                |> Parameter.over (length >> Result.map Units.domain)
                modulo "q" "the frequency offset, modulo N (default 0)"
                modulo "shift" "the cyclic shift to the left, modulo N (default 0)" ]
            Build = buildOne }
          { Name = "zadoff-chu-roots"
            Summary = "Zadoff-Chu sequences of one length and several roots"
            Formula = "s_n(t) = w_N^(-u t (t + N mod 2) / 2), with u = roots[n]"
            Source = $"{source}, eq. 2"
            Rules = [ "N >= 2"; "the roots differ, lie in 1..N-1 and are coprime to N" ]
            Claims = [ "perfect"; "cross-peak(L) <= sqrt(N), for prime N" ]
            Example = "N=7 roots=[1,2]"
            Parameters =
              [ Parameter.scalar "N" "the length"
                Parameter.vector "roots" "the roots (default: every valid one, rising)"
                |> Parameter.optional ]
            Build = buildRoots } ]
