namespace Sidelobe.Core.Methods

open System
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Claims

/// A map that permutes the rows also permutes the magnitudes of periodic cells, so it is enough to take one row of each
/// orbit against all rows. docs/structure.md gives the argument.
[<RequireQualifiedAccess>]
module internal Symmetry =
    /// The smaller problems that hold a cell of every orbit, given the least row of each orbit of rows.
    let private selections (problem: Problem) (q: int, fill: int -> int[] -> unit) (leaders: int[]) : Selection list =
        let all = [| 0 .. problem.Set.Size - 1 |]

        let against (left: int[]) (right: int[]) =
            if right.Length = 0 then
                []
            else
                [ Array.append left right, Between left.Length ]

        match problem.Region.Pairs with
        | Auto -> [ leaders, Auto ]
        | Between split -> against (Array.filter (fun n -> n < split) leaders) all[split..]
        | pairs -> (leaders, pairs) :: against leaders (Array.except leaders all)
        |> List.map (fun (rows, pairs) ->
            let entries = Polyphase(q, (fun n buffer -> fill rows[n] buffer))

            { Rows = rows
              Smaller =
                { problem with
                    Set = { problem.Set with Size = rows.Length; CodeSize = None; Entries = entries }
                    Region = { problem.Region with Pairs = pairs }
                    Quick = false } })
        |> List.filter (fun part -> (Region.firstCell part.Smaller.Set part.Smaller.Region).IsSome)

    let private merged (inquiries: Inquiry<Finding> list) : Inquiry<Finding> =
        inquiries
        |> List.fold (fun all next -> Inquiry.both all next |> Inquiry.map ((<||) Finding.merge)) (Done Finding.empty)

    let private solve (rivals: Rivals) (problem: Problem) (parts: Selection list) : Inquiry<Finding> =
        let restore (part: Selection) (finding: Finding) =
            let back =
                Option.map (fun (w: Witness) -> { w with Cell = CellOrbits.original problem part w.Cell })

            { finding with
                Peak = back finding.Peak
                Excess = back finding.Excess
                First = back finding.First }

        merged [ for part in parts -> rivals.Solve part.Smaller |> Inquiry.map (restore part) ]

    /// After a decimation, the smaller problems give the peak's magnitude, and a second scan gives its first cell.
    let private solveDecimated (rivals: Rivals) (problem: Problem, by: int, map: RowMap) (parts: Selection list) =
        let scans (peak: float) =
            parts
            |> List.map (CellOrbits.pass (problem, by, map) (peak, max 1.0 (rivals.Seconds / 8.0)))

        let conclude (top: Finding) (orbits: Finding) =
            let cell = orbits.First.Value.Cell

            let finding =
                Definition.judge problem.Goal cell (Correlation.cell problem.Set problem.Region cell)
            // If some cell exceeds the limit and this one does not, a later one with the same nine digits does.
            Done(if finding.Excess.IsSome = top.Excess.IsSome then finding else Finding.unfit)

        solve rivals problem parts
        |> Inquiry.before (scans 0.0)
        |> Offer.ifFit (fun top ->
            if top.Peak.Value.Magnitude = 0.0 then
                Done(Definition.ofZeros problem)
            else
                merged (List.map Inquiry.ofPass (scans top.Peak.Value.Magnitude))
                |> Offer.ifFit (conclude top))

    /// A decimation scatters delays and Dopplers, so it keeps only a zone of whole periods.
    let private allowsDecimation (problem: Problem) : bool =
        let region, half = problem.Region, problem.Set.Length / 2

        problem.Goal.IsPeakOf
        && half > 0
        && region.Delays > half
        && (region.Dopplers = 1 || region.Dopplers > half)

    /// The finding's parts are the leaders and, for a decimation, its factor, its rows and its offsets.
    let private search (problem: Problem, q: int, fill: int -> int[] -> unit) (cancel: CancellationToken) : Finding =
        let size = problem.Set.Size

        let plain =
            RowMaps.leaders size (RowMaps.shiftsAndModulations (problem, q, fill) cancel)

        let decimation =
            if plain.Length > 2 && allowsDecimation problem then
                RowMaps.decimation (problem, q, fill) cancel
            else
                None

        let parts =
            match
                decimation
                |> Option.map (fun (by, map) -> RowMaps.leaders size [ map ], by, map)
            with
            | Some(leaders, by, map) when 2 * leaders.Length < plain.Length ->
                [ leaders; [| by |]; map.Rows; map.Offsets ]
            | _ -> [ plain ]

        if parts.Head.Length = size then
            Finding.unfit
        else
            { Finding.empty with
                Parts = Map(List.mapi (fun k (part: int[]) -> int64 k, Array.map int64 part) parts) }

    /// What a shift or a modulation leaves of a row: its second differences, up to rotation.
    let private curvature (q: int) (row: int[]) : int64 =
        let symbols = Array.zeroCreate row.Length
        Rotation.differences q row symbols
        Rotation.differences q (Array.map int symbols) symbols
        let struct (start, _) = Rotation.least symbols
        let struct (hash, _) = Rotation.hashes symbols start
        hash

    /// How many of the rows have the magnitudes of an earlier one's spectrum, which a decimation only permutes. Equal
    /// spectra with only a few levels, such as flat ones, are too common to mean anything.
    let private repeatedSpectra (set: SequenceSet) (rows: int list) : int =
        let spectra =
            [ for n in rows -> Dft.forward (SequenceSet.values set n) |> Array.map Floats.size |> Array.sort ]

        let isClose (x: float) (y: float) = abs (x - y) < 1e-6

        let isRich (levels: float[]) =
            Seq.pairwise levels |> Seq.filter ((<||) isClose >> not) |> Seq.length >= 16

        List.indexed spectra
        |> List.filter (fun (k, levels) ->
            List.take k spectra |> List.exists (Array.forall2 isClose levels)
            && isRich levels)
        |> List.length

    /// A guess at the number of orbits, from how many of a few rows seem to share one. Planning is repeated for each
    /// pass, so a comparison is made only where it costs a small part of the rivals' time.
    let private guessOrbits (rivals: Rivals) (problem: Problem) (q: int) : int option =
        let set, rows = problem.Set, Structure.probed problem.Set

        let affords (perEntry: float) =
            rivals.Seconds > 200.0 * perEntry * float rows.Length * float set.Length

        let repeats =
            if allowsDecimation problem && affords Cost.Symmetry.Spectrum then
                repeatedSpectra set rows
            elif affords (4.0 * Cost.Symmetry.Match) then
                rows.Length
                - (rows |> List.distinctBy (Structure.row set >> curvature q)).Length
            else
                0

        let distinct = rows.Length - repeats

        if repeats = 0 then
            None
        else
            Some(min set.Size (max distinct (distinct * distinct / (2 * repeats))))

    /// An offer to look for a symmetry, wherever looking costs little beside the other methods.
    let offer (rivals: Rivals) (problem: Problem) : Offer option =
        let set = problem.Set
        let scans = if allowsDecimation problem then 2.0 else 1.0
        let seconds = Cost.Symmetry.Match * scans * float set.Size * float set.Length

        match set.Entries with
        | Polyphase(q, fill) when
            set.Size > 1
            && Structure.applies problem.Region
            && rivals.Seconds > max (10.0 * Structure.WorthProbing) (8.0 * seconds)
            ->
            let resume (found: Finding) =
                let part (k: int64) = Array.map int found.Parts[k]
                let parts = selections problem (q, fill) (part 0L)

                let rest =
                    if found.Parts.Count = 1 then
                        solve rivals problem parts
                    else
                        solveDecimated rivals (problem, (part 1L)[0], { Rows = part 2L; Offsets = part 3L }) parts

                if Inquiry.seconds rest < rivals.Seconds then rest else Done Finding.unfit

            let chain (later: Pass list) =
                Inquiry.ofPass
                    { Pass.expected seconds (16L * int64 set.Length + 128L * int64 set.Size) with
                        Run = fun _ cancel -> search (problem, q, fill) cancel }
                |> Inquiry.before later
                |> Offer.ifFit resume

            // A proof of ties may never run, so a search with nothing to point to it is weighed against the
            // measurement. Where no other method fits in memory, any search is worth making.
            let sure =
                if problem.Goal.IsAllZero then
                    rivals.Seconds
                else
                    Transform.offers { problem with Goal = PeakOf None }
                    |> List.fold (fun least pass -> min least pass.Seconds) rivals.Seconds

            match guessOrbits rivals problem q with
            | Some orbits ->
                [ for part in selections problem (q, fill) [| 0 .. orbits - 1 |] do
                      for pass in Transform.offers part.Smaller -> Pass.expected (scans * pass.Seconds) pass.Bytes ]
                |> chain
                |> Offer.ofChain "symmetry" Likely
                |> Some
            | None when Double.IsInfinity rivals.Seconds || sure > 50.0 * seconds ->
                Some(Offer.ofChain "symmetry" Unlikely (chain []))
            | None -> None
        | _ -> None
