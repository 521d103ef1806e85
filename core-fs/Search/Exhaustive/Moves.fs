namespace Sidelobe.Core.Search

open System.Collections.Generic
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// The map y(p) = Unit x(Source p) + Add p on exponents. On a list of values, adding 1 negates.
[<NoComparison; NoEquality>]
type internal Move = { Source: int[]; Unit: int; Add: int[] }

/// The maps that keep every claim and goal of a problem.
[<RequireQualifiedAccess>]
module internal Moves =
    /// The order of the constants that an entry may be multiplied by.
    let turns (problem: SearchProblem) : int =
        match problem.Space with
        | Space.Phases order -> order
        | Space.Numbers values when values = Array.rev (Array.map (~-) values) -> 2
        | _ -> 1

    let private isAutoOnly (gauge: Gauge) : bool = gauge.Lags.Cross.Length = 0

    let private hasEvery (period: int) (values: int[]) : bool =
        let listed = HashSet values

        seq { 0 .. period / 2 }
        |> Seq.forall (fun x -> listed.Contains x || listed.Contains(period - x))

    /// Whether the cells may each be multiplied by a root of the alphabet. That moves a Hamming cell's offset.
    let private mayTurn (problem: SearchProblem) (gauge: Gauge) : bool =
        let cells = gauge.Lags.Cells

        if cells.IsHamming then
            hasEvery (turns problem) cells.Dopplers && cells.Mainlobe = (1, 1)
        else
            gauge.Role <> Role.Values

    /// Whether each row may be multiplied by a constant of its own.
    let turnsRows (problem: SearchProblem) (gauges: Gauge[]) : bool =
        gauges
        |> Array.forall (fun g -> isAutoOnly g || g.Lags.Cells.Group = 1 && mayTurn problem g)

    /// Generators of the units modulo the period.
    let private units (period: int) : int list =
        let reached = HashSet [ 1 % period ]

        [ for k in 2 .. period - 1 do
              if Integers.gcd (int64 k) (int64 period) = 1L && not (reached.Contains k) then
                  for start in List.ofSeq reached do
                      let mutable next = start * k % period

                      while reached.Add next do
                          next <- next * k % period

                  k ]

    /// Named lists of generators, the most useful first.
    let generators (problem: SearchProblem) (gauges: Gauge[]) : (string * Move list) list =
        let length, size, q = problem.Length, problem.Size, turns problem
        let isPolyphase = problem.Space.IsPhases

        let all (test: Gauge -> SearchCells -> bool) =
            gauges |> Array.forall (fun g -> test g g.Lags.Cells)

        let move (unit: int) (source: int -> int -> int * int) (add: int -> int -> int) : Move =
            let each (f: int -> int -> int) =
                Array.init (size * length) (fun p -> f (p / length) (p % length))

            { Source = each (fun n t -> let row, place = source n t in row * length + place)
              Unit = unit % q
              Add = each (fun n t -> add n t % q) }

        let stay, none = (fun n t -> n, t), (fun _ _ -> 0)
        let reorder (row: int -> int) = move 1 (fun n t -> row n, t) none

        let swap (a: int) (b: int) (x: int) =
            if x = a then b
            elif x = b then a
            else x

        let group = gauges |> Array.fold (fun most g -> max most g.Lags.Cells.Group) 1
        let isNested = all (fun _ cells -> cells.Group = 1 || cells.Group = group)

        let isSeparate =
            size > 1
            && all (fun g cells -> isAutoOnly g && not (SearchCells.hasDoppler cells))

        let byMagnitude (g: Gauge) =
            g.Role <> Role.Values || g.Lags.Cells.IsHamming

        let isStill (g: Gauge) =
            byMagnitude g || not (SearchCells.hasDoppler g.Lags.Cells)

        let isCyclic =
            all (fun g cells ->
                cells.Wrap = Wrap.Periodic
                && isStill g
                && (cells.Steps = 1 || not (SearchCells.hasDoppler cells)))

        // A ramp turns each cell by a power of its step, and the wrapped terms by L steps more.
        let step =
            if all (fun _ cells -> cells.Wrap = Wrap.Aperiodic) then
                1
            else
                q / int (Integers.gcd (int64 q) (int64 length))

        [ if not isPolyphase && q = 2 then
              "negation", [ move 1 stay (fun _ _ -> 1) ]
          if all (fun g _ -> isStill g) then
              "reversal", [ move 1 (fun n t -> n, length - 1 - t) none ]
          if step < q && all (fun g _ -> mayTurn problem g) then
              (if 2 * step = q then "alternation" else "phase ramp"), [ move 1 stay (fun _ t -> step * t % q) ]
          if q > 2 && all (fun g _ -> byMagnitude g) then
              "conjugation", [ move (q - 1) stay none ]
          if isNested && group > 1 then
              "order of rows in codes",
              [ for k in 1 .. group - 1 -> reorder (fun n -> n - n % group + swap 0 k (n % group)) ]
          if isNested && size > group then
              (if group = 1 then "order of rows" else "order of codes"),
              [ for k in 1 .. size / group - 1 -> reorder (fun n -> swap 0 k (n / group) * group + n % group) ]
          if not isPolyphase && q = 2 && size > 1 && turnsRows problem gauges then
              "negation of a row", [ for row in 0 .. size - 1 -> move 1 stay (fun n _ -> if n = row then 1 else 0) ]
          // Reversing a real row keeps its own correlation, value by value.
          if isSeparate && q <= 2 then
              "reversal of a row",
              [ for row in 0 .. size - 1 -> move 1 (fun n t -> n, (if n = row then length - 1 - t else t)) none ]
          if
              q > 3
              && all (fun g cells -> cells.IsHamming && (cells.Dopplers = [| 0 |] || mayTurn problem g))
          then
              "multiple of the exponents", [ for k in units q -> move k stay none ]
          if isCyclic then
              "cyclic shift", [ move 1 (fun n t -> n, (t + 1) % length) none ]
          if isCyclic && isSeparate then
              "cyclic shift of a row",
              [ for row in 0 .. size - 1 -> move 1 (fun n t -> n, (if n = row then (t + 1) % length else t)) none ]
          if
              isCyclic
              && all (fun _ cells ->
                  not (SearchCells.hasDoppler cells)
                  && fst cells.Mainlobe <= 1
                  && hasEvery length cells.Delays)
          then
              "decimation", [ for k in units length -> move 1 (fun n t -> n, k * t % length) none ] ]
