namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Peaks of sets whose rows obey one linear recurrence. Every cell is then the sum of a word of one cyclic code. A few
/// correlations give the greatest such sum, and it is the peak once a cell attains it. docs/structure.md has the
/// argument.
[<RequireQualifiedAccess>]
module internal Recurrence =
    /// Cosets are walked one by one, and each row's fingerprint travels with the job's plans.
    let private mostCosets, private mostRows = 1L <<< 24, 1 <<< 21

    /// The problem whose cells are the sums over whole cosets: row 0, the m-sequence, against each other word.
    let private overCosets (problem: Problem) (code: CyclicCode) (size: int) (state: int -> int[]) : Problem =
        let length = problem.Set.Length

        let fill (n: int) (row: int[]) =
            code.Register.Write(state n, length, row)

        { problem with
            Set =
                { Size = size
                  Length = length
                  CodeSize = None
                  Entries = Polyphase(code.Register.Alphabet, fill) }
            Region = { Region.periodic length 1 with Pairs = Between 1 }
            Quick = false }

    let private wordSeconds (problem: Problem) (code: CyclicCode) : float =
        Cost.Recurrence.WordTap
        * float (code.Register.Taps.Length + 2)
        * float problem.Set.Length

    /// The expected work for a number of cosets, beside the sums of their leaders. Each word is written about twice.
    let private cosetPasses (problem: Problem) (code: CyclicCode) (leaders: int) : Pass list =
        match code.Maximal with
        | Some(maximal, _) when leaders > 0 ->
            [ for pass in Transform.offers (overCosets problem code (leaders + 1) (fun _ -> maximal)) ->
                  Pass.expected (pass.Seconds + 2.0 * float leaders * wordSeconds problem code) pass.Bytes ]
        | _ -> []

    /// Sums the leaders, and looks for the witness. That usually takes one more reading of the rows, or less.
    let private witnessSeconds (problem: Problem) (code: CyclicCode) (leaders: int) : float =
        float leaders
        * (wordSeconds problem code + Definition.cellSeconds problem.Set problem.Region)
        + 0.5
          * (Cost.Entry + Cost.Recurrence.Term)
          * float problem.Set.Size
          * float problem.Set.Length

    /// The sums of the words that no correlation with the m-sequence gives: the m-sequence, and the leaders.
    let private singleSums (problem: Problem) (code: CyclicCode) (leaders: int[][]) (cancel: CancellationToken) =
        let length = problem.Set.Length
        let word = lazy (Array.zeroCreate<int> length)

        let sum (state: int[]) =
            cancel.ThrowIfCancellationRequested()
            let counts = Array.zeroCreate<int64> code.Register.Alphabet
            code.Register.Write(state, length, word.Value)
            word.Value |> Array.iter (fun entry -> counts[entry] <- counts[entry] + 1L)
            RootSum.ofCounts counts

        // A period of an m-sequence has each symbol equally often but for one zero, so it sums to -1.
        let ofMaximal =
            [ for _, period in Option.toList code.Maximal -> RootSum.ofCounts [| int64 (-length / period) |] ]

        Seq.append ofMaximal (Seq.map sum leaders)

    let private singleWords (problem: Problem) (code: CyclicCode) (leaders: int[][]) (cancel: CancellationToken) =
        singleSums problem code leaders cancel
        |> Seq.map (Definition.judge problem.Goal { I = 0; J = 0; Delay = 0; Doppler = 0 })
        |> Seq.fold Finding.merge Finding.empty

    /// Completes the bound, of which `cosets` is the rest, and finds the first cell that attains it.
    let private witnessPass
        (rivals: Rivals, problem: Problem, fill: int -> int[] -> unit)
        (code: CyclicCode, leaders: int[][])
        (cosets: Finding)
        : Pass =
        let seconds = witnessSeconds problem code leaders.Length

        let run (_: int64) (cancel: CancellationToken) =
            let bound = Finding.merge cosets (singleWords problem code leaders cancel)
            let patience = max seconds (min (rivals.Seconds / 4.0) (30.0 + 20.0 * seconds))

            bound.Peak
            |> Option.bind (fun top ->
                WitnessSearch(problem, fill, code.Register, cancel).First(top.Magnitude, patience))
            |> Option.map (fun (cell, value) -> Definition.judge problem.Goal cell value)
            // If some word exceeds the limit and this cell does not, a later cell with the same nine digits might.
            |> Option.filter (fun finding -> finding.Excess.IsSome = bound.Excess.IsSome)
            |> Option.defaultValue Finding.unfit

        { Pass.expected seconds (WitnessSearch.Bytes problem.Set) with Run = run }

    /// How many leaders are affordable, and up to one more. Short orbits make more than the estimate counted.
    let private someLeaders (seconds: float) (problem: Problem) (code: CyclicCode) : int * int[][] =
        let most = int (min 65536.0 (seconds / (3.0 * wordSeconds problem code)))
        most, CyclicCode.leaders code |> Seq.truncate (most + 1) |> Array.ofSeq

    /// What follows once every row is known to be a word, and no cell of the region is a constant word.
    let private attain (rivals: Rivals, problem: Problem, fill: int -> int[] -> unit) (code: CyclicCode) =
        let most, leaders = someLeaders rivals.Seconds problem code
        let witness = witnessPass (rivals, problem, fill) (code, leaders)

        match code.Maximal with
        | _ when leaders.Length > most -> Done Finding.unfit
        | Some(maximal, _) when leaders.Length > 0 ->
            rivals.Solve(
                overCosets problem code (leaders.Length + 1) (fun n -> if n = 0 then maximal else leaders[n - 1])
            )
            |> Inquiry.before [ witness Finding.empty ]
            |> Offer.ifFit (witness >> Inquiry.ofPass)
        | _ -> Inquiry.ofPass (witness Finding.empty)

    /// The chain of passes for the code that some rows span, if it has more than `known` words and is worth its cost.
    /// `finish` goes on from the code and the region's first cell that is a constant word.
    let rec private chain
        (seconds: float, problem: Problem, q: int, fill: int -> int[] -> unit)
        (span: int -> int -> int[] list -> CyclicCode option)
        (finish: CyclicCode -> Cell option -> Inquiry<Finding>)
        (heads: int[] list)
        (known: int64)
        : Inquiry<Finding> option =
        let set = problem.Set

        let resume (code: CyclicCode) (rows: Finding) =
            if rows.Unfit then
                // The row that failed may only need a longer recurrence.
                let head = Structure.head set (Register.headLength q) rows.First.Value.Cell.I

                chain (seconds, problem, q, fill) span finish (head :: heads) (CyclicCode.size code)
                |> Option.defaultValue (Done Finding.unfit)
            else
                finish code (RecurrentRows.firstRepeat set problem.Region rows)

        span q set.Length heads
        |> Option.filter (fun code -> CyclicCode.size code > known && CyclicCode.cosets code <= mostCosets)
        |> Option.map (fun code ->
            let cosets = CyclicCode.cosets code
            let leaders = int ((cosets + int64 set.Length - 2L) / int64 set.Length)

            // The walk is part of planning, and so is repeated for each pass after it.
            let walk = 3.0 * Cost.Recurrence.Digit * float code.Register.Degree * float cosets

            let later =
                cosetPasses problem code leaders
                @ [ Pass.expected (walk + witnessSeconds problem code leaders) (WitnessSearch.Bytes set) ]

            Next({ Pass = RecurrentRows.pass set fill code; Later = later; Early = None }, resume code))
        // The bound may not be attained, so a small gain is not worth the risk.
        |> Option.filter (fun passes -> 3.0 * Inquiry.seconds passes < seconds)

    /// The chain for periodic cells without Doppler, if the heads of a few rows share a short recurrence.
    let private start
        (seconds: float)
        (problem: Problem)
        (span: int -> int -> int[] list -> CyclicCode option)
        (finish: (int -> int[] -> unit) -> CyclicCode -> Cell option -> Inquiry<Finding>)
        : Inquiry<Finding> option =
        let set, region = problem.Set, problem.Region

        match set.Entries, problem.Goal with
        | Polyphase(q, fill), PeakOf _ when
            seconds > Structure.WorthProbing
            && Structure.applies region
            && region.Dopplers = 1
            && q > 1
            && q <= Register.MostAlphabet
            && set.Size <= mostRows
            ->
            let head = Structure.head set (Register.headLength q)
            let first = head 0

            // Most sets fail at their first row, which is cheap to try.
            Register.shortest q [ first ]
            |> Option.bind (fun _ ->
                chain
                    (seconds, problem, q, fill)
                    span
                    (finish fill)
                    (first :: List.map head (Structure.probed set).Tail)
                    0L)
        | _ -> None

    let offer (rivals: Rivals) (problem: Problem) : Offer option =
        start rivals.Seconds problem CyclicCode.ofHeads (fun fill code repeat ->
            match repeat with
            | Some cell -> Done(Definition.judge problem.Goal cell (RootSum.ofCounts [| int64 problem.Set.Length |]))
            | None -> attain (rivals, problem, fill) code)
        |> Option.map (Offer.ofChain "recurrence" Likely)

    /// Whether the sum of every nonzero word is allowed, and so every cell of the region. False settles nothing, since
    /// the set need not have such a cell. `allowsCells` asks the same of the cells of a smaller problem.
    let allowsEveryWord
        (seconds: float)
        (allows: RootSum -> bool)
        (allowsCells: Problem -> Inquiry<bool>)
        (problem: Problem)
        : Inquiry<bool> option =
        let finish _ (code: CyclicCode) (repeat: Cell option) =
            let most, leaders = someLeaders seconds problem code

            let run (_: int64) (cancel: CancellationToken) =
                if Seq.forall allows (singleSums problem code leaders cancel) then
                    Finding.empty
                else
                    Finding.unfit

            let cosets (_: Finding) =
                match code.Maximal with
                | Some(maximal, _) when leaders.Length > 0 ->
                    overCosets problem code (leaders.Length + 1) (fun n -> if n = 0 then maximal else leaders[n - 1])
                    |> allowsCells
                    |> Inquiry.map (fun isAllowed -> if isAllowed then Finding.empty else Finding.unfit)
                | _ -> Done Finding.empty

            if repeat.IsSome || leaders.Length > most then
                Done Finding.unfit
            else
                let pass =
                    Pass.expected (witnessSeconds problem code leaders.Length) (8L * int64 problem.Set.Length)

                Inquiry.ofPass { pass with Run = run } |> Offer.ifFit cosets

        start seconds problem CyclicCode.ofHeadsAlone finish
        |> Option.map (fun passes ->
            (Offer.ofChain "recurrence" Likely passes).Inquiry
            |> Inquiry.map (_.Unfit >> not))
