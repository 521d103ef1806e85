namespace Sidelobe.Core.Language

open System
open System.Threading
open Sidelobe.Core

/// The entry at each position of each row, as an expression.
[<NoComparison; NoEquality>]
type internal Formula =
    {
        Expression: Expression
        /// The values of all its names but the two indices.
        Bindings: Bindings
        Row: string
        Position: string
        Size: int
        Length: int
        /// For exponents; without it the entries are integers.
        Alphabet: int option
    }

/// Rows from a formula. `entry` defines them; the rest gives the same numbers faster.
[<RequireQualifiedAccess>]
module internal Formula =
    /// A formula with a long range is refused if the steps of one entry, times the greater of the length and the size,
    /// are more than this.
    [<Literal>]
    let MostSteps = 10000000000L

    /// Entries kept in tables for one set.
    [<Literal>]
    let private MostTabled = 16777216L

    /// Entries in a block: enough to share the cost of walking the formula, and few enough for the first-level cache.
    [<Literal>]
    let private Width = 256

    let private evaluate (formula: Formula) (meter: Meter) (n: int) (t: int) : int64 =
        let e = formula.Expression

        let bindings =
            formula.Bindings
            |> Bindings.add formula.Row (Datum.ofInt n)
            |> Bindings.add formula.Position (Datum.ofInt t)

        let evaluator = Evaluator(bindings, meter)

        try
            match formula.Alphabet with
            | Some q -> int64 (evaluator.Residue("the exponent", e, bigint q))
            | None ->
                match evaluator.Int64("the value", e) with
                | Int64.MinValue -> Place.fail e.Place "the value must be above -2^63"
                | value -> value
        with :? BadInputException as error ->
            badInput $"{error.Message} (at {formula.Row}={n}, {formula.Position}={t})"

    /// Entry t of row n, by the exact evaluator.
    let entry (formula: Formula) (n: int) (t: int) : int64 = evaluate formula (Meter()) n t

    /// Tries two entries, so that most faults show before any work starts, and refuses a formula that would not end.
    let probe (formula: Formula) : unit =
        entry formula (min 1 (formula.Size - 1)) (min 1 (formula.Length - 1)) |> ignore
        let meter = Meter()
        evaluate formula meter (formula.Size - 1) (formula.Length - 1) |> ignore

        let rec hasLongRange (e: Expression) =
            not e.Names.IsEmpty
            && (e.Node.IsGather || List.exists hasLongRange (Expression.children e.Node))

        if
            meter.Steps * int64 (max formula.Size formula.Length) > MostSteps
            && hasLongRange (Folding.specialise formula.Bindings formula.Expression)
        then
            Place.fail
                formula.Expression.Place
                $"at {meter.Steps} steps for one entry, this set is past the limit of {MostSteps} evaluation steps"

    /// Writes rows block by block. `store` puts the first entries of a block at a position.
    let private byBlocks (formula: Formula) : int -> (int64[] -> int -> int -> unit) -> unit =
        let context =
            { Running = formula.Position
              Shared = formula.Row
              Extent = max formula.Size formula.Length
              Remembered = int (min (4L * int64 (max formula.Size formula.Length)) (MostTabled / 16L))
              Modulus = formula.Alphabet |> Option.map int64
              Target = 0
              Mask = None
              Variables = Map.empty
              IsHoisted = false }

        let kernel = BlockCompiler.compile context formula.Expression

        fun n store ->
            let block = Block(min Width formula.Length, Shared = int64 n)

            use _ =
                StepWatcher.Begin(fun () ->
                    StepWatcher.Describe($"evaluating row {n} of the definition", block.First, formula.Length))

            for first in 0..Width .. formula.Length - 1 do
                block.First <- int64 first
                block.Count <- min Width (formula.Length - first)
                block.Turns <- 0L
                kernel block
                let results = block.Register 0

                if Array.IndexOf(results, Int64Ops.Unknown, 0, block.Count) >= 0 then
                    for i in 0 .. block.Count - 1 do
                        if results[i] = Int64Ops.Unknown then
                            results[i] <- entry formula n (first + i)

                store results first block.Count

    let private narrow (row: int[]) (results: int64[]) (first: int) (count: int) : unit =
        Jit.optimise ()

        for i in 0 .. count - 1 do
            row[first + i] <- int results[i]

    /// Keeps the rows of a set that is small enough, since methods read each row many times.
    let private remembering (formula: Formula) (fill: int -> 'a[] -> unit) : int -> 'a[] -> unit =
        if int64 formula.Size * int64 (formula.Length + 8) > MostTabled then
            fill
        else
            let rows: 'a[] option[] = Array.create formula.Size None

            fun n buffer ->
                match Volatile.Read &rows[n] with
                | Some row -> row.CopyTo(buffer, 0)
                | None ->
                    fill n buffer
                    Volatile.Write(&rows[n], Some(Array.sub buffer 0 formula.Length))

    /// The fast route for an exponent that is a sum of terms f(n) g(t), if the tables are worth their cost and fit.
    /// A factor with a fraction or a fault has no table. The formula as a whole may still be sound, or will name the
    /// entry at fault.
    let private trySeparable (formula: Formula) (alphabet: int) : (int -> int[] -> unit) option =
        let tabulate (running: string) (shared: string) (count: int) (e: Expression) =
            let table = Array.zeroCreate count

            byBlocks
                { formula with
                    Expression = e
                    Row = shared
                    Position = running
                    Size = 1
                    Length = count }
                0
                (narrow table)

            table

        let tables (term: Term) =
            tabulate formula.Row formula.Position formula.Size term.OfRow,
            tabulate formula.Position formula.Row formula.Length term.OfPosition

        try
            Separable.terms formula.Row formula.Position alphabet formula.Expression
            |> Option.filter (fun terms -> terms.Length < 2 * formula.Size)
            |> Option.filter (fun terms -> int64 terms.Length * int64 (formula.Size + formula.Length) <= MostTabled)
            |> Option.map (List.map tables >> Separable.fill alphabet)
        with :? BadInputException ->
            None

    /// Nothing is compiled until a row is read.
    let private onFirstUse (formula: Formula) (prepare: Formula -> int -> 'a[] -> unit) : int -> 'a[] -> unit =
        let fill =
            lazy
                (prepare
                    { formula with
                        Expression = Folding.specialise formula.Bindings formula.Expression })

        fun n buffer -> fill.Value n buffer

    let exponents (formula: Formula) : int -> int[] -> unit =
        onFirstUse formula (fun folded ->
            folded.Alphabet
            |> Option.filter (fun _ -> folded.Size > 1)
            |> Option.bind (trySeparable folded)
            |> Option.defaultWith (fun () ->
                let write = byBlocks folded
                remembering folded (fun n row -> write n (narrow row))))

    let integers (formula: Formula) : int -> int64[] -> unit =
        onFirstUse formula (fun folded ->
            let write = byBlocks folded
            remembering folded (fun n row -> write n (fun results first count -> Array.blit results 0 row first count)))
