namespace Sidelobe.Core.Search

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// What a search chooses from. A candidate is an array of choices: one for each entry, row by row, or one for each
/// code taken from a pool.
[<NoComparison; NoEquality; RequireQualifiedAccess>]
type internal Space =
    /// Exponents of a root of unity.
    | Phases of order: int
    /// Places in a rising list of whole numbers.
    | Numbers of values: int64[]
    /// Rising numbers of codes of this set, or of its rows where it has no codes.
    | Pool of SequenceSet

/// The cells that a constraint or a goal is about.
type internal SearchCells =
    {
        Wrap: Wrap
        /// Rows summed in each code.
        Group: int
        HasAuto: bool
        HasCross: bool
        /// The values of |delay|, rising, each below the length.
        Delays: int[]
        /// The values of |doppler|, rising; for Hamming cells, those of |offset|.
        Dopplers: int[]
        Steps: int
        IsHamming: bool
        /// Auto cells with |delay| and |doppler| below these are left out, as are their repeats a period away.
        Mainlobe: int * int
    }

/// What a constraint asks of its cells.
[<NoComparison; NoEquality; RequireQualifiedAccess>]
type internal Demand =
    | PeakAtMost of Surd
    /// The sum of the squared magnitudes is at most this.
    | LevelAtMost of Surd
    /// Each cell passes the exact test, which only values at these points can do.
    | Values of points: Complex[] * test: (RootSum -> bool)
    | Magnitudes of Surd[]

/// A claim that is decided for whole sets only.
[<NoComparison; NoEquality>]
type internal Filter =
    {
        Accepts: SequenceSet -> bool
        /// Whether every symmetry of the constraints keeps this claim too.
        IsSymmetric: bool
    }

/// What to minimise. A peak is scored by its square, which is a whole number more often.
[<RequireQualifiedAccess>]
type internal Objective =
    | Peak of SearchCells list
    | Level of SearchCells list * power: int

[<NoComparison; NoEquality>]
type internal SearchProblem =
    {
        Length: int
        Size: int
        CodeSize: int option
        Space: Space
        Constraints: (SearchCells * Demand) list
        Filters: Filter list
        Objective: Objective option
        /// Count every set that qualifies, or attains the optimum.
        Counts: bool
    }

[<RequireQualifiedAccess>]
module internal SearchCells =
    /// Every cell off the origin, between single rows and without Doppler.
    let whole (wrap: Wrap) (length: int) : SearchCells =
        { Wrap = wrap
          Group = 1
          HasAuto = true
          HasCross = true
          Delays = [| 0 .. length - 1 |]
          Dopplers = [| 0 |]
          Steps = 1
          IsHamming = false
          Mainlobe = 1, 1 }

    let hasDoppler (cells: SearchCells) : bool =
        not cells.IsHamming && cells.Dopplers |> Array.exists (fun f -> f <> 0)

    /// Whether the cells are correlations: no Doppler, no counting of coincidences.
    let isPlain (cells: SearchCells) : bool =
        not cells.IsHamming && cells.Dopplers = [| 0 |]

[<RequireQualifiedAccess>]
module internal SearchProblem =
    let goalCells (problem: SearchProblem) : SearchCells list =
        match problem.Objective with
        | Some(Objective.Peak parts)
        | Some(Objective.Level(parts, _)) -> parts
        | None -> []

    let allCells (problem: SearchProblem) : SearchCells list =
        List.map fst problem.Constraints @ goalCells problem

    /// The rows in one choice from a pool.
    let rowsPerChoice (problem: SearchProblem) : int = defaultArg problem.CodeSize 1

    /// How many values one choice can take.
    let branches (problem: SearchProblem) : int =
        match problem.Space with
        | Space.Phases order -> order
        | Space.Numbers values -> values.Length
        | Space.Pool pool -> pool.Size / rowsPerChoice problem

    /// How many choices make a candidate.
    let choices (problem: SearchProblem) : int =
        match problem.Space with
        | Space.Pool _ -> problem.Size / rowsPerChoice problem
        | _ -> problem.Size * problem.Length

    let isBinary (problem: SearchProblem) : bool =
        match problem.Space with
        | Space.Phases 2 -> true
        | _ -> false

    /// The order of the alphabet, or 1 for a set of values.
    let alphabet (problem: SearchProblem) : int =
        match problem.Space with
        | Space.Phases order -> order
        | Space.Numbers _ -> 1
        | Space.Pool pool -> defaultArg (SequenceSet.alphabet pool) 1

    /// The entry that each choice stands for.
    let symbols (problem: SearchProblem) : Complex[] =
        match problem.Space with
        | Space.Numbers values -> values |> Array.map (fun value -> Complex(float value, 0.0))
        | _ -> Array.init (alphabet problem) (fun e -> Roots.unit (int64 (alphabet problem)) (int64 e))

    /// The rows of the pool that a candidate takes.
    let poolRows (problem: SearchProblem) (candidate: int[]) : int[] =
        let each = rowsPerChoice problem
        Array.init problem.Size (fun n -> candidate[n / each] * each + n % each)

    /// The set that a candidate stands for. It shares the candidate's array.
    let toSet (problem: SearchProblem) (candidate: int[]) : SequenceSet =
        let length = problem.Length

        let entries =
            match problem.Space with
            | Space.Phases order -> Polyphase(order, (fun n row -> Array.blit candidate (n * length) row 0 length))
            | Space.Numbers values ->
                Integer(fun n row ->
                    for t in 0 .. length - 1 do
                        row[t] <- values[candidate[n * length + t]])
            | Space.Pool pool -> (Slices.rows problem.Size (Array.get (poolRows problem candidate)) pool).Entries

        { Size = problem.Size
          Length = length
          CodeSize = problem.CodeSize
          Entries = entries }
