namespace Sidelobe.Core.Search

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// One shard's part of a walk.
[<NoComparison; NoEquality>]
type internal Leg =
    {
        /// Where the best leg of the round before ended, or what the user gave to start from.
        From: int[] option
        /// The estimated seconds that this walk has had in earlier rounds.
        Before: float
        Round: int
        /// This leg's number among the round's legs of the same walker, and how many those are.
        Part: int * int
        Dice: Dice
    }

/// Where a leg ended, and the walker's own measure of that place. The lowest of a round is carried on. Legs that
/// shared out the entries of one start have no measure, and all their changes are carried on together.
type internal LegEnd = { Cost: float option; Last: int[] }

/// A heuristic. It offers candidates to the keeper until that says to stop.
[<NoComparison; NoEquality>]
type internal Walker = { Name: string; Walk: Leg -> Keeper -> LegEnd option }

[<RequireQualifiedAccess>]
module internal Walks =
    /// Nanoseconds of one judgement, past which a problem is large.
    [<Literal>]
    let private LargeJudging = 7e7

    /// Seconds of the legs of the first round.
    [<Literal>]
    let private FirstLeg = 0.004

    /// Seconds to which legs grow.
    [<Literal>]
    let private LongestLeg = 0.4

    /// Seconds of a leg at the least, for each nanosecond of a judgement.
    [<Literal>]
    let private LeastLeg = 6e-9

    /// The share of its cycle of cooling that lies ahead of a walk, after that many sweeps over all its entries. A
    /// walk never knows how long it has, so each cycle is twice as long as the one before, up to `longest`.
    let heat (longest: float) (sweeps: float) : float =
        let mutable cycle = 8.0
        let mutable within = sweeps

        while within >= cycle && cycle < longest do
            within <- within - cycle
            cycle <- 2.0 * cycle

        1.0 - within % cycle / cycle

    /// Whether one judgement of a candidate takes a good part of a usual shard.
    let isLarge (judge: Judge) : bool = judge.Cost > LargeJudging

    /// Estimated seconds of a leg. Early ones are short, so that an easy search ends soon, but a leg must dwarf the
    /// judging of its result.
    let legSeconds (judge: Judge) (round: int) : float =
        max (min LongestLeg (FirstLeg * pown 1.5 (min round 20))) (LeastLeg * judge.Cost)

    /// Where the legs of one round that began at `start` leave their walk.
    let carry (start: int[] option) (ends: LegEnd list) : int[] option =
        match start with
        | Some start when not ends.IsEmpty && ends |> List.forall _.Cost.IsNone ->
            let changed (place: int) (old: int) =
                ends
                |> List.fold (fun entry ending -> if ending.Last[place] <> old then ending.Last[place] else entry) old

            Some(Array.mapi changed start)
        | _ -> ends |> List.sortBy _.Cost |> List.tryHead |> Option.map _.Last

    let random (problem: SearchProblem) (dice: Dice) : int[] =
        Array.init (SearchProblem.choices problem) (fun _ -> dice.Below(SearchProblem.branches problem))

    /// The gauges that a tuned walker descends on: the goal's, or else the constraints, if they are of one kind.
    let aim (judge: Judge) : Gauge[] =
        match judge.Gauges |> Array.filter _.Demand.IsNone with
        | [||] when Array.forall Gauge.isPeak judge.Gauges -> judge.Gauges
        | [||] -> judge.Gauges |> Array.filter Gauge.isLevel |> Array.truncate 1
        | goals -> goals

    /// The squared peak, or the level, of a gauge's cells that is worth offering.
    let wanted (gauge: Gauge) (keeper: Keeper) : float =
        match gauge.Role with
        | Role.PeakLimit -> (gauge.Limit + gauge.Margin) * (gauge.Limit + gauge.Margin)
        | Role.LevelLimit -> gauge.Limit * (1.0 + 1e-9)
        | _ -> keeper.Ceiling

    /// Whether a problem has one row, and a gauge holds all its aperiodic sidelobes.
    let isWholeRow (problem: SearchProblem) (gauge: Gauge) : bool =
        problem.Size = 1
        && gauge.Lags.Cells.Wrap = Wrap.Aperiodic
        && SearchCells.isPlain gauge.Lags.Cells
        && gauge.Lags.Auto.Length = problem.Length - 1
        && Lags.areSidelobes gauge.Lags

    /// A Legendre sequence of a prime near the length, rotated by about a quarter. Long ones have a merit factor of 6,
    /// which no walk from a random row comes near. Repeating the start of a shorter one lowers the level further,
    /// but leaves one high sidelobe, so for a peak a longer one is cut.
    let legendre (length: int) (isForPeak: bool) (dice: Dice) : int[] =
        let mutable p =
            max
                3
                (length
                 + (if isForPeak then dice.Below(length / 64 + 8) else -dice.Below(length / 12 + 1)))

        while not (Integers.isPrime (int64 p)) do
            p <- p - 1

        let symbol = Integers.byLegendre (0, 0, 1) p

        let rotation = p / 4 - (length - p) / 2 + dice.Below(p / 10 + 1) - p / 20 + p
        Array.init length (fun t -> symbol[(t + rotation) % p])
