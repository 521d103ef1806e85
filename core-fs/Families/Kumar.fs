namespace Sidelobe.Core.Families

open Sidelobe.Core.Algebra
open Sidelobe.Core.Language

/// Lemma 4 and Theorem 1 of Kumar, Majhi, Sarkar and Upadhyay. All rows of a set share one quadratic function of the
/// digits of t, and each adds a linear one. Variables are numbered from 0: x_0 .. x_(n-1), then y_0 .. y_t.
[<RequireQualifiedAccess>]
module internal Kumar =
    /// The alphabet, and the first variable of each group followed by n.
    type private Shape =
        { P: int
          Starts: int[] }

        member this.Groups = this.Starts.Length - 1
        member this.Variables = Array.last this.Starts

    /// The function f of Lemma 4, and the first and last variable of the path through each group.
    type private Paths =
        { Terms: (int * int list) list
          Firsts: int[]
          Lasts: int[]
          Chosen: (string * Value) list }

    /// Checks p and m, for rows whose positions have n + extra(t) digits.
    let private shape (extra: int -> int) (arguments: Arguments) : Result<Shape, string> =
        rules {
            let! p = atLeast 2L "p" (scalar "p" arguments)
            let m = vector "m" arguments
            let isValid = m.Length > 0 && m |> Array.forall (fun count -> count >= 1L)
            do! require isValid (fun () -> $"m must list one or more positive numbers, got {show m}")
            let digits = Array.sumBy float m + float (extra m.Length)
            checkedLength $"p^{digits}" (float p ** digits) |> ignore
            return { P = int p; Starts = m |> Array.scan (fun start count -> start + int count) 0 }
        }

    let private ofCodes = shape (fun _ -> 0)
    let private ofBlocks = shape (fun t -> t + 1)

    let private withinGroups (shape: Shape) (perm: int[]) : Result<int[], string> =
        let leaves (first: int, past: int) =
            perm[first .. past - 1] |> Array.exists (fun x -> x < first || x >= past)

        match shape.Starts |> Array.pairwise |> Array.tryFind leaves with
        | Some(first, past) ->
            Error $"perm must keep the group {first}..{past - 1} among itself, got {show (Array.map int64 perm)}"
        | None -> Ok perm

    let private paths (shape: Shape) (arguments: Arguments) : Result<Paths, string> =
        rules {
            let n = shape.Variables

            let! perm =
                match tryVector "perm" arguments with
                | Some values -> permutation n "perm" values |> Result.bind (withinGroups shape)
                | None -> Ok(Array.init n id)

            let! linear = residues n shape.P "linear" arguments
            let! constant = within 0 (shape.P - 1) "constant" (scalarOr "constant" 0L arguments)
            let groups = Array.pairwise shape.Starts

            return
                { Terms =
                    [ constant, []
                      for j in 0 .. n - 1 do
                          linear[j], [ j ]
                      for first, past in groups do
                          for j in first .. past - 2 do
                              1, [ perm[j]; perm[j + 1] ] ]
                  Firsts = groups |> Array.map (fun (first, _) -> perm[first])
                  Lasts = groups |> Array.map (fun (_, past) -> perm[past - 1])
                  Chosen =
                    [ "p", ofInt shape.P
                      "m", arguments["m"]
                      "perm", ofInts perm
                      "linear", ofInts linear
                      "constant", ofInt constant ] }
        }

    let private table (p: int) (variables: int) (terms: (int * int list) list) : Lazy<int[]> =
        lazy
            (terms
             |> List.map (fun (coefficient, product) -> int64 coefficient, product)
             |> Multivariable.ofTerms p variables p
             |> Multivariable.table)

    /// Adds the base-p digits of the number to the coefficients of the given variables.
    let private addDigits (p: int) (number: int) (variables: int[]) (coefficients: int[]) : unit =
        let mutable rest = number

        for variable in variables do
            coefficients[variable] <- (coefficients[variable] + rest) % p
            rest <- rest / p

    let private buildCodes (arguments: Arguments) : Result<Member, string> =
        rules {
            let! shape = ofCodes arguments
            let! f = paths shape arguments
            let p, n = shape.P, shape.Variables
            let length, codes = pown p n, pown p shape.Groups
            let size = checkedSize length (float codes * float codes)
            let shared = table p n f.Terms

            let fill (index: int) (row: int[]) =
                let coefficients = Array.zeroCreate n
                addDigits p (index % codes) f.Firsts coefficients
                addDigits p (index / codes) f.Lasts coefficients
                Rows.affine p p 0 coefficients row
                Rows.accumulate p shared.Value 0 row

            return
                { Rows.polyphase p size length fill with CodeSize = Some codes }
                |> Member.create f.Chosen [ "complementary" ]
        }

    /// The pairs 1 <= mu < nu <= t - 1 in dictionary order.
    let private pairs (t: int) : (int * int) list =
        [ for mu in 1 .. t - 2 do
              for nu in mu + 1 .. t - 1 do
                  mu, nu ]

    let private lastIsOne (c: int[]) : Result<int[], string> =
        if Array.last c = 1 then
            Ok c
        else
            Error $"the last entry of c must be 1, got {Array.last c}"

    /// The blocks Z_i of eq. 27 for i = first, first + step, ..., with the claim of a zone of `width` times p^n.
    let private blocks (shape: Shape) (first: int, step: int, count: int) (width: int) chosen (arguments: Arguments) =
        rules {
            let! f = paths shape arguments
            let p, n, t = shape.P, shape.Variables, shape.Groups

            let! c =
                if arguments.ContainsKey "c" then
                    residues t p "c" arguments |> Result.bind lastIsOne
                else
                    Ok(Array.init t (fun r -> if r = t - 1 then 1 else 0))

            let! d = residues (pairs t).Length p "d" arguments
            let! e = residues (t + 1) p "e" arguments
            let length, rows = pown p (n + t + 1), pown p t
            let size = checkedSize length (float rows * float count)

            let shared =
                table
                    p
                    (n + t + 1)
                    [ yield! f.Terms
                      for r in 0 .. t - 1 do
                          c[r], [ n; n + r + 1 ]
                          1, [ f.Firsts[r]; n + r ]
                      for index, (mu, nu) in List.indexed (pairs t) do
                          d[index], [ n + mu; n + nu ]
                      for r in 0..t do
                          e[r], [ n + r ] ]

            let fill (index: int) (row: int[]) =
                let i = first + index / rows * step

                let coefficients =
                    Array.init (n + t + 1) (fun j -> if j > n then c[j - n - 1] * i % p else 0)

                addDigits p (index % rows) f.Lasts coefficients
                Rows.affine p p (e[0] * i % p) coefficients row
                Rows.accumulate p shared.Value 0 row

            return
                Rows.polyphase p size length fill
                |> Member.create
                    (f.Chosen @ [ "c", ofInts c; "d", ofInts d; "e", ofInts e; chosen ])
                    [ "zero-zone(" + string (width * pown p n + 1) + ")" ]
        }

    let private buildStacked (arguments: Arguments) : Result<Member, string> =
        rules {
            do! prime 2L "p" (scalar "p" arguments) |> Result.map ignore
            let! shape = ofBlocks arguments
            let! step = atLeast 1L "step" (scalarOr "step" 1L arguments)
            let stride = int (min step (int64 shape.P))
            return! blocks shape (0, stride, (shape.P - 2) / stride + 1) 1 ("step", Scalar step) arguments
        }

    let private buildBlock (arguments: Arguments) : Result<Member, string> =
        rules {
            let! shape = ofBlocks arguments
            let! block = within 0 (shape.P - 2) "block" (scalarOr "block" 0L arguments)
            return! blocks shape (block, 1, 1) (shape.P - 1) ("block", ofInt block) arguments
        }

    let private groupPermutations (shape: Shape) : Domain =
        let groups =
            [ for first, past in Array.pairwise shape.Starts -> int64 first, Domain.permutations (past - first) ]

        let place (first: int64, domain: Domain) (index: bigint) =
            match domain.Item(index % domain.Count) with
            | Vector values -> Array.map ((+) first) values, index / domain.Count
            | Scalar value -> [| first + value |], index / domain.Count

        { Count = groups |> List.fold (fun count (_, domain) -> count * domain.Count) 1I
          Item = fun index -> List.mapFoldBack place groups index |> fst |> Array.concat |> Vector }

    let private coefficients (count: int) (shape: Shape) : Domain =
        Domain.vectors (Array.create count (int64 shape.P))

    let private endingInOne (shape: Shape) : Domain =
        let free = coefficients (shape.Groups - 1) shape

        let complete (value: Value) =
            match value with
            | Vector values -> Vector(Array.append values [| 1L |])
            | other -> other

        { free with Item = free.Item >> complete }

    let private option shape (parameter: Parameter) (domain: Shape -> Domain) : Parameter =
        parameter |> Parameter.optional |> Parameter.over (shape >> Result.map domain)

    let private common (shape: Arguments -> Result<Shape, string>) : Parameter list =
        [ Parameter.scalar "p" "the alphabet, and the base of the digits"
          Parameter.vector "m" "the sizes of the t groups of variables, whose sum is n"
          option shape (Parameter.vector "perm" "the path through each group (default: the identity)") groupPermutations
          option shape (Parameter.vector "linear" "the coefficients of the n variables (default zeros)") (fun s ->
              coefficients s.Variables s)
          option shape (Parameter.scalar "constant" "added to every exponent (default 0)") (fun s ->
              Domain.range 0L (int64 s.P - 1L)) ]

    let private ofTheorem: Parameter list =
        common ofBlocks
        @ [ option ofBlocks (Parameter.vector "c" "c_1..c_t, the last being 1 (default: the others 0)") endingInOne
            option ofBlocks (Parameter.vector "d" "d_(mu,nu) in dictionary order (default zeros)") (fun s ->
                coefficients (pairs s.Groups).Length s)
            option ofBlocks (Parameter.vector "e" "e_0..e_t (default zeros)") (fun s -> coefficients (s.Groups + 1) s) ]

    let source =
        "N. Kumar, S. Majhi, P. Sarkar and A. K. Upadhyay, "
        + "\"A Direct Construction of Prime-Power-Length Zero-Correlation Zone Sequences for QS-CDMA System\""

    let private quadraticPart =
        "f(x) = constant + sum of linear_j x_j + the products of neighbours on the path that perm takes through each "
        + "group, from a_r to b_r"

    let private theorem =
        "s_(i,h) = w_p^(f(x) + k_i(y) + sum over r of (x_(a_r) y_(r-1) + x_(b_r) h_r)), where the digits of the "
        + "position are x_0..x_(n-1), y_0..y_t; k_i(y) = (y_0 + i) (e_0 + sum of c_r y_r) + sum of e_r y_r + sum over "
        + "1 <= mu < nu < t of d_(mu,nu) y_mu y_nu; "
        + quadraticPart

    let private commonRules =
        [ "each entry of m is at least 1"
          "perm permutes 0..n-1 within each group"
          "coefficients are in 0..p-1" ]

    let private theoremRules =
        commonRules
        @ [ "c has t entries and ends in 1, d has (t-1)(t-2)/2, and e has t+1" ]

    let families: Family list =
        [ { Name = "ccc"
            Summary = "A complete complementary code: p^t codes of p^t rows of length p^n"
            Formula =
              "row beta of code s = w_p^(f(x) + sum over r of (x_(a_r) beta_r + x_(b_r) s_r)), where x holds the "
              + "digits of the position; "
              + quadraticPart
            Source = $"{source}, Lemma 4"
            Rules = "p >= 2" :: commonRules
            Claims = [ "complementary" ]
            Example = "p=3 m=[2,1]"
            Parameters = common ofCodes
            Build = buildCodes }
          { Name = "zcz-stacked"
            Summary = "The blocks of Kumar et al.'s Theorem 1 as printed, whose claim fails for odd p"
            Formula = $"row h + p^t k is s_(k step, h), for k step <= p - 2; {theorem}"
            Source = $"{source}, Theorem 1"
            Rules = [ "p is a prime"; yield! theoremRules; "step >= 1" ]
            Claims = [ "zero-zone(p^n + 1)" ]
            Example = "p=2 m=[2,1]"
            Parameters =
              ofTheorem
              @ [ option ofBlocks (Parameter.scalar "step" "keeps every step-th block (default 1)") (fun s ->
                      Domain.range 1L (int64 s.P - 1L)) ]
            Build = buildStacked }
          { Name = "zcz-block"
            Summary = "One block of that theorem: p^t sequences of length p^(n+t+1) with a zero correlation zone"
            Formula = $"row h is s_(block, h); {theorem}"
            Source = $"{source}, Theorem 1, one Z_i"
            Rules = [ "p >= 2"; yield! theoremRules; "0 <= block <= p - 2" ]
            Claims = [ "zero-zone((p-1) p^n + 1)" ]
            Example = "p=3 m=[1]"
            Parameters =
              ofTheorem
              @ [ option ofBlocks (Parameter.scalar "block" "the index i of the block (default 0)") (fun s ->
                      Domain.range 0L (int64 s.P - 2L)) ]
            Build = buildBlock } ]
