namespace Sidelobe.Core.Search

open System.Collections.Generic
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// A delay and a Doppler shift (or Hamming offset), which stands for `Weight` cells of a level.
[<Struct>]
type internal Lag = { Delay: int; Doppler: int; Weight: int }

/// Some cells, with one kept of those that must agree. Lags are grouped by delay.
[<NoComparison; NoEquality>]
type internal Lags =
    {
        Cells: SearchCells
        /// The rows or codes that a pair's indices range over.
        Members: int
        Auto: Lag[]
        Cross: Lag[]
        /// Whether `Cross` is needed for i > j as well as for i < j.
        IsOrdered: bool
    }

[<RequireQualifiedAccess>]
module internal Lags =
    /// The lags of a problem's cells. With `byValue` two cells agree only if they are equal; otherwise equal
    /// magnitudes are enough.
    let make (problem: SearchProblem) (byValue: bool) (cells: SearchCells) : Lags =
        let length, members = problem.Length, problem.Size / cells.Group

        let turns =
            if cells.IsHamming then SearchProblem.alphabet problem else length * cells.Steps

        let wraps = cells.Wrap <> Wrap.Aperiodic

        // An odd sum changes sign from one period to the next.
        let repeats = wraps && not (byValue && cells.Wrap = Wrap.Odd)

        let isReal =
            match problem.Space with
            | Space.Phases order -> order <= 2
            | Space.Numbers _ -> true
            | Space.Pool _ -> false

        // The mirror (j, i; -delay, -doppler) is the conjugate, turned by the Doppler shift. Between bins the wrapped
        // terms turn against the rest.
        let mirrors =
            cells.IsHamming
            || if SearchCells.hasDoppler cells then
                   not byValue && (cells.Steps = 1 || not wraps)
               else
                   not byValue || isReal

        let key (delay: int) (doppler: int) : int64 =
            int64 (if repeats then Integers.wrap delay length else delay + length)
            * int64 turns
            + int64 (Integers.wrap doppler turns)

        let inMainlobe (delay: int) (doppler: int) : bool =
            let near (x: int) (period: int) =
                min (Integers.wrap x period) (Integers.wrap -x period)

            (if wraps then near delay length else abs delay) < fst cells.Mainlobe
            && near doppler turns < snd cells.Mainlobe

        let signed (values: int[]) =
            values |> Array.collect (fun x -> if x = 0 then [| 0 |] else [| x; -x |])

        let collect (isAuto: bool) : Lag[] =
            let seen, lags, dopplers = HashSet<int64>(), List<Lag>(), signed cells.Dopplers

            for delay in signed cells.Delays do
                for doppler in dopplers do
                    if not (isAuto && inMainlobe delay doppler) && seen.Add(key delay doppler) then
                        let isDouble = mirrors && (not isAuto || seen.Add(key -delay -doppler))
                        lags.Add { Delay = delay; Doppler = doppler; Weight = (if isDouble then 2 else 1) }

            lags.ToArray()

        { Cells = cells
          Members = members
          Auto = if cells.HasAuto then collect true else [||]
          Cross = if cells.HasCross && members > 1 then collect false else [||]
          IsOrdered = not mirrors }

    /// Whether the auto cells are all at positive delays, one for each mirrored two.
    let areSidelobes (lags: Lags) : bool =
        lags.Auto |> Array.forall (fun lag -> lag.Delay > 0)

    let ofPair (lags: Lags) (i: int) (j: int) : Lag[] =
        if i = j then lags.Auto
        elif i < j || lags.IsOrdered then lags.Cross
        else [||]

    /// Visits each pair that has lags.
    let inline iterPairs (lags: Lags) ([<InlineIfLambda>] visit: int -> int -> Lag[] -> unit) : unit =
        for i in 0 .. lags.Members - 1 do
            if lags.Auto.Length > 0 then
                visit i i lags.Auto

            if lags.Cross.Length > 0 then
                for j in (if lags.IsOrdered then 0 else i + 1) .. lags.Members - 1 do
                    if i <> j then
                        visit i j lags.Cross

    /// The sum over all pairs of some cost of their lags.
    let sumBy (cost: Lag[] -> float) (lags: Lags) : float =
        let n = float lags.Members

        n * cost lags.Auto
        + n * (n - 1.0) * (if lags.IsOrdered then 1.0 else 0.5) * cost lags.Cross

    let count (lags: Lags) : float =
        sumBy (fun some -> float some.Length) lags

    let weight (lags: Lags) : float =
        sumBy (Array.sumBy (fun lag -> float lag.Weight)) lags
