namespace Sidelobe.Core.Families

open Sidelobe.Core.Algebra
open Sidelobe.Core.Language

/// The random-access preambles of 3GPP TS 38.211, section 6.3.3.1.
[<RequireQualifiedAccess>]
module internal Prach =
    [<Literal>]
    let private Preambles = 64

    let private lengths = [ 139; 571; 839; 1151 ]
    let private kinds = [ "an unrestricted set"; "set A"; "set B" ]

    /// Tables 6.3.3.1-3 to 6.3.3.1-4B. Each root is followed by its conjugate.
    let physicalRoot (length: int) (logical: int) : int =
        let u = if length = 839 then NrTables.longRoots[logical / 2] else logical / 2 + 1
        if logical % 2 = 0 then u else length - u

    /// Tables 6.3.3.1-5 to 6.3.3.1-7. For length 839, those of both subcarrier spacings together.
    let spacings (length: int) (restricted: int) : int list =
        match length, restricted with
        | 139, _ -> "0 2 4 6 8 10 12 13 15 17 19 23 27 34 46 69"
        | 571, _ -> "0 8 10 12 15 17 21 25 31 40 51 63 81 114 190 285"
        | 1151, _ -> "0 17 21 25 30 35 44 52 63 82 104 127 164 230 383 575"
        | _, 0 -> "0 13 15 18 22 26 32 33 38 41 46 49 55 59 64 76 93 119 139 167 209 279 419"
        | _, 1 ->
            "15 18 22 26 32 36 38 46 55 57 68 72 81 82 89 94 100 103 112 121 128 132 137 152 158 173 195 202 216 237"
        | _ -> "15 18 22 26 32 36 38 46 55 57 60 63 65 68 71 77 81 82 85 97 100 109 118 122 137"
        |> Table.numbers
        |> List.ofArray

    /// The shifts of a restricted set, where a Doppler shift of one bin moves the correlation peak by d. They come in
    /// runs, n apart: whole groups, a part of one more, and in two ranges of set B further runs in the gaps.
    let private restrictedShifts (l: int) (n: int) (isB: bool) (d: int) : int list =
        let run (start: int) (count: int) =
            List.init count (fun v -> start + v * n)

        // Groups of floor(width / n) shifts and a gap, as many as fit the span; `rest` is the room for one more.
        let groups (width: int) (gap: int) (span: int) (rest: int -> int) =
            let each = width / n
            let stride = gap + each * n
            let used = span / stride * stride
            let extra = max (rest used / n) 0
            List.init (span / stride * each + extra) (fun v -> stride * (v / each) + v % each * n), used, extra

        let only (shifts: int list, _: int, _: int) = shifts
        let images = if isB then 4 else 2

        if n <= d && (images + 1) * d < l then
            only (groups d (images * d) l (fun used -> l - images * d - used))
        elif (images + 1) * d >= l && images * d <= l - n then
            let width = l - images * d
            only (groups width width d (fun used -> min (d - used) width))
        elif not isB then
            []
        elif l + n <= 4 * d && 7 * d < 2 * l then
            let width = 4 * d - l
            let shifts, used, extra = groups width width d (fun used -> l - 3 * d - used)
            let second = min (d - used) (width - extra * n) / n
            let third = (if extra = 0 then d - used else width - extra * n) / n - second

            shifts
            @ run (l - 3 * d + used + extra * n) second
            @ run (l - 2 * d + used + second * n) third
        elif 2 * l <= 7 * d && 3 * d <= l - n then
            let width = l - 3 * d
            let shifts, used, extra = groups width width d (fun used -> 4 * d - l - used)
            shifts @ run (d + used + extra * n) (min (d - used) (width - extra * n) / n)
        elif l + n <= 3 * d && 5 * d < 2 * l then
            only (groups (3 * d - l) (3 * d - l) d (fun used -> l - 2 * d - used))
        elif 2 * l <= 5 * d && 2 * d <= l - n then
            only (groups (l - 2 * d) (2 * (l - 2 * d)) (l - d) (fun used -> 3 * d - l - used))
        else
            []

    /// The cyclic shifts C_v of one physical root, of which a restricted set may have none.
    let shifts (length: int) (spacing: int) (restricted: int) (root: int) : int list =
        if restricted > 0 then
            let inverse = Integers.inverseMod (int64 root) (int64 length) |> Option.get |> int
            restrictedShifts length spacing (restricted = 2) (min inverse (length - inverse))
        elif spacing = 0 then
            [ 0 ]
        else
            List.init (length / spacing) ((*) spacing)

    /// The physical root and the shift of each preamble. The logical index wraps around at the table's end.
    let preambles (length: int) (logical: int) (spacing: int) (restricted: int) : (int * int)[] =
        seq { logical .. logical + length - 2 }
        |> Seq.map (fun index -> physicalRoot length (index % (length - 1)))
        |> Seq.collect (fun root -> shifts length spacing restricted root |> List.map (fun shift -> root, shift))
        |> Seq.take Preambles
        |> Seq.toArray

    let private length (arguments: Arguments) : Result<int, string> =
        oneOf lengths "N" (scalar "N" arguments)

    let private build (arguments: Arguments) : Result<Member, string> =
        rules {
            let! n = length arguments
            let! root = within 0 (n - 2) "root" (scalar "root" arguments)
            let given = scalarOr "restricted" 0L arguments

            let! restricted =
                within 0 2 "restricted" given
                |> Result.mapError (fun _ -> $"restricted must be none, A or B (also written 0, 1, 2), got {given}")

            do! require (restricted = 0 || n = 839) (fun () -> $"a restricted set needs N=839, got N={n}")

            let! spacing =
                oneOf (spacings n restricted) "Ncs" (scalar "Ncs" arguments)
                |> Result.mapError (fun broken -> $"for N={n} and {kinds[restricted]}, {broken}")

            let chosen = preambles n root spacing restricted
            let hasOneRoot = fst chosen[0] = fst (Array.last chosen)

            let zone =
                if spacing = 0 then "L"
                elif restricted = 0 then "Ncs"
                else $"Ncs, {2 * restricted + 1}"

            return
                Rows.polyphase n Preambles n (fun i row -> ZadoffChu.fill n (fst chosen[i]) 0 (snd chosen[i]) row)
                |> Member.create
                    [ "N", ofInt n
                      "root", ofInt root
                      "Ncs", ofInt spacing
                      "restricted", ofInt restricted ]
                    [ "perfect"
                      (if hasOneRoot then $"zero-zone({zone})" else $"peak({zone}) <= sqrt(N)") ]
        }

    /// `restricted` comes later, so these are the values of every kind of set, and the rule picks among them.
    let private allSpacings (n: int) : Domain =
        [| 0; 1; 2 |]
        |> Array.collect (spacings n >> List.toArray)
        |> Array.distinct
        |> Array.sort
        |> Domain.listed ofInt

    let families: Family list =
        [ { Name = "prach"
            Summary = "The 64 random-access preambles of a 5G NR or LTE cell"
            Formula =
              "s(t) = w_N^(-u k (k + 1) / 2), with k = t + C, for each shift C of each physical root u from the "
              + "logical index root on"
            Source = "3GPP TS 38.211, section 6.3.3.1"
            Rules =
              [ "N is 139, 571, 839 or 1151"
                "0 <= root <= N - 2"
                "Ncs is in the standard's table for N and the kind of set"
                "restricted sets need N = 839" ]
            Claims =
              [ "perfect"
                "peak(Ncs) <= sqrt(N), or zero-zone(Ncs) where one root gives all 64; Ncs = 0 stands for L"
                "the zone is (Ncs, 3) for set A, and (Ncs, 5) for set B" ]
            Example = "N=839 root=22 Ncs=15 restricted=A"
            Parameters =
              [ Parameter.scalar "N" "the length" |> Parameter.among lengths
                Parameter.scalar "root" "the logical index of the first root"
                |> Parameter.over (length >> Result.map (fun n -> Domain.range 0L (int64 n - 2L)))
                Parameter.scalar "Ncs" "the spacing of the cyclic shifts"
                |> Parameter.over (length >> Result.map allSpacings)
                Parameter.scalar "restricted" "none (default), A or B, also written 0, 1, 2"
                |> Parameter.optional
                |> Parameter.spelled [ "none", 0L; "unrestricted", 0L; "A", 1L; "a", 1L; "B", 2L; "b", 2L ]
                |> Parameter.among [ 0; 1; 2 ] ]
            Build = build } ]
